#include "libsdpn/factors/tables/table.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace sdpn::solving {

void expect_to_fill(void* memory, std::size_t bytes) {
  constexpr std::size_t kLargePage = 2 << 20;
  if (bytes >= 2 * kLargePage && std::align(kLargePage, kLargePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kLargePage, MADV_HUGEPAGE);  // only a hint, so it may fail
}

ExactTable slice(const ExactTable& table, Var variable, std::uint32_t value, Sizes sizes) {
  const std::size_t stride = stride_of(table.scope, variable, sizes);
  ExactTable result = {table.scope, {}};
  std::erase(result.scope, variable);
  result.values.reserve(table.values.size() / sizes[variable]);
  for (std::size_t first = value * stride; first < table.values.size(); first += stride * sizes[variable]) {
    append(result.values, std::span(table.values).subspan(first, stride));
  }
  return result;
}

ExactTable condition(ExactTable table, const Assignment& assignment, Sizes sizes) {
  for (std::size_t i = table.scope.size(); i-- > 0;) {
    const Var variable = table.scope[i];
    if (assignment[variable] != kNone) table = slice(table, variable, assignment[variable], sizes);
  }
  return table;
}

void merge_equal_scopes(std::vector<ExactTable>& tables) {
  if (tables.size() < 2) return;
  std::ranges::sort(tables, {}, &ExactTable::scope);
  std::size_t kept = 0;
  for (std::size_t next = 1; next < tables.size(); ++next) {
    if (tables[next].scope != tables[kept].scope) {
      std::swap(tables[++kept], tables[next]);
      continue;
    }
    for (std::size_t i = 0; i < tables[kept].values.size(); ++i)
      tables[kept].values[i] += tables[next].values[i];
  }
  tables.resize(kept + 1);
}

}  // namespace sdpn::solving
