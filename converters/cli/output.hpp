#pragma once

#include <optional>
#include <string>
#include <vector>

#include "converters/cli/tool.hpp"

// Where a tool's result goes, and in which format.
namespace sdpn::cli {

/// `-o` and `--to`, and the writing of one instance.
class Output {
 public:
  /// `formats` are those that the tool can write, the default first.
  Output(Tool& tool, std::vector<Format> formats);

  /// By --to, else by the output's extension. Where that could mean several, `near` picks by problem.
  [[nodiscard]] std::optional<Format> chosen_format(Problem near) const;
  /// In the chosen format, else the default.
  void write(const Instance& instance, std::optional<Format> default_format = std::nullopt);
  /// In the chosen format, else XMLBIF.
  void write(const Diagram& diagram);

  WriteOptions& write_options() { return write_options_; }

 private:
  [[nodiscard]] Format format_for(Problem problem, Format default_format) const;

  Tool& tool_;
  std::vector<Format> formats_;
  std::string path_ = "-";
  std::optional<Format> to_;
  bool layout_ = false;
  WriteOptions write_options_;
};

/// The formats that are written and read for a problem, its usual one first.
std::vector<Format> formats_for(Problem problem);

}  // namespace sdpn::cli
