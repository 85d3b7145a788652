#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "corpus/manifest.hpp"
#include "corpus/run/results.hpp"

// Statistics of the running times at each size, as in the tables of the paper's appendix.
namespace sdpn::corpus {

/// One solver at one size of one group. The times are in milliseconds, of the runs that were right or timed
/// out.
struct Times {
  std::string group;
  std::string solver;
  std::uint64_t size = 0;
  std::size_t runs = 0;
  std::size_t timed_out = 0;  ///< these count as their limit
  double median = 0;
  double mean = 0;
  double deviation = 0;  ///< of the population
  double quantile_90 = 0;
};

/// In the order of group, solver and size.
std::vector<Times> times_by_size(const std::vector<Row>& rows, const std::vector<Result>& results);

/// One table for each group and solver, in columns of fixed width.
std::string as_tables(const std::vector<Times>& times);

}  // namespace sdpn::corpus
