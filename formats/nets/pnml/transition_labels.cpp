// Transitions are where the dialects differ most: each has its own way to give a rate, a priority and a
// delay. All of them end in one TransitionLabels, and conflicts.hpp judges what they mean together.
#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "formats/io/escape.hpp"
#include "formats/nets/pnml/labels.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {
namespace {

constexpr std::string_view kRate = "a rate, which cannot be an expression";

bool is_trivial_guard(std::string_view guard) { return guard.empty() || equal_ignoring_case(guard, "true"); }

// TINA's [0, infinity) lets a transition fire at any time.
bool is_any_time(Element delay) {
  const Element from = delay.child("interval").first_child();
  return from.text() == "0" && from.next_sibling().text() == "infty";
}

class TransitionReader {
 public:
  TransitionReader(const Values& values, Element element)
      : values_(values), audit_(values.audit()), source_(audit_.source()), element_(element) {}

  TransitionLabels read() && {
    element_.for_each_attribute(
        [&](std::string_view name, std::string_view value) { attribute(name, value); });
    if (has_tapaal_timing_) read_tapaal_timing();
    const bool has_text = element_.for_each_child(
        [&](Element child) { child.is("toolspecific") ? read_block(child) : read_label(child); });
    require_id(source_, element_, labels_);
    if (has_text) audit_.report_text(element_);
    // PIPE keeps a copy of a named rate's value, which may be stale.
    if (named_rate_) {
      labels_.rate = std::move(named_rate_);
    } else if (const std::string text = pipe_rate_ ? values_.text(pipe_rate_) : ""; !text.empty()) {
      set_rate(values_.number(text, kRate, pipe_rate_), pipe_rate_);
    }
    if (exact_rate_) prefer_exact_rate();
    return std::move(labels_);
  }

 private:
  Precedence& precedence() {
    return labels_.precedence ? *labels_.precedence : labels_.precedence.emplace(Precedence{1, false});
  }

  void set_rate(Rational rate, Element where) {
    values_.set_once<Rational>(labels_.rate, std::move(rate), "the rate", where);
  }

  void attribute(std::string_view name, std::string_view value) {
    if (equal_ignoring_case(name, "id")) {
      labels_.file_id = value;
    } else if (equal_ignoring_case(name, "guard")) {
      if (!is_trivial_guard(value)) refuse(source_, element_, "guards");
    } else if (value.empty()) {
      return;
    } else if (equal_ignoring_case(name, "player")) {
      // TAPAAL writes player="0" on the transitions of every net.
      labels_.by_environment = labels_.suggests_game = boolean_of(source_, value, element_);
    } else if (equal_ignoring_case(name, "invisible")) {
      labels_.look.invisible = boolean_of(source_, value, element_);
    } else if (equal_ignoring_case(name, "priority")) {
      precedence().priority = values_.priority(value, element_);
    } else if (equal_ignoring_case(name, "infiniteServer")) {
      labels_.is_infinite_server = boolean_of(source_, value, element_);
    } else if (is_one_of(name, {"distribution", "rate", "weight", "urgent"})) {
      has_tapaal_timing_ = true;
    } else if (!equal_ignoring_case(name, "firingMode") && !is_parameter(name)) {  // it picks tokens by age
      read_node_attribute(values_, element_, name, value, labels_);
    }
  }

  [[nodiscard]] bool is_parameter(std::string_view name) const {
    return is_one_of(name, {"value", "a", "b", "c", "p", "mean", "stddev", "shape", "scale", "logMean",
                            "logStddev", "distributionName"}) &&
           !element_.attribute("distribution").empty();
  }

  // Transitions race with their delays, and weights decide between those that end together. So an exponential
  // delay has a rate and no use for its weight, and any other has only its weight.
  void read_tapaal_timing() {
    const std::string_view law = element_.attribute("distribution");
    const std::string_view rate = element_.attribute("rate");
    const std::string_view weight = element_.attribute("weight");
    const std::string_view urgent = element_.attribute("urgent");
    Delay delay;
    if (!urgent.empty() && boolean_of(source_, urgent, element_)) {
      delay.law = Delay::Law::constant;
    } else if (equal_ignoring_case(law, "exponential") || (law.empty() && !rate.empty())) {
      delay.law = Delay::Law::exponential;
    } else if (law.empty() || equal_ignoring_case(law, "constant")) {
      const std::string_view value = element_.attribute("value");
      delay = {Delay::Law::constant,
               value.empty() ? Rational(1) : values_.number(value, "a delay", element_)};
    }
    precedence().timed = delay != Delay{Delay::Law::constant, 0};
    if (delay.law == Delay::Law::exponential) {
      set_rate(values_.number(rate, kRate, element_), element_);
    } else if (is_one_of(weight, {"inf", "infinity", "\u221E"})) {
      precedence().priority = INT32_MAX;
    } else if (!weight.empty()) {
      set_rate(values_.number(weight, "a weight", element_), element_);
    }
    labels_.delay = std::move(delay);
  }

