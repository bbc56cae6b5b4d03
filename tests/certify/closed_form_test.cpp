#include <fmt/core.h>
#include <gtest/gtest.h>

#include "certify/packings.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

double next_up(double value) { return std::nextafter(value, 2 * value); }

TEST(ClosedForm, TouchingIsValidAndOneUlpMoreIsNot) {
  struct Case {
    Container container;
    std::vector<CircleClass> classes;
    std::vector<Point> centres;
    double radius;
  };
  const Case cases[] = {{Container::circle(1), {{1, 1}}, {{0, 0}}, 1},
                        {Container::circle(4), {{1, 3}, {1, 1}}, {{-1, 0}, {3, 0}}, 3},
                        {Container::circle(10), {{1, 1}}, {{3, 4}}, 5},
                        {Container::annulus(4, 10), {{1, 1}}, {{-3, 4}}, 1},
                        {Container::rect(20, 20), {{2, 1}}, {{5, 5}, {8, 9}}, 2.5},
                        {Container::polygon({{0, 0}, {4, 0}, {0, 3}}), {{1, 1}}, {{1, 1}}, 1}};
  for (const auto& [container, classes, centres, radius] : cases) {
    const Problem problem{container, {}, classes};
    const Verification exact = verify(problem, centres, radius);
    EXPECT_EQ(exact.verdict, Verdict::valid);
    EXPECT_EQ(exact.certified_radius, radius);
    EXPECT_EQ(exact.proof, Verification::Proof::rational);
    EXPECT_EQ(verify(problem, centres, next_up(radius)).verdict, Verdict::invalid);
  }
}

TEST(ClosedForm, TheCertifiedRadiusIsRoundedDown) {
  // The double nearest to √2 is above it.
  const Verification result = verify({Container::rect(9, 9), {}, {{2, 1}}}, {{3, 3}, {5, 5}}, std::sqrt(2));
  EXPECT_EQ(result.verdict, Verdict::invalid);
  EXPECT_EQ(next_up(result.certified_radius), std::sqrt(2));
  // asinh(1/2) is the logarithm of the golden ratio, 0.48121182505960344750, and lies between these doubles.
  const Problem hyperbolic{Container::polygon({{-9, 0.1}, {9, 0.1}, {0, 20}}), Speed::formula("y"), {{2, 1}}};
  EXPECT_EQ(verify(hyperbolic, {{0, 1}, {1, 1}}, 0.4812118250596034).verdict, Verdict::valid);
  EXPECT_EQ(verify(hyperbolic, {{0, 1}, {1, 1}}, 0.48121182505960347).verdict, Verdict::invalid);
}

TEST(ClosedForm, AgreesWithBruteForce) {
  std::mt19937 random(5);
  const Container container = odd_container();
  for (int trial = 0; trial < 80; ++trial) {
    const Point slope = trial % 2 == 0 ? Point{} : Point{uniform(random, -0.2, 1), uniform(random, -0.2, 1)};
    const AffineSpeed speed{uniform(random, 2, 3), slope};
    Problem problem{container,
                    Speed::formula(fmt::format("{} + {}*x + y*{}", speed.offset, slope.x, slope.y))};
    std::vector<Point> centres;
    for (int i = 0; i <= trial % 7; ++i) {
      centres.push_back(random_point(random, container));
      problem.classes.push_back({1, uniform(random, 0.1, 3)});
    }
    const auto between = [&](Point a, Point b) { return hyperbolic_time(speed, a, b); };
    const double radius = brute_force_radius(centres, problem.classes, between, [&](Point centre) {
      return least_on_wall(container, [&](Point point) { return between(centre, point); });
    });

    const Verification result = verify(problem, centres, radius + 1e-12);
    EXPECT_NEAR(result.certified_radius, radius, 1e-13) << trial;
    ASSERT_TRUE(result.witness);
    const Witness& witness = *result.witness;
    EXPECT_LT(witness.time, witness.needed);
    EXPECT_EQ(witness.path.front(), centres[witness.circle]);
    double time = 0;
    for (std::size_t i = 1; i < witness.path.size(); ++i)
      time += between(witness.path[i - 1], witness.path[i]);
    EXPECT_NEAR(time, witness.time, 1e-12);
  }
}

TEST(ClosedForm, FindsOneOverlapAmongMany) {
  Problem problem{Container::rect(40, 40), {}, {{400, 1}}};
  std::vector<Point> centres(400);
  for (int i = 0; i < 400; ++i) centres[i] = {1.0 + 2 * (i % 20), 1 + 2 * std::floor(i / 20.0)};
  EXPECT_EQ(verify(problem, centres, 1).verdict, Verdict::valid);
  centres[250].x = next_up(centres[250].x);
  const Witness witness = verify(problem, centres, 1).witness.value();
  EXPECT_EQ(witness.kind, Witness::Kind::circle);
  EXPECT_EQ(witness.circle + witness.other, 250 + 251);
}

TEST(ClosedForm, IsExactAtAnyScaleAndPlace) {
  for (const double scale : {0x1p-60, 1.0, 0x1p60}) {
    const Point far = scale * Point{500000, 4000000};
    const Container triangle =
        Container::polygon({far, far + scale * Point{4, 0}, far + scale * Point{0, 3}});
    const Problem problem{triangle, Speed::constant(4), {{1, 1}}};
    EXPECT_EQ(verify(problem, {far + scale * Point{1, 1}}, std::nullopt).certified_radius, scale / 4);
  }
}

