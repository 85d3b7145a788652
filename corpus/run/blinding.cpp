#include "corpus/run/blinding.hpp"

#include <algorithm>
#include <string_view>

#include "corpus/build/rendering.hpp"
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

}  // namespace

// Where it stands only in a comment, the solvers do not read it.
bool holds_threshold(Format format) {
  return format != Format::uai && format != Format::sdimacs && format != Format::wmc && format != Format::lp;
}

Handout blind_copy(const std::string& folder, const Row& row, const Rendering* rendering,
                   const Instance& source, const Budget& budget) {
  const Format format = rendering != nullptr ? rendering->format : own_format(source);
  const std::string path = path_in(folder, rendering != nullptr ? rendering->path : row.source);
  Handout handout = {format, {read_bytes(path, budget)}, !first_witness(source).empty()};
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
