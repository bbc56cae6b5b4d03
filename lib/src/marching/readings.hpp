#pragma once

#include "marching/envelope.hpp"
#include "marching/marcher.hpp"

namespace eikopack {

/// The quickest path from the source to a point of `triangle`. Empty if the march has not come there.
Polyline trace_back(const Marcher& marcher, Point point, TriangleIndex triangle);

/// The outline of what the march reaches within `time`: its level set, and the walls that close it.
std::vector<Border> reached_outline(const Marcher& marcher, double time);

/// The triangles whose vertices are all settled, in rising order.
std::vector<TriangleIndex> settled_triangles(const Marcher& marcher);

}  // namespace eikopack
