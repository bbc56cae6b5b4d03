#pragma once

#include <span>
#include <vector>

#include "eikopack/mesh/mesh.hpp"

namespace eikopack {

/// Square buckets, each with the triangles whose bounding boxes meet it.
class TriangleGrid {
 public:
  TriangleGrid() = default;
  TriangleGrid(std::span<const Point> vertices, std::span<const Triangle> triangles);

  /// Calls `visit(triangle)`, maybe more than once, for at least each triangle that meets `box`.
  template <class Visit>
  void near(const Box& box, const Visit& visit) const {
    for_each_bucket(box, [&](std::size_t bucket) {
      for (std::uint32_t i = first_[bucket]; i < first_[bucket + 1]; ++i) visit(items_[i]);
    });
  }

 private:
  template <class Visit>
  void for_each_bucket(const Box& box, const Visit& visit) const {
    const auto step = [&](double offset, std::size_t count) {
      return static_cast<std::size_t>(std::clamp(offset * per_length_, 0.0, count - 1.0));
    };
    const Point low = box.low - corner_;
    const Point high = box.high - corner_;
    for (std::size_t row = step(low.y, rows_); row <= step(high.y, rows_); ++row) {
      for (std::size_t column = step(low.x, columns_); column <= step(high.x, columns_); ++column) {
        visit(row * columns_ + column);
      }
    }
  }

  Point corner_;
  double per_length_ = 0;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::uint32_t> first_;
  std::vector<TriangleIndex> items_;
};

}  // namespace eikopack
