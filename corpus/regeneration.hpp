#pragma once

#include <optional>

#include "corpus/manifest.hpp"
#include "corpus/spec.hpp"
#include "corpus/subject.hpp"

// Ties a question's source to its recipe, since a construction's answer is only about what that makes.
namespace sdpn::corpus {

/// The question's instance made anew, if its construction tells the answer. Throws InputError unless the
/// source is that instance, with its choices in the same order, and the manifest has that answer.
std::optional<Generated> regenerate(const Spec& spec, const Row& row, Subject source, const Budget& budget);

/// Whether an engine evaluates a witness at once, so that it can confirm a closed form.
bool is_narrow(const Instance& instance, const Budget& budget);

}  // namespace sdpn::corpus
