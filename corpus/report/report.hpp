#pragma once

#include <cstddef>
#include <string>

#include <sdpn/formats.hpp>

// A corpus's results as a table and as a page.
namespace sdpn::corpus {

/// Users' names stay text in both: never markup, and never a spreadsheet's formula.
struct Report {
  std::string csv;
  std::string html;  ///< one page that loads nothing
  /// The statistics of the times at each size, as CSV and for a terminal.
  std::string times_csv;
  std::string times_tables;
  std::size_t wrong = 0;
};

/// Throws InputError if the corpus has no results.
Report report_on(const std::string& folder, const WarningHandler& warn);

}  // namespace sdpn::corpus
