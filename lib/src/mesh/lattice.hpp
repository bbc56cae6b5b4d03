#pragma once

#include <vector>

#include "mesh/outline.hpp"

namespace eikopack {

/// The points of a triangular lattice that lie inside an outline and keep half a `spacing` clear of it.
std::vector<Point> lattice_points(const Outline& outline, const Box& bounds, double spacing);

}  // namespace eikopack
