// Weighted mini-buckets with moment matching (Liu and Ihler, 2011; Marinescu, Lee, Dechter and Ihler, 2018).
// Each of a bucket's k clusters eliminates the variable alone. The maximum of a product is at most the
// product of the maxima, and by Hoelder's inequality its sum is at most the product of the k-norms. Before
// that, the clusters are made to agree on their maxima over the variables that they share, by shifts that add
// up to 0.
#include "libsdpn/factors/bounds/mini_buckets.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace sdpn::solving {
namespace {

double log_of_norm(std::span<const double> row, double largest, double power) {
  if (largest == kLogZero) return largest;
  double sum = 0;
  for (const double entry : row) sum += entry == largest ? 1 : std::exp2(power * (entry - largest));
  return largest + std::log2(sum) / power;
}

class MessageSender {
 public:
  MessageSender(const LogModel& model, const JoinGraph& graph, const Budget& budget)
      : model_(model), graph_(graph), budget_(budget) {}

  Messages run() && {
    for (Var variable = 0; variable < model_.sizes.size(); ++variable) {
      const auto bucket =
          std::span(graph_.clusters)
              .subspan(graph_.first[variable], graph_.first[variable + 1] - graph_.first[variable]);
      if (tables_.size() < bucket.size()) tables_.resize(bucket.size());
      magnitude_ = std::log2(model_.sizes[variable]);
      steps_ = 0;
      for (std::size_t index = 0; index < bucket.size(); ++index) combine(bucket[index], tables_[index]);
      if (bucket.size() > 1) match_moments(bucket);
      for (std::size_t index = 0; index < bucket.size(); ++index)
        eliminate(bucket[index], tables_[index], static_cast<double>(bucket.size()));
      // A shifted entry is at most twice the magnitude of the inputs, and a normalised one twice that.
      messages_.error += static_cast<double>(steps_) * rounding_at(4 * magnitude_);
    }
    return std::move(messages_);
  }

 private:
  void combine(const Cluster& cluster, std::vector<double>& table) {
    constexpr std::size_t kLarge = 1 << 12;
    table.assign(static_cast<std::size_t>(entries_over(cluster.scope, model_.sizes)), 0);
    budget_.check_at(table.size() < kLarge ? cluster.variable() : 0);
    const auto add = [&](const LogTable& input) {
      Projection(cluster.scope, input.scope, model_.sizes).add(input.values, table);
      magnitude_ += magnitude_of(input.values);
      ++steps_;
    };
    for (const std::uint32_t factor : cluster.factors) add(model_.factors[factor]);
    for (const std::uint32_t child : cluster.children) add(messages_.tables[child]);
  }

  void match_moments(std::span<const Cluster> bucket) {
    std::vector<Var> shared = bucket.front().scope;
    for (const Cluster& cluster : bucket) shared = shared_scope(shared, cluster.scope);
    std::vector<Projection> projections;
    std::vector<std::vector<double>> maxima(bucket.size());
    std::vector<double> mean(static_cast<std::size_t>(entries_over(shared, model_.sizes)));
    for (std::size_t index = 0; index < bucket.size(); ++index) {
      projections.emplace_back(bucket[index].scope, shared, model_.sizes)
          .maximise(tables_[index], maxima[index]);
      for (std::size_t entry = 0; entry < mean.size(); ++entry) mean[entry] += maxima[index][entry];
    }
    for (double& entry : mean) entry /= static_cast<double>(bucket.size());
    for (std::size_t index = 0; index < bucket.size(); ++index) {
      std::vector<double>& shift = maxima[index];
      for (std::size_t entry = 0; entry < mean.size(); ++entry)
        shift[entry] = mean[entry] == kLogZero ? kLogZero : mean[entry] - shift[entry];
      projections[index].add(shift, tables_[index]);
      steps_ += 4;
    }
  }

  void eliminate(const Cluster& cluster, std::span<const double> table, double power) {
    const std::uint32_t size = model_.sizes[cluster.variable()];
    const bool is_decision = model_.is_decision[cluster.variable()];
    LogTable& message = messages_.tables.emplace_back(
        LogTable{to_vector(cluster.separator()), std::vector<double>(table.size() / size)});
    for (std::size_t index = 0; index < message.values.size(); ++index) {
      const std::span<const double> row = table.subspan(index * size, size);
      double largest = kLogZero;
      for (const double entry : row) largest = std::max(largest, entry);
      message.values[index] = is_decision ? largest : log_of_norm(row, largest, power);
    }
    messages_.constants.push_back(normalise(message.values));
    steps_ += size + 3;
  }

  const LogModel& model_;
  const JoinGraph& graph_;
  const Budget& budget_;
  Messages messages_;
  // Of the current bucket: its clusters' tables, the magnitude of all their inputs, and the roundings so far.
  std::vector<std::vector<double>> tables_;
  double magnitude_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

Messages send_messages(const LogModel& model, const JoinGraph& graph, const Budget& budget) {
  return MessageSender(model, graph, budget).run();
}

}  // namespace sdpn::solving
