#pragma once

#include "eikopack/speed/speed.hpp"

namespace eikopack {

/// A point with the slowness, 1 / speed, that holds there.
struct Node {
  Point position;
  double slowness = 0;
  Point gradient;
  /// The speed jumps nearby, or changes too fast for the mesh, so its gradient says nothing.
  bool rough = false;
  /// A corner that can cast a shadow.
  bool reflex = false;
  /// An obtuse corner that a wall keeps from being split into acute ones.
  bool obtuse = false;
};

inline bool is_usable(double speed) { return speed > 0 && std::isfinite(speed); }

inline Node make_node(Point point, SpeedSample speed) {
  const double slowness = 1 / speed.value;
  const Point gradient = -slowness * slowness * speed.gradient;
  if (!std::isfinite(gradient.x + gradient.y)) return {point, slowness, {}, true};
  return {point, slowness, gradient};
}

/// How far the change of slowness between two nodes is from what their gradients foretell, relative to the
/// slowness. It is of third order in their distance where the speed is smooth.
inline double misfit(const Node& a, const Node& b) {
  const double foretold = dot(a.gradient + b.gradient, b.position - a.position) / 2;
  return std::abs(b.slowness - a.slowness - foretold) / std::min(a.slowness, b.slowness);
}

}  // namespace eikopack
