#include "formats/io/ignored.hpp"

#include <cstddef>

namespace sdpn {

void Ignored::report(const char* at, const std::string& what) {
  constexpr std::size_t kMostKinds = 20;
  if (reported_.size() > kMostKinds || !reported_.insert(what).second) return;
  source_.warn(at, reported_.size() > kMostKinds
                       ? "from here on, more is ignored without a warning of its own"
                       : what + " is not understood, and is ignored");
}

}  // namespace sdpn
