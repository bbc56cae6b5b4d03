#pragma once

#include <limits>
#include <queue>
#include <vector>

#include "eikopack/geometry/container.hpp"

namespace eikopack::study {

/// Exact distances at speed 1 in a polygon whose corners are in general position, by Dijkstra's algorithm on
/// its visibility graph. It shares nothing with the engines, and takes cubic time.
inline std::vector<double> shortest_paths(const Container& container, Point source,
                                          std::vector<Point> points) {
  const double rounding = 1e-12 * container.bounds().diagonal();
  const auto sees = [&](Point a, Point b) {
    for (const Edge& edge : container.edges()) {
      const Point c = edge.from();
      const Point d = edge.to();
      if (cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0) {
        return false;
      }
    }
    return container.contains(lerp(a, b, 0.5)) || container.nearest_wall(lerp(a, b, 0.5)).distance < rounding;
  };
  const std::size_t target_count = points.size();
  for (const Edge& edge : container.edges()) points.push_back(edge.from());
  points.push_back(source);
  std::vector<double> lengths(points.size(), std::numeric_limits<double>::infinity());
  lengths.back() = 0;
  std::priority_queue<std::pair<double, std::size_t>> open;
  for (open.emplace(0, points.size() - 1); !open.empty();) {
    const auto [negated, i] = open.top();
    open.pop();
    if (i < target_count || -negated > lengths[i]) continue;
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double length = lengths[i] + distance(points[i], points[j]);
      if (length >= lengths[j] || !sees(points[i], points[j])) continue;
      lengths[j] = length;
      open.emplace(-length, j);
    }
  }
  lengths.resize(target_count);
  return lengths;
}

}  // namespace eikopack::study
