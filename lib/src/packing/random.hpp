#pragma once

#include <numbers>
#include <random>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

/// The standard fixes what the engine gives but not what its distributions do, so those are written here.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) {
    std::seed_seq sequence{seed, seed >> 32U, stream, stream >> 32U};
    engine_.seed(sequence);
  }

  /// From 0 up to, but not including, 1.
  double share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  double between(double low, double high) { return low + (high - low) * share(); }
  double log_between(double low, double high) { return low * std::pow(high / low, share()); }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(share() * count); }

  Point in_unit_disc() {
    for (;;) {
      const Point point{between(-1, 1), between(-1, 1)};
      if (squared_norm(point) <= 1) return point;
    }
  }

 private:
  std::mt19937_64 engine_;
};

/// Draws points uniformly from a container, however little of its bounding box it fills.
class PointSampler {
 public:
  explicit PointSampler(Container container);

  Point operator()(Random& random) const;

 private:
  Container container_;
  /// Equal boxes that cover the container.
  std::vector<Box> tiles_;
};

}  // namespace eikopack
