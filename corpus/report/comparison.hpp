#pragma once

#include <set>
#include <string>
#include <vector>

// On which questions solvers can be compared.
namespace sdpn::corpus {

using QuestionSet = std::set<std::string>;

/// Given the questions of each solver: what each two of them share, and what all share; the largest first.
/// So another solver can only add to these, however few questions it ran on.
std::vector<QuestionSet> shared_sets(const std::vector<QuestionSet>& of_solvers);

}  // namespace sdpn::corpus
