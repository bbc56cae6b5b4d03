#pragma once

// Only for sources named *_exact.cpp, which are compiled with -frounding-math.

#include <CGAL/Interval_nt.h>

#include "speed/range.hpp"

namespace eikopack {

/// Interval arithmetic that rounds outwards. It works only while a `RoundUpwards` is alive.
using Outward = CGAL::Interval_nt<false>;
using RoundUpwards = CGAL::Protect_FPU_rounding<true>;

inline Outward outward(const Range& range) { return {range.low, range.high}; }

inline Range range_of(const Outward& value, bool partial = false) {
  return value.inf() <= value.sup() ? Range{value.inf(), value.sup(), partial} : Range::unknown();
}

}  // namespace eikopack
