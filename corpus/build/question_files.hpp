#pragma once

#include <optional>
#include <string>

#include "corpus/spec.hpp"
#include "corpus/subject.hpp"
#include "formats/io/json.hpp"

// Writes one question of an instance in each of its formats.
namespace sdpn::corpus {

struct Asked {
  std::string name;
  Subject source;  ///< with its threshold
  std::optional<Rational> optimum;
};

/// What the manifest says of the files.
struct QuestionFiles {
  std::string source;
  Json::Members files;
  Json::Members targets;
  Json::Members skipped;
  Json::Members checksums;
};

QuestionFiles write_question_files(const Spec& spec, const Entry& entry, const std::string& corpus,
                                   const Asked& asked, const Budget& budget);

Json sizes_as_json(Subject subject);

}  // namespace sdpn::corpus
