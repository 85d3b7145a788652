#pragma once

#include "formats/answers/answer.hpp"
#include "formats/io/source.hpp"

namespace sdpn {

/// Ours, or Merlin's.
Answer read_json_answer(const Source& source);

}  // namespace sdpn