TEST(Verify, NamesACentreThatHasNoRoom) {
  for (const char* speed : {"1", "2+x", "2+x*y"}) {
    const Problem problem{Container::annulus(0.2, 1), Speed::formula(speed), {{2, 1}}};
    const Witness outside = verify(problem, {{0.5, 0}, {0.1, 0}}, 0.01).witness.value();
    EXPECT_EQ(outside.kind, Witness::Kind::outside);
    EXPECT_EQ(outside.circle, 1);
    EXPECT_EQ(verify(problem, {{0.5, 0}, {0.5, 0}}, std::nullopt).witness.value().kind,
              Witness::Kind::circle);
    EXPECT_EQ(verify(problem, {{0.5, 0}, {-1, 0}}, 0.01).witness.value().kind, Witness::Kind::wall);
  }
}

TEST(Verify, FixedCirclesAreObstaclesThatKeepTheirRadius) {
  // They overlap each other and the wall, and one is centred on a corner.
  const Problem problem{Container::rect(10, 10), {}, {{1, 1}}, {{{1, 0}, 1.5}, {{0, 0}, 3}}};
  EXPECT_EQ(verify(problem, {{3, 4}}, 2).verdict, Verdict::valid);
  const Witness witness = verify(problem, {{3, 4}}, next_up(2)).witness.value();
  EXPECT_EQ(witness.kind, Witness::Kind::fixed);
  EXPECT_EQ(witness.other, 1);
  EXPECT_EQ(verify(problem, {{1, 2}}, std::nullopt).verdict, Verdict::invalid);
}

TEST(Verify, AWallShieldsFromAFixedCircle) {
  // The way from (1, 1) round the wall to (3, 1) takes 2 √(0.75² + 2²) + 0.5 = 4.772.
  const Container rooms =
      Container::polygon({{0, 0}, {1.75, 0}, {1.75, 3}, {2.25, 3}, {2.25, 0}, {4, 0}, {4, 4}, {0, 4}});
  const auto check = [&](double fixed_radius) {
    return verify({rooms, {}, {{1, 1}}, {{{3, 1}, fixed_radius}}}, {{1, 1}}, 0.75);
  };
  EXPECT_EQ(check(3.5).verdict, Verdict::valid);
  EXPECT_EQ(check(3.5).certified_radius, 0.75);
  const Witness witness = check(4.1).witness.value();
  EXPECT_GT(witness.time, 4.772);
  EXPECT_LT(witness.time, 4.85);
}

Packing two_classes() {
  const Problem problem{Container::rect(9, 6), {}, {{1, 1}, {2, 1.0 / 3}}};
  return {.problem = problem, .radius = 3, .circles = {{{3, 3}, 3, 0}, {{7, 3}, 1, 1}, {{7.5, 1}, 1, 1}}};
}

TEST(Verify, ChecksTheLargerOfTheStatedRadiusAndTheExactOne) {
  Packing packing = two_classes();
  EXPECT_EQ(verify(packing).verdict, Verdict::valid);
  packing.circles[1].radius = next_up(1);
  EXPECT_EQ(verify(packing).verdict, Verdict::invalid);
  packing = two_classes();
  packing.problem.classes[1].size = next_up(1.0 / 3);
  EXPECT_EQ(verify(packing).verdict, Verdict::invalid);
}

TEST(Verify, EachSequentialClassHasItsOwnRadius) {
  Packing packing = two_classes();
  packing.problem.sequential = true;
  packing.problem.classes[1].size = 1;
  EXPECT_EQ(verify(packing).verdict, Verdict::valid);
  packing.circles[1].radius = packing.circles[2].radius = 1 + 1e-12;
  EXPECT_EQ(verify(packing).verdict, Verdict::invalid);
  packing.circles[2].radius = 0.9;
  EXPECT_TRUE(refuses([&] { verify(packing); }, {"circle 3 has radius 0.9"}));
}

TEST(Verify, RefusesAPackingWhosePartsDisagree) {
  const std::pair<void (*)(Packing&), const char*> faults[] = {
      {[](Packing& p) { p.circles.pop_back(); }, "has 3 circles, but 2"},
      {[](Packing& p) { p.radius = 3.0001; }, "radius is 3.0001"},
      {[](Packing& p) { p.circles[2].radius = 0.9999; }, "circle 3 has radius 0.9999"},
      {[](Packing& p) { p.circles[1].class_index = 0; }, "circle 2 is of class 0"},
      {[](Packing& p) { p.circles[0].centre.x = NAN; }, "circle 1 has its centre"},
      {[](Packing& p) { p.problem.classes[1].size = -1; }, "size -1"},
      {[](Packing& p) {
         p.problem.fixed = {{{10, 1}, 1}};
       },
       "(10, 1) is outside"},
      {[](Packing& p) { p.problem.speed = Speed::formula("x-1"); }, "must be positive"}};
  for (const auto& [spoil, message] : faults) {
    Packing packing = two_classes();
    spoil(packing);
    EXPECT_TRUE(refuses([&] { verify(packing); }, {message}));
  }
  EXPECT_TRUE(refuses([] { verify(two_classes(), {.gap = 1}); }, {"gap is 1"}));
}

}  // namespace
}  // namespace eikopack
