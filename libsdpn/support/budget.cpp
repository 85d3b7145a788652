#include <sdpn/budget.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include <sdpn/error.hpp>

namespace sdpn {
namespace {

constexpr double kMebibyte = 1 << 20;
constexpr const char* kOutOfMemory = "the memory limit was reached";

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

// The kernel's current figure. getrusage() knows only the peak, which also survives exec().
std::size_t resident_bytes() noexcept {
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  std::array<char, 128> text{};
  const ssize_t length = read(file, text.data(), text.size() - 1);
  close(file);
  const auto* second_field = std::find(text.cbegin(), text.cend(), ' ');
  if (length <= 0 || second_field == text.cend()) return 0;
  return std::strtoull(second_field, nullptr, 10) * page_bytes();
}

std::size_t default_memory() {
  std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min<std::size_t>(bytes, limit.rlim_cur);
  }
  return bytes / 4 * 3;
}

}  // namespace

Budget::Budget(std::optional<std::chrono::duration<double>> time, std::optional<std::size_t> memory_bytes,
               std::size_t size)
    : memory_bytes_(memory_bytes ? *memory_bytes : default_memory()), size_(size) {
  // Longer times would overflow the clock.
  constexpr std::chrono::duration<double> kLongest = std::chrono::years(100);
  if (time) deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::min(*time, kLongest));
}

const Budget& Budget::standard() {
  static const Budget budget;
  return budget;
}

const char* Budget::cause() const noexcept {
  const Budget* top = nullptr;
  for (const Budget* level = this; level != nullptr; level = level->superior_) {
    if (level->cancelled_.load(std::memory_order_relaxed)) return "interrupted";
    top = level;
  }
  const Clock::time_point now = Clock::now();
  if (top->deadline_ && now >= *top->deadline_) return "the time limit was reached";
  if (now.time_since_epoch().count() >= top->next_memory_poll_.load(std::memory_order_relaxed)) {
    if (resident_bytes() > memory_bytes_) return kOutOfMemory;
    const Clock::time_point next = now + std::chrono::milliseconds(5);
    top->next_memory_poll_.store(next.time_since_epoch().count(), std::memory_order_relaxed);
  }
  return nullptr;
}

void Budget::check() const {
  if (const char* reason = cause()) throw LimitError(reason);
}

void Budget::fail() const {
  check();
  throw LimitError(kOutOfMemory);  // the only limit that can lift again
}

std::size_t Budget::free_bytes() const { return memory_bytes_ - std::min(memory_bytes_, resident_bytes()); }

void Budget::require_size(double count, std::string_view what, std::string_view advice) const {
  if (allows_size(count)) return;
  throw LimitError(
      fmt::format("{} would come to {:.3g} or more, and the limit is {}; {}, or raise --max-size", what,
                  count, size_, advice));
}

void Budget::require_bytes(double bytes, std::string_view what) const {
  // Asking the kernel costs more than a small allocation, and polling catches those.
  if (bytes < kMebibyte || bytes <= static_cast<double>(free_bytes())) return;
  throw LimitError(fmt::format("{} would need about {:.3g} MiB, and the memory limit is {:.0f} MiB", what,
                               bytes / kMebibyte, static_cast<double>(memory_bytes_) / kMebibyte));
}

}  // namespace sdpn
