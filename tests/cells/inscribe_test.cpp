#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "closed_forms.hpp"
#include "eikopack/cells/engine.hpp"

namespace eikopack {
namespace {

using std::numbers::sqrt2;

void expect_ball(const Container& container, const Speed& speed, double radius,
                 std::optional<Point> centre = {}) {
  const Ball ball = inscribe(container, speed).ball;
  testing::Test::RecordProperty("error", testing::PrintToString(ball.radius / radius - 1));
  EXPECT_NEAR(ball.radius / radius, 1, 1e-5);
  if (centre) {
    EXPECT_LT(distance(ball.centre, *centre), 1e-5 * container.bounds().diagonal()) << to_string(ball.centre);
  }
}

TEST(Inscribe, FindsTheIncirclesOfTriangles) {
  std::mt19937_64 random(5);
  std::uniform_real_distribution<double> coordinate(-3, 3);
  for (int i = 0; i < 4; ++i) {
    const Point a{coordinate(random), coordinate(random)};
    const Point b{coordinate(random), coordinate(random)};
    const Point c{coordinate(random), coordinate(random)};
    const Container triangle = Container::polygon({a, b, c});
    const Point centre =
        (distance(b, c) * a + distance(c, a) * b + distance(a, b) * c) / triangle.perimeter();
    expect_ball(triangle, {}, 2 * triangle.area() / triangle.perimeter(), centre);
  }
}

TEST(Inscribe, TouchesReentrantCorners) {
  expect_ball(ell(2, 1), {}, 2 - sqrt2, Point{2 - sqrt2, 2 - sqrt2});
  expect_ball(ell(1, 0.01), {}, 0.01 * (2 - sqrt2));
  expect_ball(frame(), {}, 4 * (2 - sqrt2), Point{2 + 4 * sqrt2, 2 + 4 * sqrt2});
}

TEST(Inscribe, TakesTheMiddleOfALineOfEqualBalls) {
  expect_ball(Container::rect(10, 2), {}, 1, Point{5, 1});
  expect_ball(Container::rect(2.01, 2), {}, 1, Point{1.005, 1});
  expect_ball(Container::polygon({{0, 0}, {8, 6}, {7.4, 6.8}, {-0.6, 0.8}}), {}, 0.5, Point{3.7, 3.4});
  expect_ball(Container::annulus(0.4, 1), {}, 0.3);
}

TEST(Inscribe, FindsWhereAllFrontsMeetAtOnce) {
  Polyline octagon;
  for (int i = 0; i < 8; ++i)
    octagon.push_back({10 * std::cos(i * std::numbers::pi / 4), 10 * std::sin(i * std::numbers::pi / 4)});
  expect_ball(Container::polygon(octagon), {}, 10 * std::cos(std::numbers::pi / 8), Point{});
  expect_ball(Container::circle(0.9), Speed::formula("(1 - x^2 - y^2)/2"), 2 * std::atanh(0.9), Point{});
}

TEST(Inscribe, DisplacesTheCentreUnderALinearSpeed) {
  // A disc is a hyperbolic ball, whose centre is at the geometric mean of its heights above y = -10.
  expect_ball(Container::circle(6), Speed::formula("1 + 0.1*y"), 5 * std::log(4), Point{0, -2});
  expect_ball(Container::rect(100, 20), Speed::formula("1 + 0.1*y"), 5 * std::log(3));
}

TEST(Inscribe, CrossesThinSlowStrips) {
  const auto radius = [](const char* speed) {
    return inscribe(Container::rect(1, 1), Speed::formula(speed)).ball.radius;
  };
  EXPECT_NEAR(radius("if(abs(x - 0.5) < 0.02, 0.1, 1)"), 0.68, 2e-3);
  EXPECT_NEAR(radius("if(abs(x - 0.5) < 0.003, 0.01, 1)"), 0.797, 1e-2);
}

TEST(Inscribe, IsTheSameMovedOrScaled) {
  for (const auto& [scale, shift] : {std::pair{1.0, Point{500'000, 4'000'000}}, {1e-6, {}}, {1e6, {}}}) {
    Polyline outer{{0, 0}, {10, 1}, {10, 10}, {0, 10}};
    Polyline hole{{1, 0.1}, {2, 2}, {1, 2}};
    for (Polyline* ring : {&outer, &hole}) {
      for (Point& point : *ring) point = scale * point + shift;
    }
    expect_ball(Container::polygon(outer, {hole}), {}, scale * 8 * (2 - sqrt2));
  }
}

TEST(Inscribe, WorksOnAMeshWithNoInnerVertex) {
  const Mesh mesh = Mesh::from_triangles({{0, 0}, {4, 0}, {0, 3}}, {{0, 1, 2}});
  EXPECT_NEAR(inscribe(mesh.container(), {}, {.mesh = {.given = mesh}}).ball.radius, 1, 1e-6);
}

TEST(Inscribe, ClassicSchemeComesWithinItsOrder) {
  EXPECT_NEAR(inscribe(ell(2, 1), {}, {.engine = Engine::march1}).ball.radius, 2 - sqrt2, 5e-3);
}

}  // namespace
}  // namespace eikopack
