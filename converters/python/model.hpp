#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <sdpn/diagram_files.hpp>

#include "converters/python/call.hpp"
#include "formats/reports/results.hpp"

// What the Python package holds of an instance or a diagram, and how it is made, asked and written.
namespace sdpn::python {

/// It never changes, so threads may share it.
struct Model {
  AnyDocument content;
  bool ignores_priorities = false;
  bool names_final_marking = false;

  /// Exactly one of these two is not null.
  [[nodiscard]] const Document* document() const { return std::get_if<Document>(&content); }
  [[nodiscard]] const DiagramDocument* diagram() const { return std::get_if<DiagramDocument>(&content); }

  [[nodiscard]] std::string problem() const;
  /// The error's own position, or else that of its subject in the model's file.
  [[nodiscard]] Location place(const InputError& error) const;
  [[nodiscard]] Reporting reporting(Call& call) const;

  /// The instance, for work in which a value is at stake. Refuses priorities that could change one.
  const Document& checked(Call& call, PolicyKind policy = PolicyKind::constant) const;
  /// The diagram, for work that needs a strategy; see shorten_long_rules().
  Diagram listable(Call& call) const;
};

/// For what no file was read for.
Model model_of(Instance instance);
Model model_of(Diagram diagram);

/// Throws InputError, with the names that there are.
Format format_called(const std::string& name);

/// Without the bytes, `name` is the path to read.
Model read_model(Call& call, const std::string& name, const std::optional<std::string>& bytes,
                 const std::optional<std::string>& format, ReadOptions options);
Model generate_model(Call& call, const std::string& family, std::uint64_t size, std::uint64_t seed,
                     const std::map<std::string, std::string>& dials);
/// `flags` has the arguments of each question flag, by its name.
Model ask_model(Call& call, const Model& model, const std::map<std::string, std::vector<std::string>>& flags,
                bool mpe, bool must_finish);

/// Without a path, the text is returned. The format is by default that of the path, else the model's own.
std::string write_model(Call& call, const Model& model, const std::optional<std::string>& path,
                        const std::optional<std::string>& format, WriteOptions options);
std::string draw_model(Call& call, const Model& model);

/// JSON: the named sizes.
std::string model_sizes(Call& call, const Model& model);
/// JSON: a network's `evidence`, with that of its weighting, `map` and `scale`.
std::string network_question(Call& call, const Model& model);
/// JSON: the `nodes` of a network or a diagram, each with `name`, `kind`, `states`, `parents` and `table`.
std::string model_nodes(Call& call, const Model& model);

}  // namespace sdpn::python
