#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/detail/interner.hpp>
#include <sdpn/detail/rows.hpp>
#include <sdpn/rational.hpp>

// Stochastic decision Petri nets, and how one is built.
namespace sdpn {

using PlaceId = std::uint32_t;
using TransitionId = std::uint32_t;
using Tokens = std::uint64_t;

struct Arc {
  static constexpr std::uint32_t kNoLook = UINT32_MAX;

  PlaceId place = 0;
  std::uint32_t look = kNoLook;  ///< an index into NetLook::arcs
  Tokens weight = 1;
};

/// Paid once, when every one of the places has been marked at some time. The empty set is always paid.
struct Reward {
  std::vector<PlaceId> places;
  Rational value;

  bool operator==(const Reward&) const = default;
};

/// What the file says about a transition's priority. The model ignores it; see require_no_priorities().
struct Precedence {
  std::int64_t priority = 0;
  bool timed = false;

  bool operator==(const Precedence&) const = default;
};

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct NodeLook {
  std::string label;
  std::optional<Point> position;
  bool invisible = false;
  /// Of a place; 0 for none. The model ignores it, so the readers refuse one that can bind.
  Tokens capacity = 0;
  /// A place that a question added, to record that one of its producers has fired.
  bool is_recorder = false;

  bool operator==(const NodeLook&) const = default;
};

struct ArcLook {
  std::string id;
  std::vector<Point> bends;
};

/// The marked places in ascending order, with their tokens.
using FinalMarking = std::vector<std::pair<PlaceId, Tokens>>;

/// What a file says beyond the mathematics. A list may be shorter than the number of nodes.
struct NetLook {
  std::string id;
  std::string label;
  std::vector<NodeLook> places;
  std::vector<NodeLook> transitions;
  std::vector<ArcLook> arcs;
  /// A run finishes if it comes to rest in one of these. They change no value, but see Net::must_finish().
  std::vector<FinalMarking> final_markings = {};
};

/// A stochastic decision Petri net with its question. NetBuilder fixes the structure; setters check what
/// they are given and throw InputError.
class Net {
 public:
  [[nodiscard]] std::uint32_t place_count() const noexcept { return places_.size(); }
  [[nodiscard]] std::uint32_t transition_count() const noexcept { return transitions_.size(); }
  [[nodiscard]] std::size_t arc_count() const noexcept {
    return inputs_.items().size() + outputs_.items().size();
  }

  [[nodiscard]] std::string_view place_id(PlaceId place) const { return places_[place]; }
  [[nodiscard]] std::string_view transition_id(TransitionId transition) const {
    return transitions_[transition];
  }
  [[nodiscard]] std::optional<PlaceId> find_place(std::string_view id) const { return places_.find(id); }
  [[nodiscard]] std::optional<TransitionId> find_transition(std::string_view id) const {
    return transitions_.find(id);
  }

  /// Sorted by place, one arc a place.
  [[nodiscard]] std::span<const Arc> inputs(TransitionId transition) const { return inputs_[transition]; }
  [[nodiscard]] std::span<const Arc> outputs(TransitionId transition) const { return outputs_[transition]; }

  [[nodiscard]] Tokens tokens(PlaceId place) const { return marking_[place]; }
  /// A transition of rate 0 never fires.
  [[nodiscard]] const Rational& rate(TransitionId transition) const { return rates_[transition]; }
  [[nodiscard]] bool is_controllable(TransitionId transition) const { return controllable_[transition]; }
  /// In ascending order, which is the order of a Witness.
  [[nodiscard]] std::vector<TransitionId> controllable_transitions() const;
  [[nodiscard]] Precedence precedence(TransitionId transition) const {
    return precedences_.empty() ? Precedence{} : precedences_[transition];
  }
  /// Distinct sorted sets, none with the value 0.
  [[nodiscard]] const std::vector<Reward>& rewards() const noexcept { return rewards_; }
  [[nodiscard]] const std::optional<Rational>& threshold() const noexcept { return threshold_; }
  /// Paid each time that the transition fires. The net's value is its expected rewards less its expected
  /// costs.
  [[nodiscard]] const Rational& cost(TransitionId transition) const;
  [[nodiscard]] bool has_costs() const noexcept { return !costs_.empty(); }
  /// Whether a policy is allowed only if the run finishes with probability 1. If the look has no final
  /// marking, that is one token on the only place that nothing consumes.
  [[nodiscard]] bool must_finish() const noexcept { return must_finish_; }

  [[nodiscard]] const NetLook& look() const noexcept { return look_; }
  [[nodiscard]] const NodeLook& place_look(PlaceId place) const;
  [[nodiscard]] const NodeLook& transition_look(TransitionId transition) const;

  void set_tokens(PlaceId place, Tokens tokens);
  void set_rate(TransitionId transition, Rational rate);
  void set_controllable(TransitionId transition, bool controllable) {
    controllable_.at(transition) = controllable;
  }
  void set_precedence(TransitionId transition, Precedence precedence);
  /// Rewards on the same set add up.
  void set_rewards(std::vector<Reward> rewards);
  void set_threshold(std::optional<Rational> threshold) { threshold_ = std::move(threshold); }
  /// One for each transition, or none at all. A cost may be negative.
  void set_costs(std::vector<Rational> costs);
  void set_must_finish(bool must_finish) { must_finish_ = must_finish; }
  void set_look(NetLook look) { look_ = std::move(look); }

  /// The largest marking or arc weight; the sum of two still fits.
  static constexpr Tokens kMaxTokens = (Tokens{1} << 63U) - 1;

 private:
  friend class NetBuilder;

  detail::Names places_;
  detail::Names transitions_;
  detail::Rows<Arc> inputs_;
  detail::Rows<Arc> outputs_;
  std::vector<Tokens> marking_;
  std::vector<Rational> rates_;
  std::vector<bool> controllable_;
  std::vector<Precedence> precedences_;
  std::vector<Reward> rewards_;
  std::optional<Rational> threshold_;
  NetLook look_;
  std::vector<Rational> costs_;  // empty if all are 0
  bool must_finish_ = false;
};

/// Collects nodes and arcs, and throws InputError for what no net can have. Places and transitions share
/// one space of ids.
class NetBuilder {
 public:
  PlaceId add_place(std::string_view id, Tokens tokens = 0);
  TransitionId add_transition(std::string_view id, Rational rate = 1, bool controllable = false);
  /// The weights of parallel arcs add up.
  void add_input(TransitionId transition, PlaceId place, Tokens weight = 1,
                 std::uint32_t look = Arc::kNoLook);
  void add_output(TransitionId transition, PlaceId place, Tokens weight = 1,
                  std::uint32_t look = Arc::kNoLook);

  [[nodiscard]] std::optional<PlaceId> find_place(std::string_view id) const { return net_.find_place(id); }
  [[nodiscard]] std::optional<TransitionId> find_transition(std::string_view id) const {
    return net_.find_transition(id);
  }

  [[nodiscard]] Net build() &&;

 private:
  using ArcList = std::vector<std::pair<TransitionId, Arc>>;
  void add_arc(ArcList& arcs, TransitionId transition, Arc arc) const;

  Net net_;
  ArcList inputs_;
  ArcList outputs_;
};

}  // namespace sdpn
