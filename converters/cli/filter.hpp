#pragma once

#include <string>
#include <vector>

#include "converters/cli/output.hpp"
#include "converters/cli/step_options.hpp"

// What the converters share: one instance in, and one out.
namespace sdpn::cli {

/// `TOOL [INPUT] [-o OUTPUT]`: a tool that reads one instance and writes another.
class Filter : public Output {
 public:
  Filter(Tool& tool, std::vector<Format> formats);

  /// Parses the options, and reads the input. Null if that is no diagram; read() then takes it.
  const Diagram* read_if_diagram(Tool::Rules rules = Tool::Rules::listable);
  /// Parses the options, and reads the input.
  const Document& read();
  /// The same, for a filter that takes one problem only.
  template <class Model>
  const Model& read(Problem problem) {
    const Instance& instance = read().instance;
    require(instance, problem);
    return std::get<Model>(instance);
  }

 private:
  static void require(const Instance& instance, Problem problem);

  void parse_once();

  Tool& tool_;
  bool is_parsed_ = false;
  std::string input_ = "-";
};

}  // namespace sdpn::cli
