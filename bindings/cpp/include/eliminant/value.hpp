// Ownership of handles, and values whose kind is known only at run time: lists, records, integers and texts.

#ifndef ELIMINANT_VALUE_HPP
#define ELIMINANT_VALUE_HPP

#include "context.hpp"
#include <iterator>
#include <ostream>
#include <type_traits>
#include <vector>

namespace eliminant {

namespace detail {

class Call;

template <class T> using Integral = std::enable_if_t<std::is_integral_v<T>, int>;
template <class T, class U> using Same = std::enable_if_t<std::is_same_v<T, U>, int>;

template <class Items> std::int64_t count(const Items &items) { return static_cast<std::int64_t>(items.size()); }

/// The plain output of a quick C function.
template <class T, class Function, class... Arguments> T query(Function function, Arguments... arguments) {
    const Context &context = Context::current();
    T result{};
    context.check(function(context.handle(), arguments..., &result));
    return result;
}

/// One counted reference to a handle, or none.
class Reference {
public:
    explicit Reference(elim_handle *owned = nullptr) noexcept : handle_(owned) {}
    Reference(const Reference &other) noexcept : handle_(other.handle_) {
        if (handle_ != nullptr) elim_retain(handle_);
    }
    Reference(Reference &&other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
    Reference &operator=(Reference other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Reference() { elim_release(handle_); }
    elim_handle *get() const noexcept { return handle_; }

private:
    elim_handle *handle_;
};

/// Walks over anything with an `operator[]` that gives values.
template <class Items> class Iterator {
public:
    using value_type = decltype(std::declval<const Items &>()[0]);
    using reference = value_type;
    using pointer = void;
    using difference_type = std::int64_t;
    using iterator_category = std::input_iterator_tag;

    Iterator(const Items &items, std::int64_t index) : items_(&items), index_(index) {}
    value_type operator*() const { return (*items_)[index_]; }
    Iterator &operator++() { return ++index_, *this; }
    Iterator operator++(int) { return {*items_, index_++}; }
    bool operator==(const Iterator &other) const { return index_ == other.index_; }
    bool operator!=(const Iterator &other) const { return index_ != other.index_; }

private:
    const Items *items_;
    std::int64_t index_;
};

} // namespace detail

/// What all values share. One that is default-constructed or moved from may only be assigned to.
class Handle {
public:
    /// For calls to the C functions; it stays ours.
    const elim_handle *handle() const noexcept { return value_.get(); }
    /// One of the `ELIM_KIND_` values.
    std::int32_t kind() const { return detail::query<std::int32_t>(elim_kind, handle()); }

    std::string str() const {
        const Context &context = Context::current();
        const detail::Reference text(context.finish(elim_to_text, handle()));
        const auto size = detail::query<std::int64_t>(elim_print, text.get(), nullptr, 0);
        std::string result(static_cast<std::size_t>(size - 1), '\0');
        context.check(elim_print(context.handle(), text.get(), result.data(), size, nullptr));
        return result;
    }

    friend std::ostream &operator<<(std::ostream &stream, const Handle &value) { return stream << value.str(); }

protected:
    friend class detail::Call;
    Handle() = default;

    detail::Reference value_;
    /// The ring of the call that made a container or an opaque value: later calls read numbers and names in it.
    detail::Reference ring_;
};

/// A value of any kind. It converts to the class of its kind, and a list to a `std::vector`.
class Value : public Handle {
public:
    Value() = default;
    Value(const Handle &other) : Handle(other) {}

    /// Takes over the output of a C function.
    static Value adopt(elim_handle *owned) noexcept {
        Value value;
        value.value_ = detail::Reference(owned);
        return value;
    }

    /// The items of a list.
    std::int64_t size() const { return detail::query<std::int64_t>(elim_list_length, handle()); }
    template <class Index, detail::Integral<Index> = 0> Value operator[](Index index) const {
        return part(Context::current().finish(elim_list_get, handle(), static_cast<std::int64_t>(index)));
    }
    auto begin() const { return detail::Iterator<Value>(*this, 0); }
    auto end() const { return detail::Iterator<Value>(*this, size()); }

    /// The parts of a record.
    Value operator[](const std::string &name) const {
        return part(Context::current().finish(elim_record_get, handle(), name.c_str()));
    }
    std::vector<std::string> names() const { return adopt(Context::current().finish(elim_record_names, handle())); }

    /// The limbs of the magnitude of an integer of any size, lowest first, and whether it is negative.
    std::pair<std::vector<std::uint64_t>, bool> limbs() const {
        const auto size = detail::query<std::int64_t>(elim_integer_limbs, handle(), nullptr, 0);
        std::vector<std::uint64_t> limbs(static_cast<std::size_t>(size < 0 ? -size : size));
        const auto room = reinterpret_cast<std::int64_t *>(limbs.data());
        detail::query<std::int64_t>(elim_integer_limbs, handle(), room, detail::count(limbs));
        return {std::move(limbs), size < 0};
    }

    /// This value as an integer type, `bool`, `std::string`, the class of its kind, or a `std::vector` of such.
    template <class T> T as() const {
        if constexpr (std::is_integral_v<T>) {
            const auto value = detail::query<std::int64_t>(elim_integer_value, handle());
            if (static_cast<std::int64_t>(static_cast<T>(value)) != value || (std::is_unsigned_v<T> && value < 0))
                throw Error(Status::limit, std::to_string(value) + " does not fit in the type that was asked for");
            return static_cast<T>(value);
        } else if constexpr (std::is_same_v<T, std::string>) {
            return str();
        } else if constexpr (std::is_base_of_v<Handle, T>) {
            return *this;
        } else {
            T items;
            for (std::int64_t i = 0, count = size(); i < count; i++)
                items.push_back((*this)[i].template as<typename T::value_type>());
            return items;
        }
    }
    template <class T> operator std::vector<T>() const { return as<std::vector<T>>(); }
    explicit operator bool() const { return as<bool>(); }

private:
    Value part(elim_handle *owned) const {
        Value value = adopt(owned);
        value.ring_ = ring_;
        return value;
    }
};

/// A value whose kind has been checked.
template <std::int32_t Kind> class OfKind : public Handle {
public:
    OfKind() = default;
    template <class T, detail::Same<T, Value> = 0> OfKind(T value) : Handle(std::move(value)) {
        if (kind() != Kind) throw Error(Status::bad_argument, "this value has another kind: " + str().substr(0, 60));
    }
};

} // namespace eliminant

#endif
