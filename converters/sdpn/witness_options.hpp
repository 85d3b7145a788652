#pragma once

#include <string>
#include <vector>

#include <sdpn/instance.hpp>

#include "converters/cli/tool.hpp"

// A witness on the command line.
namespace sdpn::cli {

/// --deactivate and --assign.
class WitnessOptions {
 public:
  /// `otherwise` says in the help what the policy is without the option.
  WitnessOptions(Tool& tool, const std::string& otherwise);
  WitnessOptions(const WitnessOptions&) = delete;
  WitnessOptions& operator=(const WitnessOptions&) = delete;

  [[nodiscard]] bool are_given() const {
    return !deactivated_.empty() || !assigned_.empty() || !strategy_path_.empty();
  }
  /// For the loaded instance. A network without MAP variables takes the assigned ones as such.
  Witness witness();
  [[nodiscard]] Witness strategy(const Diagram& diagram) const;

 private:
  Tool& tool_;
  std::vector<std::string> deactivated_;
  std::vector<std::string> assigned_;
  std::string strategy_path_;
};

}  // namespace sdpn::cli
