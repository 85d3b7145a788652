#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "converters/python/model.hpp"

// The commands that answer a question. Each returns the JSON that its tool prints.
namespace sdpn::python {

/// As --deactivate, --assign and the file of --strategy give it.
struct GivenWitness {
  std::vector<std::string> deactivated;
  std::vector<std::string> assigned;
  std::optional<std::string> strategy;
};

std::string model_info(Call& call, const Model& model, bool activities);
std::string model_value(Call& call, const Model& model, const GivenWitness& given,
                        const SolveOptions& options);
/// The second is the limit that has stopped the search, if one has.
std::pair<std::string, std::optional<std::string>> solve_model(Call& call, const Model& model,
                                                               const SolveOptions& options);
std::string explain_model(Call& call, const Model& model, const std::optional<GivenWitness>& given,
                          const SolveOptions& options);

}  // namespace sdpn::python
