#pragma once

#include <queue>
#include <vector>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

inline std::vector<Ring> rings_of(const Container& container) {
  std::vector<Ring> rings;
  for (const Polygon& part : container.parts()) {
    rings.push_back(part.outer);
    rings.insert(rings.end(), part.holes.begin(), part.holes.end());
  }
  return rings;
}

inline double clearance(const Container& container, Point point) {
  return (container.contains(point) ? 1 : -1) * container.nearest_wall(point).distance;
}

/// The largest clearance, to one part in 100,000, by branch and bound over squares.
inline double largest_clearance(const Container& container) {
  struct Square {
    double bound;
    double half_side;
    Point centre;
    bool operator<(const Square& other) const { return bound < other.bound; }
  };
  std::priority_queue<Square> open;
  double best = 0;
  const auto add = [&](Point centre, double half_side) {
    const double here = clearance(container, centre);
    best = std::max(best, here);
    open.push({here + std::sqrt(2) * half_side, half_side, centre});
  };
  add(container.bounds().centre(), container.bounds().diagonal() / 2);
  while (open.top().bound > best * (1 + 1e-5)) {
    const Square square = open.top();
    open.pop();
    for (const Point way : {Point{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
      add(square.centre + square.half_side / 2 * way, square.half_side / 2);
    }
  }
  return best;
}

}  // namespace eikopack
