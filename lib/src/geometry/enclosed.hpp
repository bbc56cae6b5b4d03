#pragma once

#include <span>
#include <vector>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

/// The faces that loose segments enclose, less those that hold one of `hole_points`, as input for a
/// `Container`. Segments that part two such faces, or that dangle, leave no trace in it.
std::vector<Polygon> enclosed_parts(std::vector<Edge> segments, std::span<const Point> hole_points,
                                    const ContainerOptions& options);

}  // namespace eikopack
