#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "corpus/processes.hpp"
#include "corpus/spec.hpp"

// Builds a corpus, in parallel and in shards, and takes up an unfinished build.
namespace sdpn::corpus {

/// Something that went wrong with one instance or question.
struct Trouble {
  std::string id;
  std::string cause;
};

struct BuildSummary {
  std::size_t built = 0;
  std::size_t kept = 0;  ///< complete from an earlier run
  std::vector<Trouble> failures;
  std::vector<Trouble> warnings;  ///< from reading the users' files
};

/// Builds the shard's instances that the folder lacks. The folder must be new, empty, or of this same spec.
BuildSummary build(const Spec& spec, const std::string& folder, Shard shard, const Pool& pool);

struct MergeSummary {
  std::size_t questions = 0;
  std::size_t unknown = 0;
  std::size_t failures = 0;
};

/// Writes the manifest and the list of failures, in the spec's order. Throws InputError if an instance is
/// missing.
MergeSummary merge(const std::string& folder);

}  // namespace sdpn::corpus
