#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/error.hpp>
#include <sdpn/solve.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/factors/tables/table.hpp"

// The interface behind which every engine stands.
namespace sdpn {

enum class Precision : std::uint8_t { approximate, exact };

/// Bounds that hold for every witness.
Interval range_of(const Instance& instance);

/// Where a search starts.
struct Outset {
  Witness witness;
  /// Holds its value, and the optimum.
  Interval range;
};

/// The best witness found so far and the best bound proven so far. It survives a search that is cut off.
class Record {
 public:
  /// Starts at the first witness, with the bounds that hold for every witness, unless it is told where.
  Record(const Instance& instance, const SolveOptions& options, std::optional<Outset> outset = std::nullopt);
  Record(std::optional<Rational> threshold, const SolveOptions& options, Outset outset);

  /// Keeps the witness if it is proven to be worth more than the one held is.
  void offer(const Witness& witness, const Interval& value);
  /// No witness is worth more than this.
  void cap(const Rational& upper_bound);
  /// The optimum lies in this interval, and so does the witness's value.
  void finish(const Witness& witness, const Interval& optimum);
  /// The search goes on to the optimum, whatever the threshold.
  void stop_deciding() { deciding_.reset(); }
  /// The engine that is at work.
  void credit(Engine engine) { solution_.engine = engine; }
  void add_reports(std::span<const MethodReport> reports);

  /// The threshold, if the search may stop as soon as it knows on which side of it the optimum lies.
  [[nodiscard]] const std::optional<Rational>& deciding() const { return deciding_; }
  /// Nothing more is asked for: the optimum is reached, or the threshold question is all and is answered.
  [[nodiscard]] bool settled() const;
  [[nodiscard]] std::optional<bool> exceeds() const;
  [[nodiscard]] const Solution& solution() const { return solution_; }
  /// The solution with its verdict.
  [[nodiscard]] Solution outcome() const;

 private:
  void report() const;

  const SolveOptions& options_;
  std::optional<Rational> threshold_;
  std::optional<Rational> deciding_;
  Rational least_value_;
  Solution solution_;
};

/// What an engine works on. Everything in it outlives the engine.
struct Task {
  const Instance& instance;
  const Safc* safc;  ///< for a net that is SAFC, if the engine needs one
  const SolveOptions& options;
  const Budget& budget;
};

/// One engine, prepared for one instance. Both operations throw LimitError when the budget runs out.
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// With costs, or if runs must finish, it takes an engine to know a policy that is allowed, and any bounds.
  virtual std::optional<Outset> outset() { return std::nullopt; }
  /// An engine may be exact where it need not be.
  virtual Interval evaluate(const Witness& witness, Precision precision) = 0;
  /// Returns when the record is finished or settled.
  virtual void optimise(Record& record, Precision precision) = 0;
};

std::unique_ptr<Solver> make_reference_solver(const Task& task);
std::unique_ptr<Solver> make_rewrite_solver(const Task& task);
std::unique_ptr<Solver> make_smt_solver(const Task& task);
std::unique_ptr<Solver> make_elimination_solver(const Task& task);
std::unique_ptr<Solver> make_graph_solver(const Task& task);

/// The diagram, the options and the budget outlive the engine.
std::unique_ptr<Solver> make_reference_solver(const Diagram& diagram, const Budget& budget);
std::unique_ptr<Solver> make_elimination_solver(const Diagram& diagram, const SolveOptions& options,
                                                const Budget& budget);

solving::Resources resources_for(const SolveOptions& options, const Budget& budget);

/// Adds the figures of `part` to those of the same method.
void add_report(std::vector<MethodReport>& reports, const MethodReport& part);

/// An engine that optimises by trying every witness.
class EnumeratingSolver : public Solver {
 public:
  explicit EnumeratingSolver(const Task& task) : task_(task) {}

  Interval evaluate(const Witness& witness, Precision precision) final;
  void optimise(Record& record, Precision precision) final;

 protected:
  [[nodiscard]] const Task& task() const { return task_; }

 private:
  virtual Rational value_of(const Witness& witness) = 0;

  Task task_;
};

}  // namespace sdpn
