#include "eikopack/marching/field.hpp"

#include <gtest/gtest.h>

#include <random>

#include "closed_forms.hpp"
#include "eikopack/mesh/make_mesh.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

Medium medium_of(const Container& container, const Speed& speed, double vertices) {
  return {make_mesh(container, speed, {.size = mesh_size_for(container, vertices)}), speed};
}

double length_of(const Polyline& path) {
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += distance(path[i - 1], path[i]);
  return length;
}

TEST(Field, HasNoTimeInAnotherPartOrPastItsStop) {
  const Field field = Field::from_point(medium_of(two_squares(), {}, 2000), {0.1, 0.1}, {.stop_time = 0.5});
  EXPECT_NEAR(field.at({0.4, 0.499}).value(), std::hypot(0.3, 0.399), 1e-7);
  EXPECT_FALSE(field.at({0.9, 0.9}));
  EXPECT_FALSE(field.at({2.5, 0.5}));
  EXPECT_LT(std::ranges::count_if(field.times(), [](double time) { return std::isfinite(time); }), 500);
  EXPECT_TRUE(refuses([&] { field.at({1.5, 0.5}); }, {"(1.5, 0.5)", "outside"}));
}

TEST(Field, PassesWhereTheBoundaryTouchesItself) {
  const Container bow({Polygon{ring_through({{0, 0}, {1, 0}, {1, 1}, {0, 1}})},
                       Polygon{ring_through({{1, 1}, {2, 1}, {2, 2}, {1, 2}})}});
  const Field field = Field::from_point(medium_of(bow, {}, 2000), {0.2, 0.4});
  EXPECT_NEAR(field.at({1.3, 1.4}).value(), 1.5, 1e-6);
  EXPECT_NEAR(length_of(field.geodesic({1.3, 1.4})), 1.5, 1e-5);
}

TEST(Field, GivesTheDistanceToTheBoundary) {
  for (const Container& container : {frame(), Container::annulus(0.3, 1)}) {
    const Medium medium = medium_of(container, {}, 5000);
    const std::vector<double> times = Field::from_boundary(medium).times();
    for (std::size_t i = 0; i < times.size(); ++i) {
      ASSERT_NEAR(times[i], container.nearest_wall(medium.mesh().vertices()[i]).distance, 1e-4);
    }
  }
}

TEST(Field, LevelSetsAreHyperbolicCircles) {
  const Point source{48.3, 30.1};
  const Field field =
      Field::from_point(medium_of(Container::rect(100, 100), Speed::formula("1 + 0.1*y"), 10'000), source);
  for (const double time : {0.05, 6.0}) {
    const std::vector<Polyline> curves = field.level_set(time);
    ASSERT_EQ(curves.size(), 1);
    EXPECT_EQ(curves[0].front(), curves[0].back());
    EXPECT_GT(signed_area(ring_through(curves[0])), 0);
    for (const Point point : curves[0]) ASSERT_NEAR(hyperbolic_time(source, point), time, 3e-3);
  }
}

TEST(Field, GeodesicsBendRoundAHole) {
  const Polyline path = Field::from_point(medium_of(frame(), {}, 5000), {1, 4.5}).geodesic({7, 4.5});
  EXPECT_EQ(path.front(), (Point{1, 4.5}));
  EXPECT_EQ(path.back(), (Point{7, 4.5}));
  EXPECT_NEAR(length_of(path), 4 + 2 * std::hypot(1, 1.5), 1e-4);
}

TEST(Field, EveryGeodesicLeadsBackToTheSource) {
  for (const char* speed : {"(1 - x^2 - y^2)/2", "if(x*y < 0.1, 1, 5)"}) {
    const Field field = Field::from_point(medium_of(Container::circle(0.9), Speed::formula(speed), 3000), {});
    for (const WallEdge& wall : field.mesh().walls()) {
      ASSERT_EQ(field.geodesic(0.999 * field.mesh().vertices()[wall.from]).front(), Point{});
    }
  }
}

TEST(Field, RefractsBySnellsLaw) {
  const Medium medium = medium_of(Container::rect(2, 1), Speed::formula("if(x<1,1,27)"), 20'000);
  double exact = INFINITY;
  for (int i = 0; i < 10'000; ++i) {
    const Point crossing{1, i / 1e4};
    exact = std::min(exact, distance({0.2, 0.1}, crossing) + distance(crossing, {1.8, 0.9}) / 27);
  }
  EXPECT_NEAR(Field::from_point(medium, {0.2, 0.1}).at({1.8, 0.9}).value() / exact, 1, 2e-3);
  EXPECT_NEAR(Field::from_point(medium, {1.8, 0.9}).at({0.2, 0.1}).value() / exact, 1, 2e-3);
}

TEST(Field, StaysWithinBoundsOnNoise) {
  std::mt19937_64 random(3);
  std::vector<double> noise(std::size_t{41} * 41);
  for (double& value : noise) value = std::uniform_real_distribution(0.05, 1.0)(random);
  const Speed speed = Speed::callback([&](Point point) {
    const int column = std::clamp(static_cast<int>(40 * point.x), 0, 39);
    const int row = std::clamp(static_cast<int>(40 * point.y), 0, 39);
    const auto along = [&](int r) {
      return std::lerp(noise[41 * r + column], noise[41 * r + column + 1], 40 * point.x - column);
    };
    return std::lerp(along(row), along(row + 1), 40 * point.y - row);
  });
  const Point a{0.13, 0.21};
  const Point b{0.88, 0.71};
  std::vector<double> mismatch;
  for (const double vertices : {500, 20'000}) {
    const Medium medium = medium_of(Container::rect(1, 1), speed, vertices);
    const Field field = Field::from_point(medium, a);
    const std::vector<double> times = field.times();
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double straight = distance(a, medium.mesh().vertices()[i]);
      ASSERT_GE(times[i], straight);
      ASSERT_LE(times[i], straight / 0.05);
    }
    mismatch.push_back(std::abs(field.at(b).value() / Field::from_point(medium, b).at(a).value() - 1));
  }
  EXPECT_LT(mismatch[1], mismatch[0]);
  EXPECT_LT(mismatch[1], 5e-3);
}

TEST(Field, HandlesAMeshOfObtuseTriangles) {
  constexpr VertexIndex count = 40;
  std::vector<Point> points;
  std::vector<Triangle> triangles;
  for (VertexIndex row = 0; row <= count; ++row) {
    for (VertexIndex column = 0; column <= count; ++column) {
      points.push_back({column + 1.5 * row, 1.0 * row});
      const VertexIndex at = row * (count + 1) + column;
      if (row == count || column == count) continue;
      triangles.push_back({at, at + 1, at + count + 2});
      triangles.push_back({at, at + count + 2, at + count + 1});
    }
  }
  const Point source{50.2, 19.7};
  const std::vector<double> times =
      Field::from_point(Medium(Mesh::from_triangles(points, triangles), {}), source).times();
  for (std::size_t i = 0; i < points.size(); ++i) ASSERT_NEAR(times[i], distance(source, points[i]), 1e-2);
}

TEST(Medium, NamesAPointWhereTheSpeedFails) {
  EXPECT_TRUE(refuses([] { medium_of(Container::rect(1, 1), Speed::formula("x - 0.5"), 100); },
                      {"speed at (", "positive"}));
}

}  // namespace
}  // namespace eikopack
