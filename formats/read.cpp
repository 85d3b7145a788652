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

#include "formats/foreign.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/files.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/capacities.hpp"
#include "formats/nets/servers.hpp"
#include "formats/networks/uai/question.hpp"
#include "formats/registry.hpp"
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
          "this starts with {}, like none of PNML, SLPN, BIF, XMLBIF, UAI, Hugin, DIMACS and SMT-LIB; "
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
    for (const Variable& variable : network->variables()) {
      check(variable.name);
      std::ranges::for_each(variable.states, check);
    }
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
  return node && *node < positions->offsets.size() ? positions->lines.locate(positions->offsets[*node])
                                                   : Location{positions->lines.file()};
}

Document read(std::string bytes, const std::string& name, const ReadOptions& options, const Budget& budget) {
  Decoded decoded = decoded_text(decompressed(std::move(bytes), name, budget), name, options);
  Source source(std::move(decoded.text), name, options, budget);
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
  Document document = {std::move(parsed.instance), format,
                       std::make_shared<NodePositions>(NodePositions{
                           std::move(source.lines()), std::move(parsed.offsets), places,
                           std::move(parsed.formula_scale), std::move(parsed.infinite_servers)})};

  if (const auto guess =
          decoded.guessed && options.warn ? name_beyond_ascii(document.instance) : std::nullopt) {
    options.warn(document.locate(*guess),
                 fmt::format("the file is not UTF-8, and was read as Windows-1252, which gives {}; "
                             "if that is wrong, name its encoding with --charset",
                             quote(*guess)));
  }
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

Document read_file(const std::string& path, const ReadOptions& options, const Budget& budget) {
  Document document = read(read_bytes(path, budget), display_name(path), options, budget);
  if (document.format == Format::uai && path != "-")
    read_question_beside(path, std::get<BayesNet>(document.instance), options);
  return document;
}

}  // namespace sdpn
