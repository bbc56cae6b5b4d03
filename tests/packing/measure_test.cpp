#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "packing/packings.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

std::vector<Point> random_centres(const Container& container, std::size_t count, std::mt19937_64& random) {
  std::uniform_real_distribution<double> share;
  const Box box = container.bounds();
  std::vector<Point> centres;
  while (centres.size() < count) {
    const Point point = box.low + Point{share(random) * box.extent().x, share(random) * box.extent().y};
    if (container.contains(point)) centres.push_back(point);
  }
  return centres;
}

void expect_tight_from_below(const Container& container, const Speed& speed, const TimeFunction& time,
                             int trials, double loss) {
  std::mt19937_64 random(11);
  for (int i = 0; i < trials; ++i) {
    const Problem problem{container, speed, {{1, 3}, {2, 1}}};
    const Packing packing = measure_packing(problem, random_centres(container, 3, random));
    const double room = room_to_grow(packing, time);
    // Brute force has rounding errors of its own, which are those of the coordinates.
    const double rounding = 1e-15 * container.bounds().diagonal() / packing.circles.back().radius;
    EXPECT_GE(room, 1 - rounding);
    EXPECT_LE(room, 1 + loss + rounding);
  }
}

TEST(Measure, MatchesBruteForceByClosedForms) {
  for (const Container& container : {frame(), Container::annulus(2, 6)}) {
    expect_tight_from_below(container, {}, distance, 30, 1e-12);
    expect_tight_from_below(container, Speed::formula("1 + 0.1*y"), hyperbolic_time, 30, 1e-12);
  }
}

TEST(Measure, MatchesBruteForceByGeodesics) {
  expect_tight_from_below(Container::annulus(0.3, 2), Speed::formula("(1 + x^2 + y^2)/2"), spherical_time, 5,
                          1e-8);
  expect_tight_from_below(frame(), Speed::callback([](Point point) { return 1 + 0.1 * point.y; }),
                          hyperbolic_time, 5, 1e-6);
}

TEST(Measure, DoesNotOverclaimAcrossAJump) {
  // The quickest way between the centres runs along the fast half, which it meets at the critical angle.
  const Problem problem{Container::rect(12, 12), Speed::formula("if(y < 6, 1, 2)"), {{2, 1}}};
  const double exact = (4.0 / 2 + 2 * 0.5 * std::sqrt(0.75)) / 2;
  const Packing packing = measure_packing(problem, {{4, 5.5}, {8, 5.5}});
  EXPECT_LE(packing.radius, exact);
  EXPECT_GT(packing.radius, 0.99 * exact);
  EXPECT_GE(packing.radius + 2 * packing.radius_error, exact);
}

TEST(Measure, SeesARoadThinnerThanTheMesh) {
  const Problem problem{Container::rect(12, 12),
                        Speed::formula("if(abs(y - 6.013) < 0.01, if(abs(x - 6) < 2, 10, 1), 1)"),
                        {{2, 1}}};
  EXPECT_LE(measure_packing(problem, {{4, 6.5}, {8, 6.5}}).radius, (0.4 + 2 * 0.477) / 2);
}

TEST(Measure, StaysNearAFinerMeshOnANoisyRaster) {
  std::mt19937_64 random(5);
  Raster noise{"noise", 51, 51, {-0.5, -0.5}, {1, 1}, {}};
  while (noise.values.size() < noise.columns * noise.rows)
    noise.values.push_back(0.3 + random() % 1000 / 1e3);
  const Problem problem{Container::rect(50, 50), Speed::raster(noise), {{4, 1}}};
  for (int i = 0; i < 2; ++i) {
    std::vector<Point> centres = random_centres(Container::rect(4, 4), 4, random);
    for (std::size_t j = 0; j < 4; ++j) centres[j] += {j % 2 == 0 ? 11.0 : 35.0, j < 2 ? 11.0 : 35.0};
    const Packing usual = measure_packing(problem, centres);
    const Packing fine = measure_packing(problem, centres, {.size = 0.25});
    EXPECT_LE(usual.radius, fine.radius + fine.radius_error);
    EXPECT_GT(usual.radius, 0.93 * fine.radius);
  }
}

TEST(Measure, GivesBothDensities) {
  // A cap of the sphere, inside a larger one.
  const Problem sphere{Container::circle(1), Speed::formula("(1 + x^2 + y^2)/2"), {{1, 1}}};
  const Packing cap = measure_packing(sphere, {{0.5, 0}});
  EXPECT_NEAR(cap.metric_density, 1 - std::cos(cap.radius), 2e-4);
  EXPECT_NEAR(cap.density, 4.0 / 25 * std::pow(1.25 * (1 - std::tan(std::atan(0.5) - cap.radius / 2)), 2),
              2e-4);
  const Packing whole =
      measure_packing({Container::circle(6), Speed::formula("1 + 0.1*y"), {{1, 1}}}, {{0, -2}});
  EXPECT_NEAR(whole.density, 1, 1e-12);
  EXPECT_NEAR(whole.metric_density, 1, 1e-9);
}

TEST(Measure, ListsContactsAndLooseCircles) {
  const Packing packing = measure_packing(in_unit_disc({{2, 1}, {1, 0.2}}), {{-0.5, 0}, {0.5, 0}, {0, 0.7}});
  EXPECT_EQ(packing.loose, std::vector<std::size_t>{2});
  ASSERT_EQ(packing.contacts.size(), 3);
  for (const Contact& contact : packing.contacts) {
    EXPECT_NEAR(norm(contact.point), contact.kind == Contact::Kind::wall ? 1 : 0, 1e-12);
  }
}

TEST(Measure, OutlinesAreTrueLevelSets) {
  const Ball ball{{0.4, -0.2}, 0.5};
  const auto outlines = ball_outlines(Container::circle(2), Speed::formula("(1 + x^2 + y^2)/2"), {ball});
  for (const Point point : outlines.at(0).at(0)) ASSERT_NEAR(spherical_time(ball.centre, point), 0.5, 1e-3);
  const auto discs = ball_outlines(Container::circle(2), Speed::formula("1 + 0.1*y"), {ball});
  for (const Point point : discs.at(0).at(0)) ASSERT_NEAR(hyperbolic_time(ball.centre, point), 0.5, 1e-12);
}

TEST(Measure, RefusesCentresThatDoNotFitTheProblem) {
  EXPECT_TRUE(refuses([] { measure_packing(in_unit_disc({{2, 1}}), {{0, 0}}); }, {"1 centres", "2 circles"}));
  EXPECT_TRUE(refuses([] { measure_packing(in_unit_disc({{1, 1}}), {{2, 0}}); }, {"(2, 0)", "outside"}));
  EXPECT_EQ(measure_packing(in_unit_disc({{2, 1}}), {{0.1, 0}, {0.1, 0}}).radius, 0);
}

}  // namespace
}  // namespace eikopack
