// Errors, and the context that holds the threads and limits of calls.

#ifndef ELIMINANT_CONTEXT_HPP
#define ELIMINANT_CONTEXT_HPP

#include <chrono>
#include <cstdint>
#include <eliminant.h>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace eliminant {

/// The kinds of failure, as in the C header.
enum class Status : std::int32_t {
    bad_argument = ELIM_BAD_ARGUMENT,
    parse_error = ELIM_PARSE_ERROR,
    undefined = ELIM_UNDEFINED,
    unsupported = ELIM_UNSUPPORTED,
    limit = ELIM_LIMIT,
    cancelled = ELIM_CANCELLED,
    internal_error = ELIM_INTERNAL_ERROR,
};

/// A failure; `what` names its cause. All values and the context stay valid.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Status status() const noexcept { return status_; }

private:
    Status status_;
};

/// The version of the loaded library, in the form of `ELIM_VERSION`.
inline std::int32_t version() noexcept { return elim_version(); }

/// How far the running call has come. `total` is 0 where it is not known.
struct Progress {
    std::string stage;
    std::int64_t done = 0, total = 0;
};

/// Stops the calls of one context. It stays valid when the context is gone.
class CancelToken {
public:
    /// Makes the running and all later computations throw, until `resume`. It is safe in any thread or signal handler.
    void cancel() const noexcept { elim_context_cancel(context_.get()); }
    void resume() const noexcept { elim_context_resume(context_.get()); }

private:
    friend class Context;
    explicit CancelToken(std::shared_ptr<elim_context> context) : context_(std::move(context)) {}
    std::shared_ptr<elim_context> context_;
};

/// The settings of calls. Give each thread its own; another thread may only read its progress and cancel it.
class Context {
public:
    using Seconds = std::chrono::duration<double>;

    Context() {
        elim_context *context = nullptr;
        if (elim_context_new(&context) != ELIM_OK) throw Error(Status::internal_error, "no context could be made");
        context_.reset(context, elim_context_free);
    }
    Context(const Context &) = delete;
    Context &operator=(const Context &) = delete;

    /// The context of operators and of calls that name none: that of the innermost `Scope`, or the thread's own.
    static Context &current() {
        if (scoped() != nullptr) return *scoped();
        thread_local Context own;
        return own;
    }

    /// 0 means one a core.
    void set_threads(std::int64_t threads) { check(elim_context_set_threads(handle(), threads)); }
    /// For each later call; 0 means no limit.
    void set_timeout(Seconds time) { check(elim_context_set_timeout(handle(), time.count())); }
    /// 0 leaves only the limits of the process and the machine.
    void set_memory_budget(std::int64_t bytes) { check(elim_context_set_memory_budget(handle(), bytes)); }
    /// A negative seed makes the random choices fresh again.
    void set_seed(std::int64_t seed) { check(elim_context_set_seed(handle(), seed)); }
    /// Proves results that random steps would leave only probable.
    void set_certify(bool certify) { check(elim_context_set_certify(handle(), certify)); }
    /// "auto" restores the automatic choice.
    void set_algorithm(const std::string &name) { check(elim_context_set_algorithm(handle(), name.c_str())); }

    /// Calls `between` on the calling thread after each such time of a long call, for an event loop. If it throws, the
    /// call is abandoned. It must not compute with this context. A time of 0 ends the arrangement.
    void set_slice(Seconds time, std::function<void()> between = {}) {
        check(elim_context_set_slice(handle(), time.count()));
        between_ = std::move(between);
    }

    CancelToken cancel_token() const { return CancelToken(context_); }

    Progress progress() const {
        char stage[256];
        Progress progress;
        check(elim_context_stage(handle(), stage, sizeof stage, nullptr));
        check(elim_context_progress(handle(), &progress.done, &progress.total));
        progress.stage = stage;
        return progress;
    }

    /// For calls to the C functions.
    const elim_context *handle() const noexcept { return context_.get(); }

    /// Throws unless the status of a C function is `ELIM_OK`.
    void check(std::int32_t status) const {
        if (status == ELIM_OK) return;
        std::int64_t size = 1;
        elim_context_message(handle(), nullptr, 0, &size);
        std::string message(static_cast<std::size_t>(size), '\0');
        elim_context_message(handle(), message.data(), size, nullptr);
        throw Error(static_cast<Status>(status), message.c_str());
    }

    /// Runs a C function that makes a handle to its end. The caller owns the result.
    template <class Function, class... Arguments>
    elim_handle *finish(Function function, Arguments... arguments) const {
        elim_handle *result = nullptr;
        std::int32_t status = function(handle(), arguments..., &result);
        for (; status == ELIM_PENDING; status = elim_context_poll(handle(), &result)) {
            try {
                if (between_) between_();
            } catch (...) {
                elim_context_abandon(handle());
                throw;
            }
        }
        check(status);
        return result;
    }

private:
    friend class Scope;

    static Context *&scoped() {
        thread_local Context *context = nullptr;
        return context;
    }

    std::shared_ptr<elim_context> context_;
    std::function<void()> between_;
};

/// Makes a context the current one of this thread for its own lifetime.
class Scope {
public:
    explicit Scope(Context &context) : outer_(std::exchange(Context::scoped(), &context)) {}
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { Context::scoped() = outer_; }

private:
    Context *outer_;
};

} // namespace eliminant

#endif
