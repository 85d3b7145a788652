// GeNIe's XDSL. The model is in <nodes>, and <extensions> adds labels and a layout. Nodes are declared first
// and their tables read second, since the weights of a later <mau> node scale the earlier utilities.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/xml/audit.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/networks/xdsl/noisy_max.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace bayes {
namespace {

using xml::Element;
using Looks = std::map<std::string, std::vector<Property>, std::less<>>;

// A position is the node's left, top, right and bottom edge, and ours is its centre.
void add_look(Element node, Looks& looks) {
  constexpr std::int32_t kFarthest = 1 << 30;
  const std::string_view id = node.attribute("id");
  std::vector<Property>& properties = looks[std::string(id)];
  if (const std::string label = node.child("name").text(); !label.empty() && label != id)
    properties.push_back({"label = " + label, node.at()});
  const std::string text = node.child("position").text();
  std::string_view words = text;
  std::vector<std::int64_t> edges;
  while (const auto edge = parse_as<std::int32_t>(take_word(words)))
    edges.push_back(std::clamp(*edge, -kFarthest, kFarthest));
  if (edges.size() == 4)
    properties.push_back(
        {fmt::format("position = ({}, {})", (edges[0] + edges[2]) / 2, (edges[1] + edges[3]) / 2),
         node.at()});
}

Looks looks_in(Element extensions) {
  Looks looks;
  for (std::vector<Element> pending = {extensions}; !pending.empty();) {
    const Element parent = pending.back();
    pending.pop_back();
    parent.for_each_child([&](Element child) {
      if (child.is("genie") || child.is("submodel")) pending.push_back(child);
      if (child.is("node")) add_look(child, looks);
    });
  }
  return looks;
}

class XdslReader {
 public:
  explicit XdslReader(const Source& source) : source_(source), audit_(source), builder_(source) {}

  Parsed read(Element root) && {
    const Element nodes = root.child("nodes");
    if (!root.is("smile") || !nodes) source_.fail(root.at(), "expected a 'smile' element with 'nodes' in it");
    audit_.report_all_but(root, {"version", "id", "numsamples", "discsamples"});
    builder_.name_network(std::string(root.attribute("id")));
    root.for_each_child([&](Element child) { read_part(child, nodes); });
    audit_.report_all_but(nodes, {});
    nodes.for_each_child([&](Element node) { declare(node); });
    weigh_utilities();
    for (VariableId id = 0; id < elements_.size(); ++id) read_table(id);
    return std::move(builder_).finish(RowSums::near_one);
  }

 private:
  // A <utility> or a <mau>, which is a weighted sum of earlier ones. What no <mau> adds up counts once.
  struct Summand {
    std::vector<std::pair<std::uint32_t, Rational>> parts = {};
    std::optional<Rational> weight = std::nullopt;
  };

  // Cases are saved sets of evidence, and the costs of observations serve GeNIe's diagnosis.
  void read_part(Element part, Element nodes) {
    if (part.is("nodes") && part.at() != nodes.at())
      source_.fail(part.at(), "the file has a second list of nodes");
    if (part.is("dynamic")) refuse_dynamic(part, "this network is dynamic");
    if (part.is("extensions")) {
      looks_.merge(looks_in(part));
    } else if (part.is("properties")) {
      audit_.allow_only(part, {}, {"property"});
      part.for_each_child([&](Element child) { builder_.add_network_property(property(child)); });
    } else if (!is_one_of(part.name(), {"nodes", "cases", "observationcost"})) {
      audit_.report_element(part);
    }
  }

  [[noreturn]] void refuse_dynamic(Element element, const std::string& fact) const {
    source_.fail(element.at(),
                 fact + ", and dynamic nodes are not supported; let GeNIe unroll the network, and save that");
  }

  [[nodiscard]] Property property(Element element) const {
    return {fmt::format("{} = {}", element.attribute("id"), audit_.leaf_text(element, {"id"})), element.at()};
  }

  // The child that holds the numbers of each type of node.
  [[nodiscard]] std::string_view content_of(Element node, std::string_view id) const {
    if (node.is("cpt")) return "probabilities";
    if (node.is("deterministic")) return "resultingstates";
    if (node.is("noisymax")) return "parameters";
    if (node.is("utility")) return "utilities";
    if (node.is("mau") && !node.child("expression")) return "weights";
    if (node.is("decision")) return {};
    const std::string_view fault =
        node.is("equation") ? "is an equation node, and those are not supported; let GeNIe discretise it"
        : node.is("maux") || node.is("mau") ? "is a utility expression (maux), and only weighted sums (mau) "
                                              "are supported; write it as a table or as such a sum"
                                            : "";
    source_.fail(node.at(), fault.empty() ? fmt::format("{} is a {} node, and those are not supported; let "
                                                        "GeNIe change its type to a general chance node",
                                                        quote(id), quote(node.name()))
                                          : fmt::format("{} {}", quote(id), fault));
  }

