#include <gtest/gtest.h>

#include <cstdlib>
#include <numbers>

#include "closed_forms.hpp"
#include "eikopack/cells/engine.hpp"
#include "front/clearance.hpp"
#include "front/random_problems.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

using std::numbers::pi;
constexpr double radius_tolerance = 2e-4;

Ball collapse(const Container& container, const char* speed = "1", const FrontOptions& options = {}) {
  return collapse_front(rings_of(container), Speed::formula(speed), options).ball;
}

void expect_ball(const Ball& ball, Point centre, double radius) {
  EXPECT_NEAR(ball.radius, radius, radius_tolerance * radius);
  EXPECT_LT(distance(ball.centre, centre), 5 * radius_tolerance * radius) << to_string(ball.centre);
}

Point polar(double radius, double angle) { return radius * Point{std::cos(angle), std::sin(angle)}; }

Polyline regular(int corners, double radius) {
  Polyline ring;
  for (int i = 0; i < corners; ++i) ring.push_back(polar(radius, 2 * pi * i / corners));
  return ring;
}

TEST(Collapse, EndsInAPoint) {
  expect_ball(collapse(Container::polygon({{0, 0}, {4, 0}, {0, 3}})), {1, 1}, 1);
  expect_ball(collapse(Container::polygon(regular(8, 10))), {0, 0}, 10 * std::cos(pi / 8));
  expect_ball(collapse(Container::circle(3)), {0, 0}, 3);
  expect_ball(collapse(Container::circle(0.9), "(1-x^2-y^2)/2"), {0, 0}, 2 * std::atanh(0.9));
  expect_ball(collapse(Container::circle(0.999), "(1-x^2-y^2)/2"), {0, 0}, 2 * std::atanh(0.999));
}

TEST(Collapse, EndsInTheMiddleOfAnOpenLine) {
  expect_ball(collapse(Container::rect(10, 2)), {5, 1}, 1);
  expect_ball(collapse(Container::rect(2.1, 2)), {1.05, 1}, 1);
  expect_ball(collapse(Container::rect(100, 10), "1+0.1*y"), {50, 10 * std::numbers::sqrt2 - 10},
              5 * std::log(2));
  const Ring horseshoe{Edge::arc({3, 0}, {0, 3}, {0, -3}), Edge::segment({0, -3}, {0, -2}),
                       Edge::arc({0, -2}, {0, 2}, {2, 0}), Edge::segment({2, 0}, {3, 0})};
  expect_ball(collapse(Container({Polygon{horseshoe}})), polar(2.5, 0.75 * pi), 0.5);
}

TEST(Collapse, DoesNotTakeATaperForALine) {
  const Container taper = Container::polygon({{0, 0}, {10, 0}, {10, 2.002}, {0, 2}});
  EXPECT_NEAR(collapse(taper).centre.x, 9, 0.01);
}

TEST(Collapse, EndsSomewhereOnAClosedLine) {
  const Ball ball = collapse(Container::annulus(1, 3));
  EXPECT_NEAR(ball.radius, 1, radius_tolerance);
  EXPECT_NEAR(norm(ball.centre), 2, radius_tolerance);
}

TEST(Collapse, KeepsThePieceThatLivesLongest) {
  const Container dumbbell = Container::polygon({{0, 0},
                                                 {2, 0},
                                                 {2, 0.1},
                                                 {3, 0.1},
                                                 {3, 0},
                                                 {6, 0},
                                                 {6, 3},
                                                 {3, 3},
                                                 {3, 0.3},
                                                 {2, 0.3},
                                                 {2, 2},
                                                 {0, 2}});
  expect_ball(collapse(dumbbell), {4.5, 1.5}, 1.5);
  const Container lake_with_island(
      {{ring_through({{0, 0}, {9, 0}, {9, 9}, {0, 9}}), {ring_through({{1, 1}, {8, 1}, {8, 8}, {1, 8}})}},
       {ring_through({{2, 2}, {6, 2}, {6, 6}, {2, 6}})}});
  expect_ball(collapse(lake_with_island), {4, 4}, 2);
}

TEST(Collapse, MergesWithTheFrontsOfHoles) {
  const double radius = 8 - 4 * std::numbers::sqrt2;
  expect_ball(collapse(frame()), {10 - radius, 10 - radius}, radius);
}

TEST(Collapse, IsTheSameMovedOrScaled) {
  for (const auto& [scale, shift] : {std::pair{1.0, Point{}}, {1.0, {5e5, 4e6}}, {1e-6, {}}, {1e6, {}}}) {
    Polyline outer{{0, 0}, {10, 1}, {10, 10}, {0, 10}};
    Polyline touching{{1, 0.1}, {2, 2}, {1, 2}};
    for (Polyline* ring : {&outer, &touching}) {
      for (Point& point : *ring) point = scale * point + shift;
    }
    const double radius = 16 - 8 * std::numbers::sqrt2;
    expect_ball(collapse(Container::polygon(outer, {touching})),
                scale * Point{10 - radius, 10 - radius} + shift, scale * radius);
  }
}

TEST(Collapse, HandlesThinRegionsOrNamesTheLimit) {
  const double radius = 0.01 * (2 - std::numbers::sqrt2);
  expect_ball(collapse(ell(1, 0.01)), {radius, radius}, radius);
  expect_ball(collapse(Container::rect(12, 1e-6)), {6, 5e-7}, 5e-7);
  const Container wedge = Container::polygon({{0, 0}, {1, 0}, {1, std::tan(pi / 18000)}});
  EXPECT_NEAR(collapse(wedge).radius * wedge.perimeter() / (2 * wedge.area()), 1, radius_tolerance);
  EXPECT_TRUE(refuses([] { collapse(Container::rect(1, 1e-10)); }, {"too thin", "1e-09"}));
}

