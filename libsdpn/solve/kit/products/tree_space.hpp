#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "libsdpn/factors/bounds/mini_buckets.hpp"
#include "libsdpn/solve/kit/products/search_space.hpp"

// The subproblems of a product along one elimination tree, bounded by mini-buckets.
namespace sdpn::solving {

/// A subproblem is a variable with the subtree below it, under the values of its context: the variables above
/// that the subtree's factors mention.
class TreeSpace final : public SearchSpace {
 public:
  /// The model is of the product, which must outlive this.
  TreeSpace(const Product& product, LogModel model, const JoinGraph& graph, const Budget& budget);

  [[nodiscard]] bool is_choice(Id id) const override { return id == kWhole || model_.is_decision[id]; }
  void append_key(Id id, std::vector<std::uint32_t>& key) const override;
  void append_branches(Id id, std::vector<Branch>& branches) override;
  double enter(Id id, std::uint32_t value, std::vector<Child>& children) override;
  void leave() override { entered_.pop_back(); }
  [[nodiscard]] Rational exact_weight() const override;
  [[nodiscard]] Var variable_of(Id id) const override { return model_.order[id]; }
  [[nodiscard]] Assignment assignment() const override;

 private:
  using Tables = std::vector<const LogTable*>;

  // After the variables' nodes comes one for the whole product.
  struct Node {
    std::vector<Var> context;
    std::vector<Var> children;  // the largest subtree last
    Tables factors;
    std::vector<const ExactTable*> exact_factors;
    Tables received;
    Tables sent;
    Tables leaving;  // the subtree; only if the bound is summed from them
    bool is_summed = true;
    bool is_tight = true;
    double own_constant = 0;  // of the messages
    double subtree_constant = 0;
    // In the current context:
    double bound = 0;
    std::vector<double> weights;  // per value
    std::vector<double> below;    // per value, the children's bounds together
  };

  void grow_tree(const Budget& budget);
  void route_messages(const JoinGraph& graph, const Budget& budget);
  void bound_errors();
  [[nodiscard]] double sum_of(const Tables& tables);
  void add_rows(const Tables& tables, std::vector<double>& per_value);

  LogModel model_;
  Messages messages_;
  std::vector<Node> nodes_;
  std::vector<Var> renamed_;  // per variable of the product
  Assignment values_;
  std::vector<Id> entered_;
};

}  // namespace sdpn::solving
