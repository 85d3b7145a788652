#include "corpus/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/io/xml/output.hpp"

namespace sdpn::corpus {
namespace {

constexpr double kHeight = 260;
constexpr double kLeft = 58;
constexpr double kMargin = 14;
constexpr double kBottom = kHeight - 40;
constexpr double kShortestTime = 1e-3;

class Axis {
 public:
  Axis(double lowest, double highest, bool logarithmic, double from, double to)
      : logarithmic_(logarithmic), from_(from), to_(to) {
    low_ = logarithmic ? std::floor(std::log10(lowest)) : 0;
    high_ = std::max(logarithmic ? std::ceil(std::log10(highest)) : highest, low_ + 1);
  }

  double operator()(double value) const {
    return from_ + (to_ - from_) * ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
  }

  [[nodiscard]] std::vector<double> ticks() const {
    double step = logarithmic_ ? 1 : std::max(1.0, std::pow(10, std::floor(std::log10(high_ / 2))));
    if (!logarithmic_ && high_ > 10 * step) step *= 2;
    std::vector<double> values;
    for (int i = 0; low_ + i * step <= high_; ++i)
      values.push_back(logarithmic_ ? std::pow(10, low_ + i) : i * step);
    return values;
  }

 private:
  bool logarithmic_;
  double from_;
  double to_;
  double low_;
  double high_;
};

double time_of(const Mark& mark) { return std::max(mark.seconds, kShortestTime); }

std::string series_as_svg(const Series& series, bool joined, const Axis& x, const Axis& y) {
  std::string svg = fmt::format("<g stroke=\"{0}\" fill=\"{0}\"><title>{1}</title>", colour_of(series.colour),
                                xml::escaped(series.name));
  std::string line;
  for (const Mark& mark : series.marks) {
    const double across = x(mark.x);
    const double down = y(time_of(mark));
    line += fmt::format("{:.1f},{:.1f} ", across, down);
    svg += mark.solved
               ? fmt::format(
                     "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill-opacity=\".6\" stroke=\"none\"/>",
                     across, down, joined ? 1.5 : 3)
               : fmt::format("<path d=\"M{:.1f} {:.1f}l8 8m0-8l-8 8\" stroke-width=\"1.5\"/>", across - 4,
                             down - 4);
  }
  if (joined) svg += "<polyline fill=\"none\" stroke-width=\"2\" points=\"" + line + "\"/>";
  return svg + "</g>\n";
}

}  // namespace

std::string_view colour_of(std::size_t position) {
  constexpr std::array<std::string_view, 7> kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                        "#e69f00", "#56b4e9", "#555555"};
  return kColours.at(position % kColours.size());
}

std::string as_svg(const Plot& plot) {
  std::vector<double> across;
  std::vector<double> times;
  for (const Series& series : plot.series) {
    for (const Mark& mark : series.marks) {
      across.push_back(mark.x);
      times.push_back(time_of(mark));
    }
  }
  if (times.empty()) return "<p>Nothing was answered.</p>\n";
  const double right = plot.width - 2 * kMargin;
  const Axis x(std::ranges::min(across), std::ranges::max(across), plot.logarithmic_x, kLeft, right);
  const Axis y(std::ranges::min(times), std::ranges::max(times), true, kBottom, kMargin);
  std::string svg =
      fmt::format("<svg viewBox=\"0 0 {0} {1}\" width=\"{0}\" role=\"img\">\n", plot.width, kHeight);
  for (const double tick : x.ticks()) {
    svg += fmt::format(
        "<path class=\"grid\" d=\"M{0:.1f} {1}V{2}\"/><text x=\"{0:.1f}\" y=\"{3}\" "
        "text-anchor=\"middle\">{4:g}</text>",
        x(tick), kMargin, kBottom, kBottom + 16, tick);
  }
  for (const double tick : y.ticks()) {
    svg += fmt::format(
        "<path class=\"grid\" d=\"M{0} {1:.1f}H{2}\"/><text x=\"{3}\" y=\"{4:.1f}\" "
        "text-anchor=\"end\">{5:g} s</text>",
        kLeft, y(tick), right, kLeft - 6, y(tick) + 4, tick);
  }
  svg += fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n", (kLeft + right) / 2,
                     kHeight - 6, xml::escaped(plot.x_title));
  for (const Series& series : plot.series) svg += series_as_svg(series, plot.joined, x, y);
  return svg + "</svg>\n";
}

}  // namespace sdpn::corpus
