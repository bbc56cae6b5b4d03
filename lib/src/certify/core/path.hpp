#pragma once

#include "certify/core/claim.hpp"

namespace eikopack::certify {

/// True only if the segment keeps off the boundary, except perhaps at `to`. `from` is in the container.
bool stays_inside(const Container& container, Point from, Point to);

/// An upper bound on the travel time of a constraint, from interval bounds on about `pieces` pieces of
/// `path`. Infinite unless the path leads from the disc's centre out of the container, or within it to the
/// other centre.
double time_at_most(const Claim& claim, Constraint constraint, const Polyline& path, double pieces);

}  // namespace eikopack::certify
