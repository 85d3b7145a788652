#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <type_traits>
#include <utility>

// The coroutine type that lets a search pause in the middle of a nested call.
namespace sdpn::solving {

template <class Result>
struct ResultSlot {
  std::optional<Result> result;
  void return_value(Result value) { result = std::move(value); }
};

template <>
struct ResultSlot<void> {
  void return_void() {}
};

/// A call that starts at once, and runs until it returns or pauses at its Allowance. Its caller gets the
/// result with `co_await`, and pauses with it. Destroying a paused call abandons it.
///
/// Give the arguments of an awaited call names: GCC 12 destroys a braced temporary in a `co_await` twice.
template <class Result = void>
class [[nodiscard]] Resumable {
 public:
  struct promise_type : ResultSlot<Result> {
    struct BackToCaller : std::suspend_always {
      std::coroutine_handle<> await_suspend(std::coroutine_handle<promise_type> own) noexcept {
        return own.promise().caller;
      }
    };

    std::coroutine_handle<> caller = std::noop_coroutine();
    std::exception_ptr error;

    Resumable get_return_object() { return Resumable(Handle::from_promise(*this)); }
    std::suspend_never initial_suspend() noexcept { return {}; }
    BackToCaller final_suspend() noexcept { return {}; }
    void unhandled_exception() { error = std::current_exception(); }
  };

  Resumable(Resumable&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Resumable& operator=(Resumable&&) = delete;
  ~Resumable() {
    if (handle_) handle_.destroy();
  }

  [[nodiscard]] bool has_ended() const { return handle_.done(); }
  /// Of a call that has ended. Throws what the call threw.
  Result result() {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    if constexpr (!std::is_void_v<Result>) return std::move(*handle_.promise().result);
  }

  [[nodiscard]] bool await_ready() const { return has_ended(); }
  void await_suspend(std::coroutine_handle<> caller) { handle_.promise().caller = caller; }
  Result await_resume() { return result(); }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Resumable(Handle handle) : handle_(handle) {}

  Handle handle_;
};

}  // namespace sdpn::solving
