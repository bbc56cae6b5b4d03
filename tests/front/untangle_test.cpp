#include "front/untangle.hpp"

#include <gtest/gtest.h>

#include "front/random_problems.hpp"

namespace eikopack::front {
namespace {

int winding_number(const Front& loops, Point point) {
  double angle = 0;
  for (const Loop& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      angle += angle_between(loop[i].position - point, loop[after(i, loop)].position - point);
    }
  }
  return static_cast<int>(std::lround(angle / (2 * std::numbers::pi)));
}

TEST(Untangle, KeepsThePointsWithAPositiveWindingNumber) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    RandomProblems random(seed);
    // On a small lattice, segments overlap, touch and meet three at a time.
    const auto coordinate = [&] {
      return seed % 2 == 0 ? std::floor(random.between(0, 5)) : random.between(0, 4);
    };
    Front loops(1 + seed % 4);
    for (Loop& loop : loops) {
      while (loop.size() < 3 + seed % 13) loop.push_back({{coordinate(), coordinate()}});
    }
    const Front kept = untangle(loops, 1e-12);
    for (int trial = 0; trial < 40; ++trial) {
      const Point point{random.between(0, 4), random.between(0, 4)};
      ASSERT_EQ(winding_number(kept, point), winding_number(loops, point) > 0 ? 1 : 0) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace eikopack::front
