// The engine for any bounded net: its token game as a decision graph, and branch and bound on that. One
// policy is evaluated on the graph of the net without its deactivated transitions, which is smaller.
#include <limits>
#include <memory>

#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {
namespace {

class GraphSolver final : public Solver {
 public:
  explicit GraphSolver(const Task& task) : task_(task), net_(std::get<Net>(task.instance)) {}

  Interval evaluate(const Witness& policy, Precision precision) override {
    const Net fixed = under_policy(net_, policy);
    solving::GraphSearch search = search_of(fixed, Purpose::evaluation, precision);
    if (precision == Precision::exact) search.make_value_exact();
    return search.value();
  }

  void optimise(Record& record, Precision precision) override {
    const bool has_choices = !record.solution().witness.empty();
    solving::GraphSearch search =
        search_of(net_, has_choices ? Purpose::search : Purpose::evaluation, precision);
    solving::keep(search, record);
    try {
      search.run({record.deciding(), record.deciding(), task_.options.on_progress});
      if (precision == Precision::exact) search.make_value_exact();
    } catch (const LimitError&) {
      solving::keep(search, record);
      throw;
    }
    solving::conclude(search, record);
  }

 private:
  [[nodiscard]] solving::GraphSearch search_of(const Net& net, Purpose purpose, Precision precision) const {
    GraphFinder finder(net, purpose, task_.budget);
    return {net, finder.advance(std::numeric_limits<double>::infinity()).value(), precision, task_.budget};
  }

  Task task_;
  const Net& net_;
};

}  // namespace

std::unique_ptr<Solver> make_graph_solver(const Task& task) { return std::make_unique<GraphSolver>(task); }

}  // namespace sdpn
