#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <numbers>
#include <random>
#include <string>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

/// Seeded containers, speeds and points, the same with every standard library.
class RandomProblems {
 public:
  explicit RandomProblems(std::uint32_t seed) : random_(seed) {}

  double between(double low, double high) { return low + (high - low) * std::ldexp(random_(), -32); }

  /// A jagged polygon about 20 across, with one to five jagged holes.
  Container container() {
    const Polyline outer = star({0, 0}, 10, 5 + random_() % 20);
    std::vector<Polyline> holes;
    Container result = Container::polygon(outer);
    for (std::size_t count = 1 + random_() % 5; holes.size() < count;) {
      const Point centre = point_in(result);
      const double room = result.nearest_wall(centre).distance;
      if (room < 0.3) continue;
      holes.push_back(star(centre, between(0.3, 0.99) * room, 4 + random_() % 6));
      result = Container::polygon(outer, holes);
    }
    return result;
  }

  /// Three waves, which vary the speed by a factor of up to about six.
  std::string speed() {
    std::string sum = "0";
    for (int wave = 0; wave < 3; ++wave) {
      const Point slope = point_between(-0.6, 0.6);
      const double height = between(0, 0.3);
      sum += fmt::format("+{:.3f}*sin({:.3f}*x+({:.3f})*y+{:.3f})", height, slope.x, slope.y, between(0, 6));
    }
    return "exp(" + sum + ")";
  }

  Point point_in(const Container& container) {
    const Box box = container.bounds();
    for (;;) {
      const Point point{between(box.low.x, box.high.x), between(box.low.y, box.high.y)};
      if (container.contains(point)) return point;
    }
  }

 private:
  Point point_between(double low, double high) { return {between(low, high), between(low, high)}; }

  Polyline star(Point centre, double radius, std::size_t corners) {
    Polyline ring;
    for (std::size_t i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * (i + between(0, 0.9)) / corners;
      ring.push_back(centre + radius * between(0.35, 1) * Point{std::cos(angle), std::sin(angle)});
    }
    return ring;
  }

  std::mt19937 random_;
};

}  // namespace eikopack