TEST(Collapse, IgnoresTheSpeedOutside) {
  const double inside = collapse(Container::circle(1), "2-x").radius;
  for (const char* speed : {"if(x^2+y^2>1, -1, 2-x)", "2-x+0*sqrt(1-x^2-y^2)"}) {
    EXPECT_NEAR(collapse(Container::circle(1), speed).radius, inside, 1e-5) << speed;
  }
}

TEST(Collapse, CrossesAJump) {
  // The best ball reaches the slow side's wall and the fast side's.
  EXPECT_NEAR(collapse(Container::rect(2, 20), "if(x<1,1,4)").radius, (1 + 0.25) / 2, 2e-3);
}

TEST(Collapse, ConvergesAtSecondOrderOrAtFirstWithThePapersStep) {
  const auto error = [](double spacing, FrontStep step) {
    const FrontOptions options{.spacing = spacing, .step = step};
    // The errors of one case can cancel by chance.
    return std::abs(collapse(Container::circle(2), "(1+x^2+y^2)/2", options).radius - 2 * std::atan(2)) +
           std::abs(collapse(Container::circle(2), "(5-x^2-y^2)/2", options).radius -
                    2 * std::atanh(2 / std::sqrt(5)) / std::sqrt(5)) +
           std::abs(collapse(Container::annulus(1, 2), "1+x^2+y^2", options).radius -
                    (std::atan(2) - pi / 4) / 2);
  };
  EXPECT_GT(error(0.12, FrontStep::runge_kutta) / error(0.03, FrontStep::runge_kutta), 12);
  EXPECT_NEAR(error(0.12, FrontStep::euler) / error(0.03, FrontStep::euler), 4, 1);
}

TEST(Collapse, HonoursItsOptions) {
  const std::vector<Ring> square = rings_of(Container::rect(2, 2));
  const FrontTrace trace =
      collapse_front(square, {}, {.spacing = 0.005, .time_step = 0.01, .snapshots = 10}).trace;
  EXPECT_NEAR(trace.most_points, 8 / 0.005, 5);
  EXPECT_NEAR(trace.steps, 105, 6);
  EXPECT_NEAR(trace.snapshots.size(), 10, 1);
  for (const Wavefront& front : trace.snapshots) {
    ASSERT_EQ(front.curves.size(), 1U);
    EXPECT_EQ(front.curves[0].front(), front.curves[0].back());
    for (const Point point : front.curves[0]) {
      EXPECT_NEAR(std::max(std::abs(point.x - 1), std::abs(point.y - 1)), 1 - front.time, 1e-9);
    }
  }
}

TEST(Collapse, RefusesUnsoundInput) {
  const Container square = Container::rect(1, 1);
  EXPECT_TRUE(refuses([] { collapse_front({}, {}); }, {"no area"}));
  EXPECT_TRUE(refuses([&] { collapse(square, "1", {.spacing = -1}); }, {"spacing", "-1"}));
  EXPECT_TRUE(refuses([&] { collapse(square, "1", {.spacing = 1e-9}); }, {"spacing", "limit"}));
  EXPECT_TRUE(refuses([&] { collapse(square, "1", {.time_step = 1e-12}); }, {"time step", "limit"}));
  EXPECT_TRUE(refuses([&] { collapse(square, "x-0.5"); }, {"speed", "at ("}));
}

TEST(Collapse, MatchesBranchAndBoundInRandomPolygons) {
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    const Container container = RandomProblems(seed).container();
    const Ball ball = collapse(container);
    EXPECT_NEAR(ball.radius / largest_clearance(container), 1, radius_tolerance) << "seed " << seed;
    EXPECT_NEAR(ball.radius / clearance(container, ball.centre), 1, radius_tolerance) << "seed " << seed;
  }
}

TEST(Collapse, CopesWithOutlinesCutFromAMesh) {
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    RandomProblems random(seed);
    Polyline outline;
    for (double angle = 0; angle < 6.2;) {
      const double length = std::pow(10, random.between(0, 1) < 0.3 ? random.between(-13, -3) : -1.2);
      angle += length;
      outline.push_back(polar(1 + 0.3 * std::sin(3 * angle) + length * random.between(-0.2, 0.2), angle));
    }
    const Ring ring = ring_through(outline);
    const Ball ball = collapse_front({&ring, 1}, {}, {.spacing = 0.08}).ball;
    EXPECT_NEAR(ball.radius / largest_clearance(Container::polygon(outline)), 1, 2e-3) << "seed " << seed;
  }
}

/// EIKOPACK_RANDOM_POLYGONS=200 runs the whole comparison.
TEST(Collapse, AgreesWithMarchingInRandomPolygonsAndSpeeds) {
  const char* wanted = std::getenv("EIKOPACK_RANDOM_POLYGONS");
  const std::uint32_t count = wanted != nullptr ? std::stoul(wanted) : 10;
  double worst = 0;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    RandomProblems random(seed);
    const Container container = random.container();
    const Speed speed = Speed::formula(random.speed());
    const double ratio =
        inscribe(container, speed, {Engine::front}).ball.radius / inscribe(container, speed).ball.radius;
    EXPECT_NEAR(ratio, 1, 2e-3) << "seed " << seed;
    worst = std::max(worst, std::abs(ratio - 1));
  }
  std::cout << "largest relative difference in " << count << " polygons: " << worst << '\n';
}

}  // namespace
}  // namespace eikopack
