#pragma once

#include <functional>

#include "closed_forms.hpp"
#include "eikopack/packing/pack.hpp"

namespace eikopack {

using TimeFunction = std::function<double(Point, Point)>;

/// The least time to an edge, by dense samples and then golden sections round the best.
inline double time_to_edge(const TimeFunction& time, Point from, const Edge& edge) {
  constexpr int samples = 200;
  const auto at = [&](double t) { return time(from, edge.at(std::clamp(t, 0.0, 1.0))); };
  double best = 0;
  for (int i = 1; i <= samples; ++i) best = at(1.0 * i / samples) < at(best) ? 1.0 * i / samples : best;
  for (double step = 0.5 / samples; step > 1e-10; step /= 2) {
    for (const double t : {best - step, best + step}) best = at(t) < at(best) ? t : best;
  }
  return at(best);
}

/// By brute force, the factor by which all the radii could grow.
inline double room_to_grow(const Packing& packing, const TimeFunction& time = distance) {
  double factor = INFINITY;
  for (const Circle& circle : packing.circles) {
    if (!packing.problem.container.contains(circle.centre)) return 0;
    for (const Edge& edge : packing.problem.container.edges())
      factor = std::min(factor, time_to_edge(time, circle.centre, edge) / circle.radius);
    for (const Circle& other : packing.circles) {
      if (&other != &circle)
        factor = std::min(factor, time(circle.centre, other.centre) / (circle.radius + other.radius));
    }
    for (const Ball& fixed : packing.problem.fixed)
      factor = std::min(factor, (time(circle.centre, fixed.centre) - fixed.radius) / circle.radius);
  }
  return factor;
}

inline std::vector<Point> centres_of(const Packing& packing) {
  std::vector<Point> centres(packing.circles.size());
  std::ranges::transform(packing.circles, centres.begin(), &Circle::centre);
  return centres;
}

inline Problem in_unit_disc(std::vector<CircleClass> classes) {
  return {Container::circle(1), {}, std::move(classes)};
}

}  // namespace eikopack
