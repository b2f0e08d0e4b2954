// Constructors, operators, and the short forms of common calls.

#ifndef ELIMINANT_ALGEBRA_HPP
#define ELIMINANT_ALGEBRA_HPP

#include "functions.hpp"

namespace eliminant {

inline std::vector<Poly> Ring::generators() const {
    return Value::adopt(Context::current().finish(elim_ring_generators, handle()));
}

template <std::size_t Count> std::array<Poly, Count> Ring::generators() const {
    const std::vector<Poly> all = generators();
    if (all.size() != Count) throw Error(Status::bad_argument, str() + " has another number of generators");
    std::array<Poly, Count> result;
    std::copy(all.begin(), all.end(), result.begin());
    return result;
}

inline Poly Ring::operator()(const Text &source) const { return parse_poly(*this, source); }

template <class T, detail::Integral<T>> Poly Ring::operator()(T number) const {
    const auto word = static_cast<std::int64_t>(number);
    if (std::is_unsigned_v<T> && word < 0) return (*this)(std::to_string(number));
    return Value::adopt(Context::current().finish(elim_poly_constant, handle(), word));
}

inline Matrix::Matrix(const Ring &ring, std::int64_t rows, std::int64_t columns, const Argument &entries) {
    detail::Call call(Context::current(), ring);
    *this = call.run(elim_matrix_new, ring.handle(), rows, columns, call.handle(entries));
}

inline Matrix::Matrix(const Ring &ring, std::initializer_list<std::initializer_list<Argument>> rows) {
    const std::int64_t columns = rows.size() == 0 ? 0 : detail::count(*rows.begin());
    std::vector<Argument> entries;
    for (const auto &row : rows) {
        if (detail::count(row) != columns) throw Error(Status::bad_argument, "the rows have different lengths");
        entries.insert(entries.end(), row.begin(), row.end());
    }
    *this = Matrix(ring, detail::count(rows), columns, entries);
}

// `/` is the exact quotient. There is no `^`, which C++ binds more loosely than `+`: use `pow`.
#define ELIMINANT_OPERATOR(symbol, function)                                                                           \
    inline Poly operator symbol(const Poly &a, const Poly &b) { return function(a, b); }                               \
    template <class T, detail::Integral<T> = 0> Poly operator symbol(const Poly &a, T b) {                             \
        return function(a, a.ring()(b));                                                                               \
    }                                                                                                                  \
    template <class T, detail::Integral<T> = 0> Poly operator symbol(T a, const Poly &b) {                             \
        return function(b.ring()(a), b);                                                                               \
    }                                                                                                                  \
    template <class T> Poly &operator symbol##=(Poly &a, const T &b) { return a = a symbol b; }
ELIMINANT_OPERATOR(+, add)
ELIMINANT_OPERATOR(-, sub)
ELIMINANT_OPERATOR(*, mul)
ELIMINANT_OPERATOR(/, divexact)
#undef ELIMINANT_OPERATOR

/// Adds a * b to a sum.
inline void add_mul(Poly &sum, const Poly &a, const Poly &b, const Context &context = Context::current()) {
    sum = Value::adopt(context.finish([&](const elim_context *raw, elim_handle **result) {
        // The C function takes over a reference on success, and `sum` must keep its own until then.
        elim_handle *target = const_cast<elim_handle *>(sum.handle());
        if (target != nullptr) elim_retain(target);
        const std::int32_t status = elim_poly_add_mul_into(raw, a.handle(), b.handle(), &target);
        if (status == ELIM_OK) *result = target;
        else elim_release(target);
        return status;
    }));
}

inline Poly operator-(const Poly &a) { return neg(a); }

/// Polynomials of different rings are not equal.
inline bool operator==(const Poly &a, const Poly &b) {
    return a.ring() == b.ring() && detail::query<std::int32_t>(elim_poly_equal, a.handle(), b.handle()) != 0;
}
inline bool operator!=(const Poly &a, const Poly &b) { return !(a == b); }
template <class T, detail::Integral<T> = 0> bool operator==(const Poly &a, T b) { return a == a.ring()(b); }
template <class T, detail::Integral<T> = 0> bool operator!=(const Poly &a, T b) { return !(a == b); }
template <class T, detail::Integral<T> = 0> bool operator==(T a, const Poly &b) { return b == a; }
template <class T, detail::Integral<T> = 0> bool operator!=(T a, const Poly &b) { return b != a; }

/// A `Value` that is a polynomial, an integer of any size or a truth value.
template <class V, class T, detail::Same<V, Value> = 0, detail::Integral<T> = 0> bool operator==(const V &a, T b) {
    return a.kind() == ELIM_KIND_POLY ? Poly(a) == b : a.str() == std::to_string(b);
}
template <class V, class T, detail::Same<V, Value> = 0, detail::Integral<T> = 0> bool operator!=(const V &a, T b) {
    return !(a == b);
}

template <class T, detail::Same<T, Matrix> = 0> Matrix operator*(const T &a, const Matrix &b) { return mul(a, b); }

template <class T, detail::Same<T, Matrix> = 0> bool operator==(const T &a, const Matrix &b) {
    if (a.rows() != b.rows() || a.columns() != b.columns() || a.ring() != b.ring()) return false;
    for (std::int64_t i = 0; i < a.rows(); i++)
        for (std::int64_t j = 0; j < a.columns(); j++)
            if (a(i, j) != b(i, j)) return false;
    return true;
}
template <class T, detail::Same<T, Matrix> = 0> bool operator!=(const T &a, const Matrix &b) { return !(a == b); }

/// The reduced Groebner basis of some polynomials, in the order of their ring. A large one is probable:
/// `groebner(certify(Basis(generators)))` is proved.
inline std::vector<Poly> groebner_basis(const Argument &generators, const Context &context = Context::current()) {
    return groebner(Basis(generators, context), context);
}

/// The minimal Janet basis of some polynomials, as for `groebner_basis`.
inline std::vector<Poly> janet_basis(const Argument &generators, const Context &context = Context::current()) {
    return janet(Basis(generators, context), context)["polynomials"];
}

} // namespace eliminant

template <> struct std::hash<eliminant::Poly> {
    std::size_t operator()(const eliminant::Poly &poly) const {
        return static_cast<std::size_t>(eliminant::detail::query<std::int64_t>(elim_poly_hash, poly.handle()));
    }
};

#endif
