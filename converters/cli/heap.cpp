#include "converters/cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <pugixml.hpp>

namespace sdpn::cli {
namespace {

#ifdef __GLIBC__
constexpr std::uintptr_t kHugePage = 2U << 20U;

// Only advice: where the kernel has no huge pages, nothing changes.
void advise(std::uintptr_t begin, std::uintptr_t end) {
  begin = (begin + kHugePage - 1) / kHugePage * kHugePage;
  if (begin + kHugePage <= end)
    madvise(std::bit_cast<void*>(begin), (end - begin) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

std::uintptr_t program_break() { return std::bit_cast<std::uintptr_t>(sbrk(0)); }

// Large blocks are mappings of their own; all others come from below the program break. A small run stays in
// the heap's first pages, and so never pays for clearing a huge one.
void notice(const void* block, std::size_t size) {
  const auto begin = std::bit_cast<std::uintptr_t>(block);
  if (size >= kHugePage) advise(begin, begin + size);

  const std::uintptr_t top = program_break();
  static const std::uintptr_t bottom = top + kHugePage / 2;
  static std::atomic<std::uintptr_t> known = top;
  if (top != known.load(std::memory_order_relaxed) && known.exchange(top) != top) advise(bottom, top);
}

// The heap grows by many huge pages at a time, and does so once now, for z3: it fills 17 MB as it starts,
// with no call of ours in between. Setting one of these options fixes the other two.
void widen_heap() {
  constexpr std::size_t kBeyondFirstPages = kHugePage / 2;
  mallopt(M_TOP_PAD, 16 * kHugePage);
  mallopt(M_MMAP_THRESHOLD, 16 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 32 * kHugePage);
  ::operator delete(::operator new(kBeyondFirstPages, std::nothrow));
}
#else
void notice(const void* /*block*/, std::size_t /*size*/) {}
void widen_heap() {}
#endif

void* allocate(std::size_t size) {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (block != nullptr) notice(block, size);
  return block;
}

}  // namespace

void prepare_heap() {
  widen_heap();
  pugi::set_memory_management_functions(allocate, std::free);
}

}  // namespace sdpn::cli

void* operator new(std::size_t size) {
  void* block = sdpn::cli::allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return sdpn::cli::allocate(size);
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
