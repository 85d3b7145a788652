#include "converters/python/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <utility>

#include <sdpn/analysis.hpp>

#include "corpus/families/family.hpp"
#include "formats/drawings/drawings.hpp"
#include "formats/questions/marking.hpp"
#include "formats/questions/question.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/registry.hpp"
#include "formats/reports/sizes.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::python {
namespace {

Format first_format_of(Problem problem) {
  return std::ranges::find(all_formats(), problem, &FormatRow::problem)->format;
}

// One extension can mean several formats, of which the one for the model's problem is taken.
Format format_to_write(const Model& model, const std::optional<std::string>& path) {
  const Problem problem =
      model.diagram() != nullptr ? Problem::bayes : problem_of(model.document()->instance);
  if (!path) return model.diagram() != nullptr ? Format::xmlbif : first_format_of(problem);
  const std::vector<Format> named = formats_of_path(*path);
  if (named.empty()) throw InputError("the extension names no format, so give one with format=", {*path});
  const auto close = std::ranges::find(named, problem, [](Format format) { return problem_of(format); });
  return close != named.end() ? *close : named.front();
}

}  // namespace

std::string Model::problem() const {
  return std::string(diagram() != nullptr ? kDiagramProblem : name_of(problem_of(document()->instance)));
}

Location Model::place(const InputError& error) const {
  if (!error.location().file.empty()) return error.location();
  return std::visit([&](const auto& read) { return read.locate(error.subject()); }, content);
}

Reporting Model::reporting(Call& call) const {
  return {call.budget(), call.warning_handler(), names_final_marking ? Effort::full : Effort::slight};
}

const Document& Model::checked(Call& call, PolicyKind policy) const {
  const auto& read = std::get<Document>(content);
  const auto* net = std::get_if<Net>(&read.instance);
  if (net == nullptr) return read;
  if (const auto advice = missing_marking_advice(*net)) call.warn(place(InputError(*advice)), *advice);
  if (policy != PolicyKind::constant) {
    Document copy = read;
    ask({}, copy, policy, {}, call.budget());  // for what it refuses
  }
  if (!ignores_priorities) require_no_priorities(*net, policy, call.budget());
  return read;
}

Diagram Model::listable(Call& call) const {
  Diagram shortened = std::get<DiagramDocument>(content).diagram;
  if (const auto remark = shorten_long_rules(shortened, call.budget())) call.note(*remark);
  return shortened;
}

Model model_of(Instance instance) {
  const Format format = first_format_of(problem_of(instance));
  return {Document{std::move(instance), format, nullptr}, true};
}

Model model_of(Diagram diagram) { return {DiagramDocument{std::move(diagram), Format::xmlbif, nullptr}}; }

Format format_called(const std::string& name) {
  if (const std::optional<Format> format = format_named(name)) return *format;
  std::vector<std::string_view> names;
  for (const FormatRow& format : all_formats()) names.push_back(format.name);
  throw InputError(fmt::format("{} is no format; there are {}", quote(name), fmt::join(names, ", ")));
}

// The question can change which markings are reachable, so priorities are judged when a value is asked for.
Model read_model(Call& call, const std::string& name, const std::optional<std::string>& bytes,
                 const std::optional<std::string>& format, ReadOptions options) {
  const bool ignores_priorities = std::exchange(options.ignore_priorities, true);
  if (format) options.format = format_called(*format);
  options.warn = call.warning_handler();
  return {
      bytes ? read_any(*bytes, name, options, call.budget()) : read_any_file(name, options, call.budget()),
      ignores_priorities};
}

Model generate_model(Call& call, const std::string& family, std::uint64_t size, std::uint64_t seed,
                     const std::map<std::string, std::string>& dials) {
  corpus::Recipe recipe(corpus::family_named(family), size, seed);
  for (const auto& [dial, value] : dials) recipe.set(dial, value);
  corpus::Generated generated = recipe.generate(call.budget());
  return generated.diagram ? model_of(std::move(*generated.diagram))
                           : model_of(std::move(generated.instance));
}

