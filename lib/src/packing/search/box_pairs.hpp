#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "eikopack/geometry/point.hpp"

namespace eikopack {

/// Finds the boxes that meet, in time linear in their number, again and again on the same buffers.
class BoxPairs {
 public:
  using Pair = std::pair<std::uint32_t, std::uint32_t>;

  /// Each pair once, with the lower index first. Valid until the next call.
  std::span<const Pair> find(std::span<const Box> boxes);

 private:
  void find_by_grid(std::span<const Box> boxes);

  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> items_;
};

}  // namespace eikopack
