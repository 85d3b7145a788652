#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/diagram_files.hpp>

#include "formats/foreign.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/capacities.hpp"
#include "formats/nets/servers.hpp"
#include "formats/networks/uai/question.hpp"
#include "formats/registry.hpp"
#include "libsdpn/analysis/information.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

Format choose_format(const Source& source, const std::string& name) {
  const std::string_view content = trimmed(source.text());
  if (content.empty()) source.fail(source.text().data(), "the input is empty");
  if (source.options().format) return *source.options().format;
  if (const auto refusal = refusal_by_content(first_content(content))) source.fail(content.data(), *refusal);
  if (const std::optional<Format> detected = detect_format(source.text())) return *detected;
  if (const auto refusal = refusal_by_extension(name)) source.fail(content.data(), *refusal);
  if (const std::vector<Format> named = formats_of_path(name); named.size() == 1) return named.front();
  source.fail(
      content.data(),
      fmt::format(
          "this starts with {}, like none of PNML, SLPN, BIF, XMLBIF, XDSL, UAI, Hugin, DIMACS and SMT-LIB; "
          "if it is one of them, name it with --from",
          quote(content.substr(0, std::min<std::size_t>(content.find('\n'), 40)))));
}

// In DIMACS a directive with such spaces, as text from a web page has them, would pass for a plain comment.
// Each becomes two blanks, which keeps all positions.
bool blank_out_no_break_spaces(std::string& text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  const std::size_t first = text.find(kNoBreakSpace);
  for (std::size_t at = first; at != std::string::npos; at = text.find(kNoBreakSpace, at))
    text.replace(at, kNoBreakSpace.size(), kNoBreakSpace.size(), ' ');
  return first != std::string::npos;
}

// A binary format fails before its content can be looked at.
Decoded decoded_text(std::string bytes, const std::string& name, const ReadOptions& options) {
  try {
    return decode(std::move(bytes), name, options.charset);
  } catch (const InputError&) {
    if (const auto refusal = refusal_by_extension(name)) throw InputError(*refusal, {name});
    throw;
  }
}

std::optional<std::string> name_beyond_ascii(const std::vector<Variable>& variables) {
  const auto is_foreign = [](const std::string& name) { return !std::ranges::all_of(name, is_ascii); };
  for (const Variable& variable : variables) {
    if (is_foreign(variable.name)) return variable.name;
    if (const auto state = std::ranges::find_if(variable.states, is_foreign); state != variable.states.end())
      return *state;
  }
  return std::nullopt;
}

// Old files often have such bytes in comments, where the code page makes no difference.
std::optional<std::string> name_beyond_ascii(const Instance& instance) {
  std::optional<std::string> found;
  const auto check = [&](std::string_view name) {
    if (!found && !std::ranges::all_of(name, is_ascii)) found = name;
  };
  if (const auto* net = std::get_if<Net>(&instance)) {
    for (PlaceId place = 0; place < net->place_count(); ++place) check(net->place_id(place));
    for (TransitionId transition = 0; transition < net->transition_count(); ++transition)
      check(net->transition_id(transition));
    for (const NodeLook& look : net->look().places) check(look.label);
    for (const NodeLook& look : net->look().transitions) check(look.label);
  } else if (const auto* network = std::get_if<BayesNet>(&instance)) {
    return name_beyond_ascii(network->variables());
  }
  return found;
}

void warn_of_zero_rates(const Net& net, const Document& document, const WarningHandler& warn) {
  std::vector<std::string> idle;
  std::string_view first;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (!net.rate(transition).is_zero()) continue;
    if (idle.empty()) first = net.transition_id(transition);
    idle.push_back(quote(net.transition_id(transition)));
  }
  if (!idle.empty() && warn)
    warn(document.locate(first), "a transition of weight 0 never fires: " + abridged_list(idle));
}

template <class AnyKindOfDocument>
void warn_of_guess(const std::optional<std::string>& name, const AnyKindOfDocument& document,
                   const WarningHandler& warn) {
  if (!name || !warn) return;
  warn(document.locate(*name),
       fmt::format("the file is not UTF-8, and was read as Windows-1252, which gives {}; "
                   "if that is wrong, name its encoding with --charset",
                   quote(*name)));
}

// GeNIe's decisions forget nothing, whatever arcs the file has. A UAI file's reader has settled the matter.
void settle_memory(DiagramDocument& document, const ReadOptions& options) {
  Diagram& diagram = document.diagram;
  if (options.no_forgetting && document.format != Format::uai) {
    try {
      diagram = with_no_forgetting(diagram);
    } catch (const InputError& error) {
      throw InputError(error.what(), document.locate(error.subject()));
    }
  }
  const auto arc =
      document.format == Format::xdsl && options.warn ? something_forgotten(diagram) : std::nullopt;
  if (!arc) return;
  const std::string& decision = diagram.node(arc->second).name;
  options.warn(
      document.locate(decision),
      fmt::format("each decision is taken to see only its parents, so {} does not see {}; GeNIe lets a "
                  "decision remember the earlier ones and all that they saw, and so does --no-forgetting",
                  quote(decision), quote(diagram.node(arc->first).name)));
}

