#pragma once

#include <optional>
#include <span>

#include "eikopack/geometry/edge.hpp"

namespace eikopack {

/// A point where two of the segments cross or overlap, if there is one. Arcs are passed over.
/// The sweep of Shamos and Hoey takes n log n steps, however much the segments' boxes overlap.
std::optional<Point> any_segment_crossing(std::span<const Edge> edges);

}  // namespace eikopack
