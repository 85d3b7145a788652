#pragma once

#include <sdpn/error.hpp>

// How the lowering declines a net that another engine can take.
namespace sdpn {

/// The instance has a shape that elimination would need exponential tables for, and the smt engine would not.
class BetterLeftToSmt : public LimitError {
 public:
  using LimitError::LimitError;
};

}  // namespace sdpn
