#include "geometry/box_tree.hpp"

#include <algorithm>

namespace eikopack {

BoxTree::BoxTree(std::span<const Box> boxes, Grouping grouping) {
  if (boxes.empty()) return;
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (const Box& box : boxes) leaves.push_back({box, static_cast<std::uint32_t>(leaves.size()), 1});
  nodes_.reserve(2 * leaves.size() - 1);
  build(leaves, grouping);
}

void BoxTree::build(std::span<Node> leaves, Grouping grouping) {
  Box box;
  Box centres;
  for (const Node& leaf : leaves) {
    box = joined(box, leaf.box);
    centres.include(leaf.box.centre());
  }
  nodes_.push_back({box, leaves.front().first, static_cast<std::uint32_t>(leaves.size())});
  if (leaves.size() == 1) return;
  const std::size_t half = leaves.size() / 2;
  if (grouping == Grouping::by_position) {
    const auto axis = centres.extent().x > centres.extent().y ? &Point::x : &Point::y;
    std::nth_element(leaves.begin(), leaves.begin() + half, leaves.end(), [&](const Node& a, const Node& b) {
      return a.box.low.*axis + a.box.high.*axis < b.box.low.*axis + b.box.high.*axis;
    });
  }
  build(leaves.first(half), grouping);
  build(leaves.subspan(half), grouping);
}

}  // namespace eikopack
