#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "eikopack/geometry/edge.hpp"

namespace eikopack {

struct NodingOptions {
  /// Points this close are one point.
  double tolerance = 0;
  /// Split edges where they cross, instead of refusing them.
  bool repair = false;
};

/// Edges that meet only at their ends.
struct NodedEdges {
  std::vector<Edge> edges;
  /// Where a repair split crossing edges, or removed two that ran together in one direction.
  std::vector<Point> mended;
};

/// Throws `InputError` for a coordinate that is not finite or is past the limit.
Box checked_bounds(std::span<const Edge> edges);

/// The distance within which points are taken to touch: a few units of rounding.
double snap_tolerance(const Box& bounds);

/// Snaps vertices to each other and into edges, and cancels edges that retrace each other. What is left is
/// checked exactly, and keeps its order.
NodedEdges node_edges(std::vector<Edge> edges, const NodingOptions& options);

/// Throws the `InputError` for a fault that a repair would mend.
[[noreturn]] void refuse_rings(std::string_view fault, Point place);

}  // namespace eikopack
