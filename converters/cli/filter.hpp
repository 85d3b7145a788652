#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/reduce.hpp>

#include "converters/cli/tool.hpp"

namespace sdpn::cli {

/// `TOOL [INPUT] [-o OUTPUT]`: what all tools share that read one instance and write another.
class Filter {
 public:
  /// `formats` are those that it can write, the default first.
  Filter(Tool& tool, std::vector<Format> formats);

  /// Parses the options, and reads the input.
  const Document& read();
  /// The same, for a filter that takes one problem only.
  template <class Model>
  const Model& read(Problem problem) {
    require(read().instance, problem);
    return std::get<Model>(tool_.instance());
  }

  /// By --to, else by the output's extension. Where that could mean several, `near` picks by problem.
  [[nodiscard]] std::optional<Format> chosen_format(Problem near) const;
  /// In the chosen format, else the default.
  void write(const Instance& instance, std::optional<Format> default_format = std::nullopt);

  WriteOptions& write_options() { return write_options_; }

 private:
  static void require(const Instance& instance, Problem problem);

  Tool& tool_;
  std::vector<Format> formats_;
  std::string input_ = "-";
  std::string output_ = "-";
  std::optional<Format> to_;
  WriteOptions write_options_;
};

/// The formats that are written for a problem, its usual one first.
std::vector<Format> formats_for(Problem problem);

/// The options of single reductions, which their filters and `sdpn convert` share.
void add_cascade_option(CommandLine& options, ReduceOptions& reduce);
void add_encoding_options(CommandLine& options, Encoding& encoding, bool& integer_policy);
void add_script_options(CommandLine& options, ReduceOptions& reduce, WriteOptions& write);

}  // namespace sdpn::cli
