#pragma once

#include <random>

#include "eikopack/certify/verify.hpp"

namespace eikopack {

inline double uniform(std::mt19937& random, double low, double high) {
  return std::uniform_real_distribution(low, high)(random);
}

inline Point random_point(std::mt19937& random, const Container& container) {
  const Box box = container.bounds();
  while (true) {
    const Point point{uniform(random, box.low.x, box.high.x), uniform(random, box.low.y, box.high.y)};
    if (container.contains(point)) return point;
  }
}

/// The radius that centres support, by trying every pair.
template <class Between, class ToWall>
double brute_force_radius(const std::vector<Point>& centres, const std::vector<CircleClass>& classes,
                          const Between& between, const ToWall& to_wall) {
  const double largest = std::ranges::max(classes, {}, &CircleClass::size).size;
  double radius = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < centres.size(); ++i) {
    radius = std::min(radius, to_wall(centres[i]) / classes[i].size);
    for (std::size_t j = 0; j < i; ++j) {
      radius = std::min(radius, between(centres[i], centres[j]) / (classes[i].size + classes[j].size));
    }
  }
  return radius * largest;
}

/// The least of a smooth function along the boundary, by scanning each edge and then closing in.
template <class Function>
double least_on_wall(const Container& container, const Function& function) {
  double least = std::numeric_limits<double>::infinity();
  for (const Edge& edge : container.edges()) {
    double best = 0;
    const auto consider = [&](double t) {
      if (t >= 0 && t <= 1 && function(edge.at(t)) < function(edge.at(best))) best = t;
    };
    for (int i = 1; i <= 32; ++i) consider(i / 32.0);
    for (double step = 1.0 / 64; step > 1e-10; step /= 2) {
      for (const double t : {best - step, best + step}) consider(t);
    }
    least = std::min(least, function(edge.at(best)));
  }
  return least;
}

/// The travel time in the whole plane at the speed `offset + dot(slope, point)`.
inline double hyperbolic_time(const AffineSpeed& speed, Point a, Point b) {
  const double slope = norm(speed.slope);
  const double flat =
      distance(a, b) / std::sqrt((speed.offset + dot(speed.slope, a)) * (speed.offset + dot(speed.slope, b)));
  return slope > 0 ? 2 / slope * std::asinh(slope * flat / 2) : flat;
}

/// Has a minor and a major arc, a hollow arc, reflex corners and a hole.
inline Container odd_container() {
  const Ring outer{Edge::arc({0, 0}, {2, -0.3}, {4, 0}), Edge::arc({4, 0}, {6, 1}, {4, 2}),
                   Edge::segment({4, 2}, {3, 4}), Edge::arc({3, 4}, {1.5, 3.2}, {0, 4}),
                   Edge::segment({0, 4}, {0, 0})};
  return Container({{outer, {ring_through({{1, 1}, {2, 1.2}, {1.3, 2}})}}});
}

}  // namespace eikopack
