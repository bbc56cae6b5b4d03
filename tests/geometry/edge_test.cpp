#include "eikopack/geometry/edge.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace eikopack {
namespace {

using std::numbers::pi;

TEST(Edge, ThreeQuarterArcHasItsCircle) {
  const Edge arc = Edge::arc({3, 1}, {-1, 1}, {1, -1});
  EXPECT_NEAR(arc.sweep(), 1.5 * pi, 1e-14);
  EXPECT_NEAR(arc.length(), 3 * pi, 1e-14);
  EXPECT_NEAR(distance(arc.centre(), {1, 1}), 0, 1e-14);
  EXPECT_NEAR(distance(arc.at(1.0 / 3), {1, 3}), 0, 1e-14);
  EXPECT_NEAR(arc.bounds().high.y, 3, 1e-14);
  EXPECT_NEAR(arc.nearest({1, 9}), 1.0 / 3, 1e-14);
  EXPECT_NEAR(arc.reversed().nearest({1, 2}), 2.0 / 3, 1e-14);
  EXPECT_EQ(arc.nearest({4, 0.9}), 0);
}

TEST(Edge, AreaCountsTheBulgeOfAnArc) {
  const Ring half_disc{Edge::arc({1, 0}, {0, 1}, {-1, 0}), Edge::segment({-1, 0}, {1, 0})};
  EXPECT_NEAR(signed_area(half_disc), pi / 2, 1e-15);
  EXPECT_EQ(signed_area(ring_through({{0, 0}, {0, 2}, {3, 0}})), -3);
}

}  // namespace
}  // namespace eikopack
