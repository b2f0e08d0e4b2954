// Rings, polynomials and matrices, and how arguments reach the C functions.

#ifndef ELIMINANT_CALL_HPP
#define ELIMINANT_CALL_HPP

#include "value.hpp"
#include <algorithm>
#include <array>
#include <limits>
#include <variant>

namespace eliminant {

class Poly;
class Terms;

/// A string argument. A polynomial stands for its text, so a variable serves as its name.
class Text : public std::string {
public:
    Text(const char *text) : Text(std::string(text != nullptr ? text : "")) {}
    Text(const Handle &value) : std::string(value.str()) {}
    Text(std::string text) : std::string(std::move(text)) {
        if (find('\0') != npos) throw Error(Status::bad_argument, "a string holds a NUL character");
    }
};

/// A variable: the polynomial itself, its name, or its index.
struct Variable {
    template <class T, detail::Integral<T> = 0> Variable(T index) : index(static_cast<std::int64_t>(index)) {}
    Variable(const char *name) : name(Text(name)) {}
    Variable(std::string name) : name(std::move(name)) {}
    Variable(const Handle &poly) : name(poly.str()) {}

    std::string name;
    std::int64_t index = -1;
};

/// What may be passed for a handle: a value, an integer, a string, or a list of those in braces or in a `std::vector`.
/// An integer becomes a constant of the ring of the other arguments.
class Argument {
public:
    Argument(const Handle &value) : content_(Value(value)) {}
    Argument(const char *text) : content_(Text(text)) {}
    Argument(std::string text) : content_(Text(std::move(text))) {}
    Argument(std::initializer_list<Argument> items) : content_(std::in_place_type<List>, items) {}
    template <class T>
    Argument(const std::vector<T> &items) : content_(std::in_place_type<List>, items.begin(), items.end()) {}
    template <class T, detail::Integral<T> = 0> Argument(T number) : content_(static_cast<std::int64_t>(number)) {
        if (std::is_unsigned_v<T> && static_cast<std::int64_t>(number) < 0)
            throw Error(Status::bad_argument, "an integer from 2^63 on must be passed as a polynomial");
    }

private:
    friend class detail::Call;
    using List = std::vector<Argument>;
    std::variant<std::int64_t, Value, Text, List> content_;
};

/// A polynomial ring. Rings that were built alike are equal, and their polynomials mix.
class Ring : public OfKind<ELIM_KIND_RING> {
public:
    using OfKind::OfKind;
    Ring() = default;

    /// `coefficients` is "Z", "Q", a prime, "Z/12", "GF(2^8)", or a field with generators such as "Q(a: a^2 + 1)". The
    /// names stand between commas, the largest variable first.
    Ring(const Text &coefficients, const Text &variables, const Text &order = "degrevlex", const Text &parameters = "")
        : OfKind(Value::adopt(Context::current().finish(elim_ring_new, coefficients.c_str(), parameters.c_str(),
                                                        variables.c_str(), order.c_str()))) {}

    std::string coefficients() const { return describe()["coefficients"].str(); }
    std::string order() const { return describe()["order"].str(); }
    std::vector<std::string> variables() const { return describe()["variables"]; }
    std::vector<std::string> parameters() const { return describe()["parameters"]; }

    /// The variables and then the parameters. With their number, for `auto [x, y] = ring.generators<2>()`.
    std::vector<Poly> generators() const;
    template <std::size_t Count> std::array<Poly, Count> generators() const;

    /// Reads a polynomial, or makes a constant.
    Poly operator()(const Text &source) const;
    template <class T, detail::Integral<T> = 0> Poly operator()(T number) const;

    bool operator==(const Ring &other) const {
        return detail::query<std::int32_t>(elim_ring_equal, handle(), other.handle()) != 0;
    }
    bool operator!=(const Ring &other) const { return !(*this == other); }

private:
    Value describe() const { return Value::adopt(Context::current().finish(elim_ring_describe, handle())); }
};

/// A polynomial.
class Poly : public OfKind<ELIM_KIND_POLY> {
public:
    using OfKind::OfKind;
    Poly() = default;

    /// From flat arrays, in the layout of `elim_poly_from_terms`.
    Poly(const Ring &ring, const std::vector<std::int64_t> &exponents, const std::vector<std::int64_t> &sizes,
         const std::vector<std::uint64_t> &limbs);

    Ring ring() const { return Value::adopt(Context::current().finish(elim_poly_ring, handle())); }
    /// For `for (const Term &term : f.terms())`, largest first.
    Terms terms() const;
};

/// A matrix of polynomials.
class Matrix : public OfKind<ELIM_KIND_MATRIX> {
public:
    using OfKind::OfKind;
    Matrix() = default;

    /// From its rows, as in `Matrix(ring, {{x, 1}, {0, y}})`, or from all entries, row by row.
    Matrix(const Ring &ring, std::initializer_list<std::initializer_list<Argument>> rows);
    Matrix(const Ring &ring, std::int64_t rows, std::int64_t columns, const Argument &entries);

