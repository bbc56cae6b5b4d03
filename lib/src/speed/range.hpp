#pragma once

#include <algorithm>
#include <limits>

namespace eikopack {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Proven bounds on a function over those points of a set where it is defined.
struct Range {
  double low;
  double high;
  /// Whether it may be undefined at some of the points.
  bool partial;

  static constexpr Range unknown() { return {-infinity, infinity, true}; }
  static constexpr Range nowhere_defined() { return {infinity, -infinity, true}; }
  constexpr bool is_empty() const { return low > high; }
  constexpr bool contains(double value) const { return low <= value && value <= high; }
};

constexpr Range hull(const Range& a, const Range& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), a.partial || b.partial};
}

}  // namespace eikopack
