#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "libsdpn/solve/kit/products/tree_builder.hpp"
#include "libsdpn/solve/kit/products/turns.hpp"
#include "libsdpn/solve/kit/search/goals.hpp"

// The maximum of one product at any width, with a witness and bounds that improve as it goes.
namespace sdpn::solving {

class ProductSearch {
 public:
  /// The weight must not be negative.
  ProductSearch(Product product, const Resources& resources);
  ProductSearch(const ProductSearch&) = delete;
  ProductSearch& operator=(const ProductSearch&) = delete;
  ~ProductSearch() = default;

  /// Each round is a few times as long as the last. One that the budget ends keeps what it found, and throws.
  void run_round(const Goals& goals);
  /// It is complete, or its bounds meet the goals.
  [[nodiscard]] bool is_done(const Goals& goals) const;
  /// Once it is complete: settles near ties, and makes the value exact.
  void make_exact();

  [[nodiscard]] const Product& product() const { return product_; }
  /// Per variable of the product; only the decisions' count.
  [[nodiscard]] const Assignment& best() const { return best_; }
  /// Of the value of best(), and of the maximum.
  [[nodiscard]] Interval bounds() const;
  /// No assignment is better than best(), near ties aside.
  [[nodiscard]] bool is_complete() const { return winner_ != nullptr; }
  /// What the rounds so far were allowed, and what the next one is.
  [[nodiscard]] double work_so_far() const { return work_so_far_; }
  [[nodiscard]] double next_work() const { return next_work_; }
  [[nodiscard]] double cost_of_elimination() const { return trees_.cost_of_elimination(); }

 private:
  using Take = Outcome (Turns::*)(const Turns::Request&);

  void play(Take take, double floor, const std::function<bool()>& is_enough);
  Outcome take_tree_turn(Take take, Turns::Request request, double lower);
  void absorb(Outcome outcome, Turns* from);

  Product product_;
  Resources resources_;
  double most_bytes_;  // for each of the tables and the two caches
  double share_of_cubes_;
  double next_work_;
  double work_so_far_ = 0;
  std::uint64_t rounds_ = 0;
  TreeBuilder trees_;
  std::optional<LogModel> plain_model_;
  std::optional<Turns> tree_;
  std::optional<Turns> cubes_;
  Turns* winner_ = nullptr;
  Assignment best_;
  // Logarithms without the weight: best_'s value as it was computed, and the proven bounds.
  double incumbent_ = kLogZero;
  double lower_ = kLogZero;
  double upper_ = 0;
  std::optional<Rational> exact_;
};

}  // namespace sdpn::solving
