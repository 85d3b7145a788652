#pragma once

#include <cstddef>
#include <string>

#include <sdpn/budget.hpp>

// A writer's text is whole in memory before any of it is written, so it counts against the limit.
namespace sdpn {

/// To be called between the pieces of a text, such as rows or clauses. It polls the budget. A string that
/// grows is held twice for a moment, which no poll would see, so it is enlarged here once that is known to
/// fit.
inline void check_growth(std::string& text, const Budget& budget) {
  constexpr std::size_t kUsualPiece = std::size_t{1} << 16U;
  budget.check();
  if (text.size() < kUsualPiece || text.capacity() - text.size() >= kUsualPiece) return;
  budget.require_bytes(static_cast<double>(text.size()), "a longer output");
  text.reserve(2 * text.capacity());
}

}  // namespace sdpn
