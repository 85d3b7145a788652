#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "libsdpn/solve/kit/products/arc_search.hpp"
#include "libsdpn/solve/kit/products/tree_builder.hpp"
#include "libsdpn/solve/kit/products/turns.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The maximum of one product at any width, with a witness and bounds that improve as it goes.
namespace sdpn::solving {

/// It works in logarithms. Once its portfolio has a proof that leaves near ties aside, it settles those.
class ProductSearch final : public Search {
 public:
  enum class Space : std::uint8_t { trees, cubes, arcs };

  /// The product must outlive it, and its weight must not be negative. The findings assign `decision_count`
  /// decisions, by their indices.
  ProductSearch(const Product& product, Space space, std::size_t decision_count)
      : product_(product), space_(space), decision_count_(decision_count), best_(product.sizes.size()) {}

  Resumable<> run(Allowance& allowance) override;
  [[nodiscard]] std::optional<Findings> findings() const override;

  [[nodiscard]] double first_work(const Tuning& tuning) const;
  /// All turns must have the same resources. One that their budget ends keeps what it found.
  void take_turn(double work, const Goals& goals, const Findings& known, const Resources& resources);
  /// Per variable of the product; only the decisions' count.
  [[nodiscard]] const Assignment& best() const { return best_; }
  /// Of the value of best(), and of the maximum.
  [[nodiscard]] Interval bounds() const;

 private:
  void grow_tree(Turns::Request& request, double lower, const Resources& resources);
  [[nodiscard]] double work_done() const { return arcs_ ? arcs_->work() : turns_ ? turns_->work() : 0; }
  void absorb(Outcome outcome);
  [[nodiscard]] double log_without_weight(const Rational& value) const;

  const Product& product_;
  Space space_;
  std::size_t decision_count_;
  std::uint64_t turns_taken_ = 0;
  std::optional<TreeBuilder> trees_;
  std::optional<LogModel> plain_model_;
  std::optional<Turns> turns_;
  std::optional<ArcSearch> arcs_;
  double most_bytes_ = 0;  // for each of the tables and the cache
  bool is_complete_ = false;
  bool has_tried_exactly_ = false;
  Assignment best_;
  // Logarithms without the weight: best_'s value as it was computed, and the proven bounds.
  double incumbent_ = kLogZero;
  double lower_ = kLogZero;
  double upper_ = 0;
  std::optional<Rational> exact_;
};

/// Adds the searches that suit the product, but for one that the portfolio already has.
void add_product_searches(Portfolio& portfolio, const Product& product, std::size_t decision_count,
                          std::optional<Role> present = std::nullopt);

}  // namespace sdpn::solving
