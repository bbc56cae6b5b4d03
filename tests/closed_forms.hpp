#pragma once

#include <cmath>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

/// At speed 1 + 0.1y.
inline double hyperbolic_time(Point a, Point b) {
  return 20 * std::asinh(0.1 * distance(a, b) / (2 * std::sqrt((1 + 0.1 * a.y) * (1 + 0.1 * b.y))));
}

/// At speed (1 + x² + y²) / 2.
inline double spherical_time(Point a, Point b) {
  return 2 * std::asin(distance(a, b) / std::sqrt((1 + squared_norm(a)) * (1 + squared_norm(b))));
}

/// A square of side 10 with a square hole from (2, 2) to (6, 6).
inline Container frame() {
  return Container::polygon({{0, 0}, {10, 0}, {10, 10}, {0, 10}}, {{{2, 2}, {6, 2}, {6, 6}, {2, 6}}});
}

inline Container ell(double arm, double width) {
  return Container::polygon({{0, 0}, {arm, 0}, {arm, width}, {width, width}, {width, arm}, {0, arm}});
}

inline Container two_squares() {
  return Container({Polygon{ring_through({{0, 0}, {1, 0}, {1, 1}, {0, 1}})},
                    Polygon{ring_through({{2, 0}, {3, 0}, {3, 1}, {2, 1}})}});
}

}  // namespace eikopack
