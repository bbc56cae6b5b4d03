#pragma once

#include <vector>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

/// Turns noded edges so that the region of the even-odd rule lies to their left.
/// Returns a point of each edge that it turned.
std::vector<Point> orient_even_odd(std::vector<Edge>& edges);

/// Joins noded edges, with the region to their left, into simple rings, and those into parts. Straight
/// vertices are dropped. Throws `InputError` if the edges' directions contradict each other.
std::vector<Polygon> assemble_parts(const std::vector<Edge>& edges);

}  // namespace eikopack