Model ask_model(Call& call, const Model& model, const std::map<std::string, std::vector<std::string>>& flags,
                bool mpe, bool must_finish) {
  Question question;
  question.mpe = mpe;
  question.must_finish = must_finish;
  for (const QuestionFlag& flag : kQuestionFlags) {
    if (const auto given = flags.find(std::string(flag.name)); given != flags.end())
      question.*flag.arguments = given->second;
  }
  Model asked = model;
  asked.names_final_marking = model.names_final_marking || !question.final_marking.empty();
  if (auto* read = std::get_if<DiagramDocument>(&asked.content)) {
    ask(question, read->diagram);
  } else {
    ask(question, std::get<Document>(asked.content), PolicyKind::constant, {.warn = call.warning_handler()},
        call.budget());
  }
  return asked;
}

std::string write_model(Call& call, const Model& model, const std::optional<std::string>& path,
                        const std::optional<std::string>& format, WriteOptions options) {
  const Format chosen = format ? format_called(*format) : format_to_write(model, path);
  options.warn = call.warning_handler();
  const auto put_out = [&](const auto& content) {
    if (!path) return write(content, chosen, options, call.budget());
    write_file(content, chosen, *path, options, call.budget());
    return std::string();
  };
  if (model.diagram() != nullptr) return put_out(model.diagram()->diagram);
  // A process keeps what positional policies can do, and they see the order in which cells fire.
  const bool is_process = chosen == Format::prism || chosen == Format::drn;
  return put_out(model.checked(call, is_process ? PolicyKind::positional : PolicyKind::constant).instance);
}

std::string draw_model(Call& /*call*/, const Model& model) {
  if (model.diagram() != nullptr) return draw_diagram(model.diagram()->diagram, std::nullopt);
  const Instance& instance = model.document()->instance;
  if (const auto* net = std::get_if<Net>(&instance)) return draw_net(*net, std::nullopt);
  return draw_network(std::get<BayesNet>(instance), std::nullopt);
}

std::string model_sizes(Call& /*call*/, const Model& model) {
  return Json::object(size_members(model.diagram() != nullptr ? sizes_of(model.diagram()->diagram)
                                                              : sizes_of(model.document()->instance)))
      .text();
}

std::string network_question(Call& /*call*/, const Model& model) {
  const auto& network = std::get<BayesNet>(std::get<Document>(model.content).instance);
  Json::Members evidence;
  for (const auto& [id, state] : network.question().evidence)
    evidence.emplace_back(network.variable(id).name, network.variable(id).states[state]);
  std::vector<Json> map;
  for (const VariableId id : network.question().map) map.emplace_back(network.variable(id).name);
  return Json::object({{"evidence", Json::object(evidence)},
                       {"map", Json::array(map)},
                       {"scale", network.weighting().scale}})
      .text();
}

std::string model_nodes(Call& call, const Model& model) {
  constexpr std::array<std::string_view, 3> kKinds = {"chance", "decision", "utility"};
  const DiagramDocument* read = model.diagram();
  const std::vector<Variable>& nodes =
      read != nullptr ? read->diagram.nodes() : std::get<BayesNet>(model.document()->instance).variables();
  std::vector<Json> listed;
  for (const Variable& node : nodes) {
    call.budget().check();
    std::vector<Json> parents;
    for (const VariableId parent : node.parents) parents.emplace_back(nodes[parent].name);
    const NodeKind kind = read != nullptr ? read->diagram.kinds()[listed.size()] : NodeKind::chance;
    listed.push_back(Json::object({{"name", node.name},
                                   {"kind", kKinds.at(static_cast<std::size_t>(kind))},
                                   {"states", Json::strings(node.states)},
                                   {"parents", Json::array(parents)},
                                   {"table", Json::array({node.table.begin(), node.table.end()})}}));
  }
  return Json::object({{"nodes", Json::array(listed)}}).text();
}

}  // namespace sdpn::python
