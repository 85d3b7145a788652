#pragma once

#include <string>

#include "corpus/manifest.hpp"
#include "corpus/processes.hpp"
#include "corpus/run/claims.hpp"
#include "corpus/run/results.hpp"
#include "corpus/spec.hpp"

// Judges what one solver printed on one question.
namespace sdpn::corpus {

struct Judgement {
  Outcome outcome;
  std::string detail;
};

struct Case {
  const Spec& spec;
  const Row& row;
  const Delivery& delivery;
  /// What the solver got; null for the source.
  const Rendering* rendering;
  /// By what share of itself a number in floating point may be off.
  Rational tolerance;
};

Judgement judge(const Case& asked, const JobResult& ran, const Budget& budget);

}  // namespace sdpn::corpus
