#pragma once

#include "eikopack/speed/speed.hpp"
#include "mesh/refine.hpp"

namespace eikopack {

/// Keeps edges near `size`, and splits those across which the speed changes fast, while the mesh has fewer
/// than `budget` vertices.
SizeRule size_rule(const Speed& speed, double size, double budget);

/// Points of features so thin that a mesh of this size would pass over them, such as a road or a wall.
/// They are found where the speed's proven bounds reach beyond its samples, so a bare callback has none.
std::vector<Point> hidden_features(const Container& container, const Speed& speed, double size);

}  // namespace eikopack
