#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

// Limits on time, memory and size, and cancelling.
namespace sdpn {

/// The time, memory and size of result that a piece of work may use. Long loops poll it, from any thread.
class Budget {
 public:
  /// The clock starts now. Memory is that of the whole process, by default three quarters of what the
  /// machine and the process's resource limits allow.
  explicit Budget(std::optional<std::chrono::duration<double>> time = std::nullopt,
                  std::optional<std::size_t> memory_bytes = std::nullopt, std::size_t size = kDefaultSize);

  /// How many entries, terms or clauses a construction may have beyond what is linear in its input.
  static constexpr std::size_t kDefaultSize = 10'000'000;

  /// No time limit, and the default memory.
  static const Budget& standard();

  /// The same memory, with a new clock and not cancelled.
  [[nodiscard]] Budget renewed(std::chrono::duration<double> time) const {
    return Budget(time, memory_bytes_, size_);
  }

  /// A budget that ends when this one does, and can also be cancelled on its own. This one must outlive it.
  [[nodiscard]] Budget subordinate() const { return Budget(Below{this}); }

  /// Safe to call from a signal handler.
  void cancel() noexcept { cancelled_.store(true); }

  [[nodiscard]] bool exhausted() const noexcept { return cause() != nullptr; }
  /// Throws LimitError once exhausted.
  void check() const;
  /// Throws LimitError, for work that has seen exhausted() and has since freed its memory.
  [[noreturn]] void fail() const;
  /// check() on every 256th step, for loops whose steps take less time than reading the clock.
  void check_at(std::size_t step) const {
    if (step % 256 == 0) check();
  }

  [[nodiscard]] std::size_t free_bytes() const;
  /// Throws LimitError, naming `what`, unless that many more bytes fit.
  void require_bytes(double bytes, std::string_view what) const;
  [[nodiscard]] bool allows_size(double count) const noexcept { return count <= static_cast<double>(size_); }
  /// Throws LimitError, naming `what` and giving the advice, if the count is beyond the size limit.
  void require_size(double count, std::string_view what, std::string_view advice) const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Below {
    const Budget* superior;
  };
  explicit Budget(Below below)
      : superior_(below.superior), memory_bytes_(superior_->memory_bytes_), size_(superior_->size_) {}
  [[nodiscard]] const char* cause() const noexcept;

  const Budget* superior_ = nullptr;
  std::optional<Clock::time_point> deadline_;
  std::size_t memory_bytes_;
  std::size_t size_;
  std::atomic<bool> cancelled_ = false;
  mutable std::atomic<Clock::rep> next_memory_poll_ = 0;
};

}  // namespace sdpn
