// Polynomials term by term, from one bulk copy.

#ifndef ELIMINANT_TERMS_HPP
#define ELIMINANT_TERMS_HPP

#include "algebra.hpp"

namespace eliminant {

namespace detail {

/// The number of exponents in a term.
inline std::int64_t term_width(const Ring &ring) { return query<std::int64_t>(elim_ring_term_width, ring.handle()); }

} // namespace detail

/// One term. Its coefficient is the integer of `negative` and `limbs`, over the denominator of the whole polynomial.
class Term {
public:
    /// One for each variable, then each parameter, and then each algebraic generator.
    std::vector<std::int64_t> exponents;
    bool negative = false;
    /// Lowest first, as `mpz_import` reads them.
    std::vector<std::uint64_t> limbs;

    /// As a constant of the ring.
    Poly coefficient() const {
        const std::int64_t size = negative ? -detail::count(limbs) : detail::count(limbs);
        return Poly(denominator_.ring(), std::vector<std::int64_t>(exponents.size()), {size}, limbs) / denominator_;
    }
    Poly monomial() const { return Poly(denominator_.ring(), exponents, {1}, {1}); }

private:
    friend class Terms;
    Poly denominator_;
};

/// The terms of a polynomial, largest first.
class Terms {
public:
    explicit Terms(const Poly &poly) : denominator_(denominator(poly)), width_(detail::term_width(poly.ring())) {
        const Context &context = Context::current();
        std::int64_t terms = 0, limbs = 0;
        context.check(elim_poly_size(context.handle(), poly.handle(), &terms, &limbs));
        exponents_.resize(static_cast<std::size_t>(terms * width_));
        sizes_.resize(static_cast<std::size_t>(terms));
        limbs_.resize(static_cast<std::size_t>(limbs));
        context.check(elim_poly_terms(context.handle(), poly.handle(), exponents_.data(), sizes_.data(), limbs_.data(),
                                      terms, limbs));
        for (const std::int64_t size : sizes_) starts_.push_back(starts_.back() + (size < 0 ? -size : size));
    }

    std::int64_t size() const { return detail::count(sizes_); }

    Term operator[](std::int64_t index) const {
        if (index < 0 || index >= size())
            throw Error(Status::bad_argument, "there is no term " + std::to_string(index));
        const auto i = static_cast<std::size_t>(index);
        Term term;
        term.exponents.assign(exponents_.begin() + index * width_, exponents_.begin() + (index + 1) * width_);
        term.negative = sizes_[i] < 0;
        term.limbs.assign(limbs_.begin() + starts_[i], limbs_.begin() + starts_[i + 1]);
        term.denominator_ = denominator_;
        return term;
    }
    auto begin() const { return detail::Iterator<Terms>(*this, 0); }
    auto end() const { return detail::Iterator<Terms>(*this, size()); }

private:
    Poly denominator_;
    std::int64_t width_;
    std::vector<std::int64_t> exponents_, sizes_, limbs_, starts_{0};
};

inline Terms Poly::terms() const { return Terms(*this); }

inline Poly::Poly(const Ring &ring, const std::vector<std::int64_t> &exponents, const std::vector<std::int64_t> &sizes,
                  const std::vector<std::uint64_t> &limbs) {
    // The C function trusts the lengths.
    std::int64_t left = detail::count(limbs);
    const auto take = [&](std::int64_t size) {
        return size >= -left && size <= left && (left -= size < 0 ? -size : size, true);
    };
    if (!std::all_of(sizes.begin(), sizes.end(), take) || left != 0 ||
        detail::count(exponents) != detail::count(sizes) * detail::term_width(ring))
        throw Error(Status::bad_argument, "the lengths of the exponents, sizes and limbs do not agree");
    const auto *words = reinterpret_cast<const std::int64_t *>(limbs.data());
    *this = Value::adopt(Context::current().finish(elim_poly_from_terms, ring.handle(), exponents.data(), sizes.data(),
                                                   words, detail::count(sizes)));
}

} // namespace eliminant

#endif
