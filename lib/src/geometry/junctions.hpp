#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "eikopack/geometry/edge.hpp"

namespace eikopack {

inline constexpr std::size_t no_index = SIZE_MAX;

/// The ends of noded edges, in their order round each vertex. End 2i is the start of edge i, and 2i + 1 its
/// finish.
class Junctions {
 public:
  /// The edges must outlive this.
  explicit Junctions(const std::vector<Edge>& edges);

  Point point(std::size_t end) const { return end % 2 == 0 ? edges_[end / 2].from() : edges_[end / 2].to(); }
  std::size_t clockwise(std::size_t end) const { return clockwise_[end]; }
  /// A number for the end's vertex, below the number of ends.
  std::size_t vertex(std::size_t end) const { return vertex_[end]; }
  bool is_shared(std::size_t end) const { return clockwise(clockwise(end)) != end; }

 private:
  long double bearing(std::size_t end, double radius) const;
  void link(std::span<std::size_t> ends);

  const std::vector<Edge>& edges_;
  std::vector<std::size_t> clockwise_;
  std::vector<std::size_t> vertex_;
};

}  // namespace eikopack
