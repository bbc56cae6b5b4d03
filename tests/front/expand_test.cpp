#include <gtest/gtest.h>

#include <numbers>

#include "closed_forms.hpp"
#include "eikopack/front/front.hpp"
#include "front/random_problems.hpp"
#include "refusal.hpp"
#include "study/shortest_paths.hpp"

namespace eikopack {
namespace {

using std::numbers::pi;
constexpr double tolerance = 3e-4;

double time_between(const Container& container, const Speed& speed, Point from, Point to,
                    const FrontOptions& options = {}) {
  return expand_front(container, speed, from, {&to, 1}, options).times.at(0).value();
}

void expect_time(const Container& container, const char* speed, Point from, Point to, double time,
                 double within = tolerance) {
  EXPECT_NEAR(time_between(container, Speed::formula(speed), from, to) / time, 1, within) << speed;
  EXPECT_NEAR(time_between(container, Speed::formula(speed), to, from) / time, 1, within)
      << speed << ", back";
}

std::vector<Point> points_in(const Container& container, RandomProblems& random, std::size_t count) {
  std::vector<Point> points;
  while (points.size() < count) points.push_back(random.point_in(container));
  return points;
}

/// The worst relative error over points all over the container.
double worst_error(const Container& container, const char* speed, Point source, double (*exact)(Point, Point),
                   const FrontOptions& options = {}) {
  RandomProblems random(1);
  const std::vector<Point> targets = points_in(container, random, 200);
  const auto times = expand_front(container, Speed::formula(speed), source, targets, options).times;
  double worst = 0;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    worst = std::max(worst, std::abs(times[i].value() / exact(source, targets[i]) - 1));
  }
  return worst;
}

void expect_times(const Container& container, Point source, const std::vector<Point>& targets,
                  const std::vector<double>& exact, const FrontOptions& options = {}) {
  const auto times = expand_front(container, {}, source, targets, options).times;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    EXPECT_NEAR(times[i].value(), exact[i], tolerance * exact[i] + 1e-5) << to_string(targets[i]);
  }
}

TEST(Expand, MatchesClosedForms) {
  EXPECT_LT(worst_error(Container::rect(100, 100), "1+0.1*y", {50, 20}, hyperbolic_time), tolerance);
  EXPECT_LT(worst_error(Container::circle(1), "(1+x^2+y^2)/2", {0.3, 0.2}, spherical_time), tolerance);
}

TEST(Expand, StartsOnTheBoundary) {
  EXPECT_LT(worst_error(Container::rect(1, 1), "1", {0, 0}, distance), tolerance);
  EXPECT_LT(worst_error(Container::rect(1, 1), "1", {0.3, 0}, distance), tolerance);
  EXPECT_LT(worst_error(Container::circle(1), "1", {0.6, 0.8}, distance), tolerance);
  EXPECT_EQ(time_between(frame(), {}, {2, 2}, {2, 2}), 0);
}

TEST(Expand, ConvergesAtSecondOrderOrAtFirstWithThePapersStep) {
  const auto error = [](double spacing, FrontStep step) {
    return worst_error(Container::circle(1), "(1+x^2+y^2)/2", {0.3, 0.2}, spherical_time,
                       {.spacing = spacing, .step = step});
  };
  EXPECT_GT(error(0.06, FrontStep::runge_kutta) / error(0.015, FrontStep::runge_kutta), 12);
  EXPECT_NEAR(error(0.06, FrontStep::euler) / error(0.015, FrontStep::euler), 4, 1);
}

TEST(Expand, WrapsRoundCornersAndHoles) {
  expect_time(frame(), "1", {1, 4}, {7, 4}, 4 + 2 * std::sqrt(5));
  expect_time(ell(1, 0.01), "1", {1, 0}, {0, 1}, 2 * std::hypot(0.99, 0.01));
  expect_time(Container::annulus(1, 3), "1", {-2, 0}, {2, 0}, 2 * std::sqrt(3) + pi / 3);
  expect_time(Container::annulus(1, 1.001), "1", {-1, 0}, {1, 0}, pi);
}

TEST(Expand, SlidesAlongAWallThatRaysCurveAwayFrom) {
  expect_time(Container::rect(100, 10), "1+0.1*y", {0, 10}, {100, 10}, 50);
}

TEST(Expand, DoesNotJumpAThinWall) {
  const Container blade = Container::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                                             {{{0.5, 0.1}, {0.500001, 0.1}, {0.500001, 0.9}, {0.5, 0.9}}});
  expect_time(blade, "1", {0.49, 0.5}, {0.51, 0.5}, 2 * std::hypot(0.4, 0.01));
  expect_time(blade, "1", {0.5, 0.5}, {0.500001, 0.5}, 0.8);
}

TEST(Expand, PassesWhereAHoleTouchesTheWallHoweverMovedOrScaled) {
  for (const auto& [scale, shift] : {std::pair{1.0, Point{}}, {1.0, {5e5, 4e6}}, {1e-6, {}}, {1e6, {}}}) {
    const auto at = [scale = scale, shift = shift](double x, double y) {
      return scale * Point{x, y} + shift;
    };
    const Container container =
        Container::polygon({at(0, 0), at(10, 1), at(10, 10), at(0, 10)}, {{at(1, 0.1), at(2, 2), at(1, 2)}});
    expect_time(container, "1", at(0.5, 0.5), at(3, 0.5),
                scale * (std::hypot(0.5, 0.4) + std::hypot(2, 0.4)));
  }
}

