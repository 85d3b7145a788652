#include "libsdpn/model/linear_program.hpp"

#include <algorithm>
#include <utility>

namespace sdpn {

void collect_entries(std::vector<LinearProgram::Entry>& entries) {
  using Entry = LinearProgram::Entry;
  std::ranges::sort(entries, {}, &Entry::column);
  for (Entry& entry : std::exchange(entries, {})) {
    if (!entries.empty() && entries.back().column == entry.column) {
      entries.back().coefficient += entry.coefficient;
    } else {
      entries.push_back(std::move(entry));
    }
  }
  std::erase_if(entries, [](const Entry& entry) { return entry.coefficient.is_zero(); });
}

}  // namespace sdpn
