#pragma once

#include <optional>
#include <string>
#include <variant>

#include <sdpn/diagram_files.hpp>

#include "formats/answers/lift.hpp"
#include "formats/io/files.hpp"
#include "formats/nets/lp/program_file.hpp"

namespace sdpn {

/// The file that a solver got, as the user names it.
class NamedTarget {
 public:
  /// `known` then points into this object.
  void read(const std::string& path, const Answer& answer, const ReadOptions& options, const Budget& budget,
            Provenance& known) {
    if (answer.kind != Answer::Kind::program) {
      known.target = std::get_if<Document>(&document_.emplace(read_any_file(path, options, budget)));
      return;
    }
    program_ = program_in(read_bytes(path, budget), display_name(path), options, budget);
    if (!program_) throw InputError("the answer is to an LP file, and this is none", {display_name(path)});
    known.program = &*program_;
  }

  /// A strategy names its decisions, so a diagram has nothing to tell but whether it is the right one.
  template <class Model>
  void require_faithful_diagram(const Model& source, const Budget& budget) const {
    const auto* target = document_ ? std::get_if<DiagramDocument>(&*document_) : nullptr;
    if (target == nullptr) return;
    if (const Verification result = verify(source, target->diagram, {.samples = 2}, budget); !result.ok())
      throw InputError("the target does not ask the source's question: " + result.counterexample->description,
                       target->locate({}));
  }

 private:
  std::optional<AnyDocument> document_;
  std::optional<ProgramFile> program_;
};

}  // namespace sdpn
