#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/families/family.hpp"
#include "formats/questions/question.hpp"

// A corpus's spec: which instances to build, in which formats, within which limits.
namespace sdpn::corpus {

/// The version of specs, manifests and results that this release writes, and the latest that it reads.
inline constexpr std::uint64_t kCorpusVersion = 1;

/// What a spec's `options` say of the reductions. The members are those of ReduceOptions.
struct StepChoices {
  std::optional<Encoding> encoding = std::nullopt;
  bool integer_policy = false;
  bool cascade = true;
  bool three_literals = false;
};

/// One instance of a corpus: a recipe, or a user's file.
struct Entry {
  std::string id;     ///< safe as a file name
  std::string group;  ///< the user's name for its ladder
  std::optional<Recipe> recipe;
  std::string file;  ///< as the spec gives it
  Question question;
  std::vector<Format> formats;
  bool as_factors = false;     ///< as in ReadOptions
  bool no_forgetting = false;  ///< likewise
  StepChoices steps;
  /// A family's own question is changed, so its construction no longer tells the answer.
  bool asks_another_question = false;
};

struct Spec {
  std::string name;
  /// Each threshold keeps this distance from the optimum, as a share of it.
  Rational margin = Rational(1, 100);
  bool hide_answers = false;
  bool benchexec = false;
  std::string license;
  /// For each instance.
  double timeout = 60;
  std::size_t memory_mebibytes = 4096;
  std::size_t max_size = Budget::kDefaultSize;
  std::vector<Entry> entries;

  std::string text;    ///< on one line: what tells one corpus from another
  std::string folder;  ///< that the users' files are relative to

  /// Throws InputError if there is none.
  [[nodiscard]] const Entry& entry(const std::string& id) const;
};

enum class UserFiles : std::uint8_t { must_exist, not_needed };
/// Throws InputError, naming the key.
Spec read_spec(const std::string& path, UserFiles user_files);

/// The name with each character that is not safe in a file name replaced.
std::string as_file_name(std::string_view name);

/// The instances or questions whose position leaves the remainder index - 1.
struct Shard {
  std::uint32_t index = 1;
  std::uint32_t count = 1;

  [[nodiscard]] bool has(std::size_t position) const { return position % count == index - 1; }
};

}  // namespace sdpn::corpus
