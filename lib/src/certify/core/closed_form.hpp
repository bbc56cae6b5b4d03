#pragma once

#include <optional>
#include <vector>

#include "certify/core/claim.hpp"

namespace eikopack::certify {

/// A constraint with a fixed disc whose free geodesic may leave the container. It holds at `radius`, but a
/// way round the wall may let it hold for longer.
struct Detour {
  Constraint constraint;
  double radius = 0;
};

struct ClosedFormProof {
  bool speed_is_constant = true;
  /// The largest double at which every constraint but the detours holds; zero if there is none.
  double radius = 0;
  /// A constraint that fails at any larger radius, with the edge if it is the wall's.
  Constraint tightest;
  std::size_t edge = 0;
  /// An upper bound on the time of its geodesic.
  double time = 0;
  /// The detours that the closed form cannot prove at `radius`.
  std::vector<Detour> detours;
};

/// None unless the speed is constant or affine by its structure, and positive at every centre.
std::optional<ClosedFormProof> prove_in_closed_form(const Claim& claim);

}  // namespace eikopack::certify