TEST(Expand, FindsNoPathToAnotherPart) {
  const std::vector<Point> targets{{2.5, 0.5}, {0.9, 0.5}};
  const auto times = expand_front(two_squares(), {}, {0.5, 0.5}, targets).times;
  EXPECT_FALSE(times[0]);
  EXPECT_NEAR(times[1].value(), 0.4, 1e-6);
}

TEST(Expand, RefractsAtAJump) {
  expect_time(Container::rect(2, 1), "if(x<1,1,27)", {0.2, 0.1}, {1.8, 0.9}, 0.8416318, 1e-3);
  // The head wave runs along the fast side and comes back at the critical angle.
  expect_time(Container::rect(2, 4), "if(x<1,1,3)", {0.7, 0.1}, {0.6, 3.9}, (3.8 + 0.7 * std::sqrt(8)) / 3,
              5e-3);
}

TEST(Expand, FindsABarrierThatIsThinnerThanTheSpacing) {
  expect_time(Container::rect(1, 1), "if(abs(x-0.5)<0.001,0.01,1)", {0.1, 0.3}, {0.9, 0.3}, 0.798 + 0.2,
              5e-3);
}

TEST(Expand, IgnoresTheSpeedOutside) {
  for (const char* speed : {"if(y<0,100,1)", "if(y<0,-1,1)", "1+0*sqrt(y)"}) {
    expect_time(Container::rect(2, 1), speed, {0, 0.1}, {2, 0}, std::hypot(2, 0.1));
  }
}

TEST(Expand, BecomesSymmetricInNoiseAsItIsRefined) {
  RandomProblems random(5);
  Raster raster{.columns = 40, .rows = 40, .cell_size = {0.025, 0.025}};
  while (raster.values.size() < raster.columns * raster.rows)
    raster.values.push_back(random.between(0.05, 1));
  const Speed noise = Speed::raster(raster);
  const auto asymmetry = [&](double spacing) {
    const double there = time_between(Container::rect(1, 1), noise, {0.1, 0.2}, {0.9, 0.8}, {spacing});
    const double back = time_between(Container::rect(1, 1), noise, {0.9, 0.8}, {0.1, 0.2}, {spacing});
    EXPECT_GT(std::min(there, back), 1);
    EXPECT_LT(std::max(there, back), 20);
    return std::abs(there / back - 1);
  };
  const double fine = asymmetry(0.008);
  EXPECT_LT(fine, 3e-3);
  EXPECT_LT(fine, asymmetry(0.06));
}

TEST(Expand, MatchesTheVisibilityGraphInRandomPolygons) {
  for (std::uint32_t seed = 240; seed < 280; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    const Container container = random.container();
    std::vector<Point> targets = points_in(container, random, 30);
    for (const Edge& edge : container.edges()) targets.push_back(edge.from());
    const Point source = seed % 2 == 0 ? targets.front() : targets.back();
    expect_times(container, source, targets, study::shortest_paths(container, source, targets));
  }
}

TEST(Expand, MatchesTheVisibilityGraphOnAChessboard) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    std::vector<Polyline> touching;
    std::vector<Polyline> apart;
    for (int square = 0; square < 25; square += 2) {
      if (random.between(0, 1) < 0.3) continue;
      const Point centre{1.5 + square % 5, 1.5 + std::floor(square / 5.0)};
      touching.emplace_back();
      apart.emplace_back();
      for (const Point corner : {Point{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}}) {
        touching.back().push_back(centre + corner);
        apart.back().push_back(centre + Point{(1 - random.between(1e-7, 1e-6)) * corner.x,
                                              (1 - random.between(1e-7, 1e-6)) * corner.y});
      }
    }
    std::vector<Point> corners(64);
    for (int i = 0; i < 64; ++i) corners[i] = {1.0 * (i % 8), std::floor(i / 8.0)};
    const Polyline board{{0, 0}, {7, 0}, {7, 7}, {0, 7}};
    const Point source = corners[5 * seed];
    // With this spacing, steps end exactly on corners.
    expect_times(Container::polygon(board, touching), source, corners,
                 study::shortest_paths(Container::polygon(board, apart), source, corners),
                 {.spacing = seed % 2 == 0 ? 0.0625 : 0});
  }
}

TEST(Expand, DrawsTheWholeContainerWithoutTargets) {
  const FrontTrace trace = expand_front(Container::rect(4, 3), {}, {0, 0}, {}, {.snapshots = 8}).trace;
  ASSERT_NEAR(trace.snapshots.size(), 8, 1);
  EXPECT_GT(trace.snapshots.back().time, 4);
  for (const Wavefront& front : trace.snapshots) {
    for (const Point point : front.curves.at(0)) EXPECT_NEAR(norm(point), front.time, 2e-3);
  }
}

TEST(Expand, RefusesPointsOutside) {
  EXPECT_TRUE(refuses([] { time_between(frame(), {}, {3, 3}, {1, 1}); }, {"source", "(3, 3)"}));
  EXPECT_TRUE(refuses([] { time_between(frame(), {}, {1, 1}, {11, 1}); }, {"target", "(11, 1)"}));
}

}  // namespace
}  // namespace eikopack
