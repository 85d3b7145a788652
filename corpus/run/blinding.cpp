#include "corpus/run/blinding.hpp"

#include <algorithm>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"

namespace sdpn::corpus {
namespace {

// The other comments of a counter's file hold its task, its weights and its names.
bool is_note(std::string_view line, Format format) {
  if (format == Format::smt2) return line.starts_with(';');
  if (format == Format::dimacs) return line.starts_with('c');
  if (format == Format::lp) return line.starts_with('\\');
  return !holds_threshold(format) && line.starts_with("c sdpn_threshold");
}

// Our writers put each comment and each command on a line of its own, but for the quoted text of `:source`.
std::string without_notes(std::string_view rest, Format format) {
  std::string kept;
  bool in_quotes = false;
  while (!rest.empty()) {
    const std::string_view line = take_until(rest, '\n');
    if (format == Format::smt2 &&
        (in_quotes || (line.starts_with("(set-info ") && !line.starts_with("(set-info :smt-lib-version")))) {
      if (!line.ends_with("\")") && std::ranges::count(line, '|') % 2 == 1) in_quotes = !in_quotes;
      continue;
    }
    if (!is_note(line, format)) put(kept, line, '\n');
  }
  return kept;
}

std::vector<Variable> without_properties(std::vector<Variable> nodes) {
  for (Variable& node : nodes) node.properties.clear();
  return nodes;
}

// A title, labels and other tools' properties are free text. The nodes keep their names, which a witness
// needs.
std::string without_descriptions(Subject subject, Format format, const Budget& budget) {
  if (const Diagram* diagram = subject.diagram()) {
    Diagram bare(without_properties(diagram->nodes()), diagram->kinds());
    bare.set_threshold(diagram->threshold());
    return write(bare, format, {}, budget);
  }
  const auto& network = std::get<BayesNet>(*subject.instance());
  BayesNet bare(without_properties(network.variables()));
  bare.set_weighting(network.weighting());
  bare.set_question(network.question());
  return write(std::move(bare), format, {}, budget);
}

}  // namespace

// Where it stands only in a comment, the solvers do not read it.
bool holds_threshold(Format format) {
  return format != Format::uai && format != Format::sdimacs && format != Format::wmc && format != Format::lp;
}

Handout blind_copy(const std::string& folder, const Row& row, const Rendering* rendering, Subject source,
                   const Budget& budget) {
  const Format format = rendering != nullptr ? rendering->format : source.own_format();
  const std::string path = path_in(folder, rendering != nullptr ? rendering->path : row.source);
  Handout handout = {format, {read_bytes(path, budget)}, source.has_choices()};
  if (format == Format::bif || holds_diagrams(format)) {
    handout.files.text =
        without_descriptions(read_any(std::move(handout.files.text), path, {}, budget), format, budget);
    return handout;
  }
  // A formula's own file has its threshold in a comment, where a rendering has it in the clauses.
  if (rendering != nullptr || format != Format::dimacs)
    handout.files.text = without_notes(handout.files.text, format);
  if (format == Format::uai) {
    for (const char* suffix : {".evid", ".query"})
      handout.files.companions.emplace_back(suffix, read_bytes(path + suffix, budget));
  }
  return handout;
}

}  // namespace sdpn::corpus