  void read_label(Element child) {
    if (child.is("rate")) {
      if (pipe_rate_) source_.fail(child.at(), "this transition has a second rate");
      pipe_rate_ = child;
    } else if (child.is("timed")) {
      precedence().timed = values_.boolean(child);
    } else if (child.is("priority")) {
      precedence().priority = values_.priority(values_.text(child), child);
    } else if (child.is("infiniteServer")) {
      labels_.is_infinite_server = values_.boolean(child);
    } else if (child.is("delay")) {
      if (!is_any_time(child)) labels_.delay = Delay{};
    } else if (child.is("player")) {
      labels_.by_environment = values_.boolean(child);
      labels_.suggests_game = true;
    } else if (child.is("guard") || child.is("condition")) {
      check_guard(child);
    } else if (!is_one_of(child.name(), {"orientation", "readVariable", "writeVariable"})) {
      read_node_child(values_, child, labels_);
    }
  }

  void check_guard(Element guard) const {
    bool is_trivial = is_trivial_guard(guard.text()) && is_trivial_guard(guard.attribute("value"));
    audit_.allow_attributes(guard, {"value"});
    guard.for_each_child([&](Element part) {
      const bool is_text = is_one_of(part.name(), {"text", "value", "expression"}) && !part.first_child();
      is_trivial = is_trivial && (part.is("graphics") || (is_text && is_trivial_guard(part.text())));
    });
    if (!is_trivial) refuse(source_, guard, "guards");
  }

  void read_block(Element block) {
    const std::string_view tool = block.attribute("tool");
    const bool is_stochastic = equal_ignoring_case(tool, "StochasticPetriNet");
    if (is_stochastic || is_ours(source_, block)) {
      labels_.has_own_block = labels_.has_own_block || !is_stochastic;
      audit_.allow_attributes(block, {"tool", "version"});
      if (block.for_each_child([&](Element own) { is_stochastic ? read_stochastic(own) : read_ours(own); }))
        audit_.refuse_text(block);
    } else if (equal_ignoring_case(tool, "WoPeD")) {
      block.for_each_child([&](Element own) { read_woped(own); });
    } else if (const std::string_view name = block.attribute("rateDefinition"); !name.empty()) {
      named_rate_ = values_.number(name, kRate, block);
    } else if (has(block.attribute("activity"), "$invisible$")) {
      labels_.look.invisible = true;
    } else {
      pass_over(audit_, block);
    }
  }

  void read_ours(Element own) {
    if (own.is("rate")) {
      values_.set_once<Rational>(exact_rate_, source_.number(audit_.leaf_text(own), "a rate", own.at()),
                                 "the rate", own);
    } else if (own.is("controllable")) {
      const std::string text = audit_.leaf_text(own);
      labels_.controllable = text.empty() || boolean_of(source_, text, own);
    } else if (own.is("id")) {
      values_.set_once<std::string>(labels_.original_id, percent_unescaped(audit_.leaf_text(own)), "the id",
                                    own);
    } else {
      refuse_own_element(source_, own, "'rate', 'controllable' and 'id'");
    }
  }

  void read_stochastic(Element property) {
    if (!property.is("property")) audit_.refuse_element(property);
    const std::string_view key = property.attribute("key");
    const std::string text = audit_.leaf_text(property, {"key"});
    if (text.empty()) return;
    if (equal_ignoring_case(key, "weight")) {
      set_rate(source_.number(text, "a weight", property.at()), property);
    } else if (equal_ignoring_case(key, "priority")) {
      precedence().priority = values_.priority(text, property);
    } else if (equal_ignoring_case(key, "distributionType")) {
      precedence().timed = !equal_ignoring_case(text, "IMMEDIATE");
      if (precedence().timed) labels_.delay = Delay{};
    } else if (equal_ignoring_case(key, "invisible")) {
      labels_.look.invisible = boolean_of(source_, text, property) || labels_.look.invisible;
    } else if (!is_one_of(key, {"distributionParameters", "trainingData"})) {
      source_.fail(property.at(), fmt::format("the property {} is not understood, and could change the "
                                              "rate; correct or remove it",
                                              quote(key)));
    }
  }

  // WoPeD's times, triggers and resources serve its capacity planning, and decide no conflict.
  void read_woped(Element own) {
    if (own.is("operator")) {
      labels_.woped_operator = own.attribute("id");
    } else if (!is_one_of(own.name(), {"subprocess", "time", "timeUnit", "trigger", "transitionResource",
                                       "orientation"})) {
      audit_.report_element(own);
    }
  }

  // We write a rounded copy for other tools, and one of the two may have been edited since.
  void prefer_exact_rate() {
    const Rational& exact = *exact_rate_;
    if (labels_.rate && *labels_.rate != exact && (*labels_.rate - exact).abs() * 1'000'000 > exact.abs()) {
      source_.warn(element_.at(),
                   fmt::format("{} has the sdpn rate {}, which is used, and the weight {}",
                               quote(labels_.file_id), abridged(exact), abridged(*labels_.rate)));
    }
    labels_.rate = std::move(exact_rate_);
  }

  const Values& values_;
  Audit& audit_;
  const Source& source_;
  Element element_;
  TransitionLabels labels_;
  bool has_tapaal_timing_ = false;
  Element pipe_rate_;
  std::optional<Rational> named_rate_;
  std::optional<Rational> exact_rate_;
};

}  // namespace

TransitionLabels read_transition(Values& values, Element element) {
  return TransitionReader(values, element).read();
}

}  // namespace sdpn::pnml
