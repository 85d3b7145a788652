#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Plots of running times, for the report.
namespace sdpn::corpus {

struct Mark {
  double x;
  double seconds;
  bool solved = true;  ///< drawn as a dot, else as a cross
};

struct Series {
  std::size_t colour;  ///< the solver's position
  std::string name;
  std::vector<Mark> marks;
};

struct Plot {
  std::string x_title;
  bool logarithmic_x;
  bool joined;  ///< the marks of a series form a line
  int width;
  std::vector<Series> series;
};

/// Inline SVG, with time on a logarithmic axis.
std::string as_svg(const Plot& plot);

/// As CSS writes it. They stay apart for colour-blind readers.
std::string_view colour_of(std::size_t position);

}  // namespace sdpn::corpus
