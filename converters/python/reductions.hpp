#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <sdpn/reduce.hpp>

#include "converters/python/model.hpp"

// To another problem, and back.
namespace sdpn::python {

/// What a reduction ends in. The first four are in the order of Problem.
enum class Goal : std::uint8_t { net, bayes, cnf, smt, diagram, safc, split };

Model reduce_model(Call& call, const Model& source, Goal goal, const std::optional<std::string>& via,
                   ReduceOptions steps);

/// What is known of the model that a solver got.
struct Origin {
  std::optional<std::string> via;   ///< a format
  std::optional<std::string> path;  ///< of the file
  /// What reduce_model() gave, and its options.
  const Model* target = nullptr;
  ReduceOptions steps;
};

/// The JSON of `sdpn lift`. Without the bytes, `name` is the path to read.
std::string lift_to_model(Call& call, const Model& source, const std::optional<std::string>& bytes,
                          const std::string& name, const Origin& origin, const SolveOptions& options);
/// The JSON of `sdpn verify`. Without a target, the file of that path is checked.
std::string verify_model(Call& call, const Model& source, const Model* target, const std::string& path,
                         std::optional<std::uint32_t> samples, std::uint64_t seed);

}  // namespace sdpn::python