  void declare(Element node) {
    const Mention name = {std::string(node.attribute("id")), node.at()};
    const std::string_view content = content_of(node, name.name);
    if (!node.attribute("dynamic").empty()) refuse_dynamic(node, quote(name.name) + " is a dynamic node");
    audit_.report_all_but(node, {"id", "dynamic", "target", "diagtype", "ranked", "mandatory"});
    std::vector<std::string> states;
    std::vector<Property> properties = std::move(looks_[name.name]);
    node.for_each_child([&](Element child) {
      if (child.is("state")) {
        audit_.report_all_but(child, {"id", "label", "fault", "default"});
        states.push_back(child.attribute("id").empty() ? std::to_string(states.size())
                                                       : std::string(child.attribute("id")));
      } else if (child.is("property")) {
        properties.push_back(property(child));
      } else if (child.is("parents") || child.is(content) || (child.is("strengths") && node.is("noisymax"))) {
        if (child.at() != node.child(child.name()).at())
          source_.fail(child.at(), fmt::format("{} has a second {}", quote(name.name), quote(child.name())));
      } else if (is_one_of(child.name(), {"probabilities", "resultingstates", "parameters", "utilities",
                                          "weights", "strengths"})) {
        audit_.refuse_element(child);
      } else if (!is_one_of(child.name(),
                            {"intervals", "pointvalues"})) {  // numbers behind states count only in equations
        audit_.report_element(child);
      }
    });
    if (summand_names_.find(name.name) || builder_.knows(name.name))
      source_.fail(node.at(), fmt::format("variable {} is declared twice", quote(name.name)));
    if (node.is("mau") || node.is("utility")) add_summand(node, name);
    if (node.is("mau")) return;
    builder_.declare(name, std::move(states), properties,
                     node.is("decision")  ? NodeKind::decision
                     : node.is("utility") ? NodeKind::utility
                                          : NodeKind::chance);
    elements_.push_back(node);
  }

  // None if the node has no such child.
  [[nodiscard]] std::vector<std::string_view> words_of(Element node, std::string_view child) const {
    std::vector<std::string_view> words;
    if (const Element list = node.child(child)) {
      audit_.require_leaf(list);
      list.for_each_piece([&](std::string_view text) {
        for (std::string_view word = take_word(text); !word.empty(); word = take_word(text))
          words.push_back(word);
      });
    }
    return words;
  }

  [[nodiscard]] std::vector<Rational> numbers_of(Element node, std::string_view child,
                                                 std::string_view what) const {
    std::vector<Rational> numbers;
    for (const std::string_view word : words_of(node, child)) numbers.push_back(source_.number(word, what));
    return numbers;
  }

  void require_count(Element node, std::size_t found, std::size_t needed, std::string_view noun) const {
    if (found != needed)
      source_.fail(node.at(), fmt::format("{} needs {}, and has {}", quote(node.attribute("id")),
                                          counted(needed, noun), found));
  }

  void add_summand(Element node, const Mention& name) {
    Summand summand;
    if (node.is("mau")) {
      const std::vector<std::string_view> parents = words_of(node, "parents");
      const std::vector<Rational> weights = numbers_of(node, "weights", "a weight");
      require_count(node, weights.size(), parents.size(), "weight");
      for (std::size_t i = 0; i < parents.size(); ++i) {
        const std::optional<std::uint32_t> part = summand_names_.find(parents[i]);
        if (!part)
          source_.fail(node.at(), fmt::format("{} adds up {}, which is no utility that stands before it",
                                              quote(name.name), quote(parents[i])));
        summand.parts.emplace_back(*part, weights[i]);
      }
    }
    summand_names_.intern(name.name);
    summands_.push_back(std::move(summand));
  }

  void weigh_utilities() {
    for (auto sum = summands_.rbegin(); sum != summands_.rend(); ++sum) {
      source_.budget().check();
      if (!sum->weight) sum->weight = 1;
      for (const auto& [part, weight] : sum->parts)
        summands_[part].weight = summands_[part].weight.value_or(0) + weight * *sum->weight;
    }
  }

