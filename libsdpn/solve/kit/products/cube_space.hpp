#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/solve/kit/products/propagation.hpp"
#include "libsdpn/solve/kit/products/search_space.hpp"
#include "libsdpn/solve/kit/products/solution_keeper.hpp"

// The subproblems of a product that is mostly clauses: the connected parts of what propagation leaves.
namespace sdpn::solving {

/// A subproblem is some open variables and the live cubes over them. It is worth at most 1.
class CubeSpace final : public SearchSpace {
 public:
  CubeSpace(const Product& product, const Budget& budget, std::size_t most_learned = Tuning().most_learned);

  [[nodiscard]] bool is_choice(Id id) const override { return id == kWhole || components_[id].has_decisions; }
  void append_key(Id id, std::vector<std::uint32_t>& key) const override;
  void append_branches(Id id, std::vector<Branch>& branches) override;
  double enter(Id id, std::uint32_t value, std::vector<Child>& children) override;
  void leave() override;
  [[nodiscard]] Rational exact_weight() const override;
  [[nodiscard]] Var variable_of(Id id) const override { return components_[id].branching; }
  [[nodiscard]] Assignment assignment() const override;

 private:
  // Its variables and then its cubes are a range of members_, both ascending.
  struct Component {
    std::size_t variables = 0;
    std::size_t cubes = 0;
    std::size_t end = 0;
    bool has_decisions = false;
    Var branching = kNone;
  };
  struct Entered {
    Propagation::Mark mark;
    std::size_t components;
    std::size_t members;
  };
  // What the current split has found out about an open variable.
  struct Finding {
    bool is_needed = false;
    Var leader = kNone;  // towards the one that stands for its component
    Id component = kNone;
    float urgency = 0;
  };

  [[nodiscard]] std::span<const std::uint32_t> variables_of(const Component& component) const;
  [[nodiscard]] std::span<const std::uint32_t> cubes_of(const Component& component) const;
  [[nodiscard]] bool is_decision(Var variable) const;
  bool propagate(Id id, std::uint32_t value);
  void retire_what_decisions_affect(const Component& component);
  void connect_needed(const Component& component, bool is_relaxed);
  void split(const Component& component, std::vector<Child>& children);
  Var leader_of(Var variable);

  Propagation state_;
  std::optional<SolutionKeeper> keeper_;  // only for a sum
  std::vector<Setting> implied_;
  std::vector<Component> components_;  // the first is the whole product
  std::vector<std::uint32_t> members_;
  std::vector<Entered> entered_;
  std::vector<Finding> findings_;
  std::vector<float> bias_;        // per variable, how much the structure speaks for branching on it
  std::vector<char> is_affected_;  // per variable, by an open decision
  std::vector<std::pair<std::uint32_t, Var>> needed_;  // cubes, descending, each with an open variable
};

}  // namespace sdpn::solving