// `path` is empty unless the files beside it may be opened.
AnyDocument read_from(std::string bytes, const std::string& name, const std::string& path,
                      const ReadOptions& options, const Budget& budget) {
  Decoded decoded = decoded_text(decompressed(std::move(bytes), name, budget), name, options);
  Source source(std::move(decoded.text), name, options, budget);
  source.set_path(path);
  Format format = choose_format(source, name);
  const bool is_dimacs = format == Format::dimacs || format == Format::sdimacs || format == Format::wmc;
  if (is_dimacs && blank_out_no_break_spaces(source.buffer())) format = choose_format(source, name);
  if (row_of(format).read == nullptr)
    source.fail(source.text().data(), fmt::format("the {} format is written, but not read", name_of(format)));
  if (options.as_factors && format != Format::uai)
    source.fail(source.text().data(),
                fmt::format("--as-factors is for UAI files, and this is {}", name_of(format)));
  Parsed parsed = row_of(format).read(source);
  const auto* parsed_net = std::get_if<Net>(&parsed.instance);
  const std::size_t places = parsed_net != nullptr ? parsed_net->place_count() : 0;
  const auto positions = std::make_shared<NodePositions>(
      NodePositions{std::move(source.lines()), std::move(parsed.offsets), places,
                    std::move(parsed.formula_scale), std::move(parsed.infinite_servers)});
  if (parsed.diagram) {
    DiagramDocument document = {*std::move(parsed.diagram), format, positions};
    if (decoded.guessed) warn_of_guess(name_beyond_ascii(document.diagram.nodes()), document, options.warn);
    settle_memory(document, options);
    return document;
  }
  if (options.no_forgetting) {
    throw InputError(fmt::format("--no-forgetting is for an influence diagram, and this is {}",
                                 noun_of(problem_of(parsed.instance))),
                     {name});
  }
  Document document = {std::move(parsed.instance), format, positions};
  if (decoded.guessed) warn_of_guess(name_beyond_ascii(document.instance), document, options.warn);
  if (const auto* net = std::get_if<Net>(&document.instance)) {
    warn_of_zero_rates(*net, document, options.warn);
    try {
      require_idle_capacities(*net, budget);
      require_idle_servers(*net, document.positions->infinite_servers, PolicyKind::constant, budget);
      if (!options.ignore_priorities) require_no_priorities(*net, PolicyKind::constant, budget);
    } catch (const InputError& error) {
      throw InputError(error.what(), document.locate(error.subject()));
    }
  }
  return document;
}

Document without_diagrams(AnyDocument any) {
  if (auto* document = std::get_if<Document>(&any)) return std::move(*document);
  throw InputError("this is an influence diagram, which is not supported here; bn2pnml makes a net of it",
                   std::get<DiagramDocument>(any).locate({}));
}

Location location_of(const NodePositions& positions, std::optional<std::size_t> node) {
  return node && *node < positions.offsets.size() ? positions.lines.locate(positions.offsets[*node])
                                                  : Location{positions.lines.file()};
}

}  // namespace

Location Document::locate(std::string_view name) const {
  if (!positions) return {};
  std::optional<std::size_t> node;
  if (const auto* net = std::get_if<Net>(&instance)) {
    if (const auto transition = net->find_transition(name)) node = positions->places + *transition;
    if (const auto place = net->find_place(name); place && *place < positions->places) node = *place;
  } else if (const auto* network = std::get_if<BayesNet>(&instance)) {
    node = network->find_variable(name);
  }
  return location_of(*positions, node);
}

Location DiagramDocument::locate(std::string_view name) const {
  return positions ? location_of(*positions, diagram.find_node(name)) : Location();
}

AnyDocument read_any(std::string bytes, const std::string& name, const ReadOptions& options,
                     const Budget& budget) {
  return read_from(std::move(bytes), name, {}, options, budget);
}

AnyDocument read_any_file(const std::string& path, const ReadOptions& options, const Budget& budget) {
  AnyDocument any =
      read_from(read_bytes(path, budget), display_name(path), path == "-" ? "" : path, options, budget);
  auto* document = std::get_if<Document>(&any);
  if (document != nullptr && document->format == Format::uai && path != "-")
    read_question_beside(path, std::get<BayesNet>(document->instance), options);
  return any;
}

Document read(std::string bytes, const std::string& name, const ReadOptions& options, const Budget& budget) {
  return without_diagrams(read_any(std::move(bytes), name, options, budget));
}

Document read_file(const std::string& path, const ReadOptions& options, const Budget& budget) {
  return without_diagrams(read_any_file(path, options, budget));
}

}  // namespace sdpn
