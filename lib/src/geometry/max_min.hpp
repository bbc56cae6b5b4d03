#pragma once

#include <span>

#include "eikopack/geometry/point.hpp"

namespace eikopack {

/// The function `height + dot(slope, step)`.
struct Plane {
  double height = 0;
  Point slope;
};

struct Ascent {
  Point step;
  /// The height of the lowest plane there.
  double height = 0;
};

/// The step that maximises the lowest of the planes less `stiffness` · |step|² / 2.
Ascent ascend_planes(std::span<const Plane> planes, double stiffness);

}  // namespace eikopack
