#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/nets/pnml/labels.hpp"

// What a file says about how conflicts are decided, where the meaning of one transition's labels depends on
// those of the others: players, priorities, delays, and WoPeD's probabilities on arcs.
namespace sdpn::pnml {

class Conflicts {
 public:
  Conflicts(const Source& source, const Features& features) : source_(source), features_(features) {}

  /// In the order of the transitions.
  void add_transition(const TransitionLabels& labels, Element element);
  void add_probability(TransitionId transition, bool is_input, const Rational& probability, Element arc);

  /// Sets controls, precedences and rates, and warns of what the model cannot follow.
  void apply(Net& net) const;

 private:
  struct Noted {
    std::optional<Precedence> precedence;
    bool by_environment;
    bool has_rate;
  };
  struct Timed {
    Delay delay;
    const char* at;
  };
  using Probabilities = std::map<TransitionId, Rational>;

  void apply_players(Net& net) const;
  void apply_precedences(Net& net) const;
  void apply_probabilities(Net& net) const;
  [[nodiscard]] std::string_view operator_of(TransitionId transition) const;
  [[nodiscard]] Probabilities without_unset(const Net& net, const Probabilities& given,
                                            bool within_operator) const;
  [[nodiscard]] std::optional<TransitionId> first_with_unused_timing(const Net& net) const;

  const Source& source_;
  const Features& features_;
  std::vector<Noted> noted_;
  const char* game_suggested_at_ = nullptr;
  std::map<TransitionId, Timed> timed_;
  std::map<TransitionId, std::string_view> operators_;
  Probabilities on_inputs_;  // those that are not 1
  Probabilities on_outputs_;
};

}  // namespace sdpn::pnml
