#pragma once

#include <optional>
#include <string>
#include <vector>

#include "certify/core/ledger.hpp"
#include "eikopack/certify/verify.hpp"

namespace eikopack::certify {

/// A path that keeps the radius from growing past a bound.
struct Obstruction {
  Constraint constraint;
  Polyline path;
  /// Proven upper bounds.
  double time = infinity;
  double radius = infinity;
};

struct LatticeProof {
  /// Every constraint of the ledgers holds at this radius, unless it is zero.
  double radius = 0;
  Obstruction obstruction;
  /// Why the proof stopped short of its aim; empty if it did not.
  std::string shortfall;
};

/// Fills the ledgers from ever finer tables, until they prove `claimed` or are within the gap of an
/// obstruction. No radius above `most` is of interest. This only chooses the work: ledgers and `time_at_most`
/// do the proving.
LatticeProof refine(const Claim& claim, std::vector<Ledger> ledgers, std::optional<double> claimed,
                    double most, const VerifyOptions& options);

}  // namespace eikopack::certify
