// Values as bytes, and rational functions from a function of the caller's.

#ifndef ELIMINANT_EXCHANGE_HPP
#define ELIMINANT_EXCHANGE_HPP

#include "algebra.hpp"
#include <exception>
#include <optional>

namespace eliminant {

/// What `save_file` would write.
inline std::vector<std::uint8_t> to_bytes(const Argument &value, const Context &context = Context::current()) {
    detail::Call call(context, value);
    const elim_handle *handle = call.handle(value);
    std::vector<std::uint8_t> bytes(static_cast<std::size_t>(call.query<std::int64_t>(elim_to_bytes, handle, nullptr, 0)));
    call.query<std::int64_t>(elim_to_bytes, handle, bytes.data(), detail::count(bytes));
    return bytes;
}

inline Value from_bytes(const std::vector<std::uint8_t> &bytes, const Context &context = Context::current()) {
    return Value::adopt(context.finish(elim_from_bytes, bytes.data(), detail::count(bytes)));
}

/// Given a prime and a residue for each parameter, the residue of each function; none at a division by zero.
using BlackBox = std::function<std::optional<std::vector<std::int64_t>>(std::int64_t, const std::vector<std::int64_t> &)>;

/// Recovers `count` rational functions of the parameters of a ring, as `elim_reconstruct` does.
inline std::vector<Poly> reconstruct(const Ring &ring, std::int64_t count, const BlackBox &black_box,
                                     const Context &context = Context::current()) {
    struct Probing {
        const BlackBox &black_box;
        std::size_t parameters;
        std::int64_t count;
        // An exception must not pass through the library, so it waits here.
        std::exception_ptr thrown;
    } probing{black_box, ring.parameters().size(), count, nullptr};
    const elim_black_box probe = [](void *data, std::int64_t prime, const std::int64_t *point, std::int64_t *values) {
        Probing &state = *static_cast<Probing *>(data);
        try {
            const auto found = state.black_box(prime, {point, point + state.parameters});
            if (!found) return std::int32_t{ELIM_UNDEFINED};
            if (detail::count(*found) != state.count)
                throw Error(Status::bad_argument, "the black box gave " + std::to_string(found->size()) + " values");
            std::copy(found->begin(), found->end(), values);
            return std::int32_t{ELIM_OK};
        } catch (...) {
            state.thrown = std::current_exception();
            return std::int32_t{ELIM_CANCELLED};
        }
    };
    elim_handle *functions = nullptr;
    const std::int32_t status = elim_reconstruct(context.handle(), ring.handle(), count, probe, &probing, &functions);
    if (probing.thrown) std::rethrow_exception(probing.thrown);
    context.check(status);
    return Value::adopt(functions);
}

} // namespace eliminant

#endif