    Ring ring() const { return Value::adopt(Context::current().finish(elim_matrix_ring, handle())); }
    std::int64_t rows() const { return detail::query<std::int64_t>(elim_matrix_rows, handle()); }
    std::int64_t columns() const { return detail::query<std::int64_t>(elim_matrix_columns, handle()); }
    /// The entries, row by row, which must be integers that fit.
    std::vector<std::int64_t> words() const {
        const Context &context = Context::current();
        std::vector<std::int64_t> entries(static_cast<std::size_t>(rows() * columns()));
        context.check(elim_matrix_words(context.handle(), handle(), entries.data(), detail::count(entries)));
        return entries;
    }
    Poly operator()(std::int64_t row, std::int64_t column) const {
        return Value::adopt(Context::current().finish(elim_matrix_entry, handle(), row, column));
    }
};

/// One call of a C function. It finds the ring of its arguments when needed, and owns what it makes for them.
class detail::Call {
public:
    template <class... Carriers>
    explicit Call(const Context &context, const Carriers &...carriers) : context_(context) {
        (note(carriers), ...);
    }

    const Ring &ring() {
        if (ring_.handle() == nullptr && !find_ring())
            throw Error(Status::bad_argument, "no argument tells the ring: pass it, or a polynomial of it");
        return ring_;
    }

    const elim_handle *handle(const Handle &value) { return value.handle(); }
    const elim_handle *handle(const Argument &argument) {
        return convert(argument, [&](std::int64_t n) { return keep(elim_poly_constant, ring().handle(), n); });
    }
    const elim_handle *number(const Argument &argument) {
        const Ring integers("Z", "");
        return convert(argument, [&](std::int64_t n) { return keep(elim_poly_constant, integers.handle(), n); });
    }
    const elim_handle *integers(const Argument &argument) {
        return convert(argument, [&](std::int64_t n) { return keep(elim_integer_new, n); });
    }
    const elim_handle *variables(const std::vector<Variable> &variables) { return integers(indices(variables)); }

    std::int64_t index(const Variable &variable) {
        if (variable.name.empty()) return variable.index;
        std::int64_t index = 0;
        const bool is_known = elim_ring_find(context_.handle(), ring().handle(), variable.name.c_str(), &index) == ELIM_OK;
        if (is_known && index < query<std::int64_t>(elim_ring_variable_count, ring().handle())) return index;
        throw Error(Status::bad_argument, variable.name.substr(0, 60) + " is not a variable of " + ring().str());
    }
    std::vector<std::int64_t> indices(const std::vector<Variable> &variables) {
        std::vector<std::int64_t> indices;
        for (const Variable &variable : variables) indices.push_back(index(variable));
        return indices;
    }

    template <class Function, class... Arguments> Value run(Function function, Arguments... arguments) {
        Value result = Value::adopt(context_.finish(function, arguments...));
        if (result.kind() != ELIM_KIND_POLY && find_ring()) result.ring_ = ring_.value_;
        return result;
    }

    template <class T, class Function, class... Arguments> T query(Function function, Arguments... arguments) {
        T result{};
        context_.check(function(context_.handle(), arguments..., &result));
        return result;
    }

private:
    void note(const Handle &value) {
        if (carrier_ == nullptr) carrier_ = &value;
    }
    void note(const Argument &argument) {
        if (const auto *value = std::get_if<Value>(&argument.content_)) note(*value);
        if (const auto *items = std::get_if<Argument::List>(&argument.content_))
            for (const Argument &item : *items) note(item);
    }

    bool find_ring() { return ring_.handle() != nullptr || (carrier_ != nullptr && find_ring(*carrier_)); }
    bool find_ring(const Value &value) {
        switch (value.kind()) {
        case ELIM_KIND_RING: ring_ = value; return true;
        case ELIM_KIND_POLY: ring_ = Poly(value).ring(); return true;
        case ELIM_KIND_MATRIX: ring_ = Matrix(value).ring(); return true;
        case ELIM_KIND_LAURENT: ring_ = Value::adopt(context_.finish(elim_laurent_ring, value.handle())); return true;
        case ELIM_KIND_LIST:
            if (value.size() > 0 && find_ring(value[0])) return true;
        }
        ring_.value_ = value.ring_;
        // A value from the binary form comes from a call without a ring.
        if (ring_.handle() == nullptr && value.kind() == ELIM_KIND_BASIS)
            ring_ = Value::adopt(context_.finish(elim_basis_ring, value.handle()));
        if (ring_.handle() == nullptr && value.kind() == ELIM_KIND_CHAIN)
            return find_ring(Value::adopt(context_.finish(elim_chain_definition, value.handle()))["a"]);
        return ring_.handle() != nullptr;
    }

    template <class Function, class... Arguments> elim_handle *keep(Function function, Arguments... arguments) {
        made_.push_back(Reference(context_.finish(function, arguments...)));
        return made_.back().get();
    }

    elim_handle *convert(const Argument &argument, const std::function<elim_handle *(std::int64_t)> &number) {
        if (const auto *value = std::get_if<Value>(&argument.content_)) return value->value_.get();
        if (const auto *integer = std::get_if<std::int64_t>(&argument.content_)) return number(*integer);
        if (const auto *text = std::get_if<Text>(&argument.content_)) return keep(elim_text_new, text->c_str());
        std::vector<elim_handle *> items;
        for (const Argument &item : std::get<Argument::List>(argument.content_)) items.push_back(convert(item, number));
        return keep(elim_list_new, items.data(), count(items));
    }

    const Context &context_;
    const Handle *carrier_ = nullptr;
    Ring ring_;
    std::vector<Reference> made_;
};

} // namespace eliminant

#endif