  void read_table(VariableId id) {
    const Element node = elements_[id];
    std::vector<VariableId> parents;
    for (const std::string_view parent : words_of(node, "parents")) {
      if (summand_names_.find(parent))
        source_.fail(node.at(), fmt::format("{} has the utility {} as a parent", quote(node.attribute("id")),
                                            quote(parent)));
      parents.push_back(builder_.require({std::string(parent), node.child("parents").at()}));
    }
    builder_.open_table(id, std::move(parents), node.at());
    if (node.is("decision")) return;
    builder_.set_entries(entries_of(node, builder_.variable(id)), EntryOrder::child_fastest, node.at());
    builder_.close_table();
  }

  std::vector<Rational> entries_of(Element node, const Variable& variable) {
    if (node.is("cpt")) return numbers_of(node, "probabilities", "a probability");
    if (node.is("deterministic")) return deterministic_entries(node, variable);
    if (node.is("noisymax")) return noisy_max_entries(node, variable);
    std::vector<Rational> utilities = numbers_of(node, "utilities", "a utility");
    const Rational& weight = summands_[summand_names_.find(variable.name).value()].weight.value();
    for (Rational& utility : utilities) utility *= weight;
    return utilities;
  }

  // A short file can ask for huge tables.
  void require_room(double entries, const Variable& variable, std::string_view type) {
    unwritten_entries_ += entries;
    source_.budget().require_size(
        unwritten_entries_,
        fmt::format("the table entries, with those of the {} node {},", type, quote(variable.name)),
        "give the node fewer parents, by putting nodes between");
    source_.budget().require_bytes(2 * entries * sizeof(Rational), "the table of " + quote(variable.name));
  }

  std::vector<Rational> deterministic_entries(Element node, const Variable& variable) {
    const std::vector<std::string_view> results = words_of(node, "resultingstates");
    const std::size_t width = variable.states.size();
    require_room(static_cast<double>(results.size() * width), variable, "deterministic");
    std::vector<Rational> entries(results.size() * width);
    for (std::size_t row = 0; row < results.size(); ++row) {
      const StateId state = position_of(variable.states, results[row]);
      if (state == width)
        source_.fail(node.at(), fmt::format("variable {} has no state {}; it has {}", quote(variable.name),
                                            quote(results[row]), abridged_list(variable.states)));
      entries[row * width + state] = 1;
    }
    return entries;
  }

  // The parameters have one row for each state of each parent, in the order of the strengths, and then the
  // leak's.
  std::vector<Rational> noisy_max_entries(Element node, const Variable& variable) {
    const std::vector<Rational> parameters = numbers_of(node, "parameters", "a probability");
    const std::vector<std::string_view> strengths = words_of(node, "strengths");
    NoisyMax noisy = {variable.states.size(), {}, {}};
    std::size_t rows = 0;
    auto entries = static_cast<double>(noisy.states);
    for (const VariableId parent : variable.parents) {
      rows += builder_.variable(parent).states.size();
      entries *= static_cast<double>(builder_.variable(parent).states.size());
    }
    require_count(node, strengths.size(), rows, "strength");
    require_count(node, parameters.size(), (rows + 1) * noisy.states, "parameter");
    if (std::ranges::any_of(parameters, [](const Rational& parameter) { return parameter.sign() < 0; }))
      source_.fail(node.at(), fmt::format("{} has a negative parameter", quote(variable.name)));
    require_room(entries, variable, "noisy-max");

    std::size_t row = 0;
    for (const VariableId parent : variable.parents) {
      auto& draws = noisy.draws.emplace_back(builder_.variable(parent).states.size());
      for (const std::size_t end = row + draws.size(); row < end; ++row) {
        auto& draw = draws[source_.count(strengths[row], "the number of a parent's state", draws.size() - 1)];
        if (!draw.empty())
          source_.fail(node.at(), fmt::format("the strengths of {} list a state of {} twice",
                                              quote(variable.name), quote(builder_.variable(parent).name)));
        draw = std::span(parameters).subspan(row * noisy.states, noisy.states);
      }
    }
    noisy.leak = std::span(parameters).last(noisy.states);
    return table_of(noisy, source_.budget());
  }

  const Source& source_;
  xml::Audit audit_;
  NetworkBuilder builder_;
  Looks looks_;
  std::vector<Element> elements_;  // per variable
  Names summand_names_;
  std::vector<Summand> summands_;
  double unwritten_entries_ = 0;
};

}  // namespace
}  // namespace bayes

Parsed read_xdsl(Source& source) {
  pugi::xml_document document;
  return bayes::XdslReader(source).read(xml::Element(xml::parse(source, document)));
}

}  // namespace sdpn
