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

// Large blocks are mappings of their own; all others come from below the program break.
void notice(const void* block, std::size_t size) {
  const auto begin = std::bit_cast<std::uintptr_t>(block);
  if (size >= kHugePage) advise(begin, begin + size);

  const auto top = std::bit_cast<std::uintptr_t>(sbrk(0));
  static const std::uintptr_t bottom = top;
  static std::atomic<std::uintptr_t> known = top;
  if (top == known.load(std::memory_order_relaxed) || top < bottom + kHugePage / 2) return;
  if (known.exchange(top) == bottom) {
    // From now on the heap grows by many huge pages at a time. Setting one of these fixes the other two.
    mallopt(M_TOP_PAD, 16 * kHugePage);
    mallopt(M_MMAP_THRESHOLD, 16 * kHugePage);
    mallopt(M_TRIM_THRESHOLD, 32 * kHugePage);
  }
  advise(bottom, top);
}
#else
void notice(const void* /*block*/, std::size_t /*size*/) {}
#endif

void* allocate(std::size_t size) {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (block != nullptr) notice(block, size);
  return block;
}

}  // namespace

void share_heap_with_xml_parser() { pugi::set_memory_management_functions(allocate, std::free); }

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
