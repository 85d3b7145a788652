#include "corpus/report/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>

namespace sdpn::corpus {
namespace {

// Between two neighbours it interpolates, as R and NumPy do.
double quantile(const std::vector<double>& ascending, double share) {
  const double position = share * static_cast<double>(ascending.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(ascending[below], ascending[std::min(below + 1, ascending.size() - 1)],
                   position - static_cast<double>(below));
}

void add_statistics(Times& times, const std::vector<const Result*>& runs) {
  std::vector<double> all;
  for (const Result* run : runs) {
    const bool is_late = run->outcome == Outcome::timed_out;
    times.timed_out += is_late ? 1U : 0U;
    all.push_back(1000 * (is_late ? run->limit : run->seconds));
  }
  std::ranges::sort(all);
  const auto count = static_cast<double>(all.size());
  times.runs = all.size();
  times.median = quantile(all, 0.5);
  times.quantile_90 = quantile(all, 0.9);
  times.mean = std::accumulate(all.begin(), all.end(), 0.0) / count;
  double squares = 0;
  for (const double time : all) squares += (time - times.mean) * (time - times.mean);
  times.deviation = std::sqrt(squares / count);
}

}  // namespace

std::vector<Times> times_by_size(const std::vector<Row>& rows, const std::vector<Result>& results) {
  std::map<std::string_view, const Row*> by_id;
  for (const Row& row : rows) by_id[row.id] = &row;
  std::map<std::tuple<std::string, std::string, std::uint64_t>, std::vector<const Result*>> cells;
  for (const Result& result : results) {
    const Row& row = *by_id.at(result.id);
    if (row.size && (result.outcome == Outcome::right || result.outcome == Outcome::timed_out))
      cells[{row.group, result.solver, *row.size}].push_back(&result);
  }
  std::vector<Times> all;
  for (const auto& [key, runs] : cells)
    add_statistics(all.emplace_back(Times{std::get<0>(key), std::get<1>(key), std::get<2>(key)}), runs);
  return all;
}

std::string as_tables(const std::vector<Times>& times) {
  std::string text;
  const Times* before = nullptr;
  for (const Times& line : times) {
    if (before == nullptr || before->group != line.group || before->solver != line.solver) {
      text += fmt::format("\n{}, {}, in ms\n{:>6}{:>11}{:>11}{:>11}{:>11}{:>7}{:>11}\n", line.group,
                          line.solver, "size", "median", "mean", "st.dev.", "90%", "runs", "timed out");
    }
    text += fmt::format("{:>6}{:>11.0f}{:>11.2f}{:>11.2f}{:>11.0f}{:>7}{:>11}\n", line.size, line.median,
                        line.mean, line.deviation, line.quantile_90, line.runs, line.timed_out);
    before = &line;
  }
  return text;
}

}  // namespace sdpn::corpus
