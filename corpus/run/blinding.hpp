#pragma once

#include <string>

#include "corpus/manifest.hpp"
#include "corpus/run/launch.hpp"
#include "corpus/subject.hpp"

// A corpus's files say where they come from and what their answer is. A solver gets copies that do not.
namespace sdpn::corpus {

/// Whether a solver can tell from such a file which threshold is asked.
bool holds_threshold(Format format);

/// The rendering's files, or without one the source, less all that is no part of the question.
Handout blind_copy(const std::string& folder, const Row& row, const Rendering* rendering, Subject source,
                   const Budget& budget);

}  // namespace sdpn::corpus
