#include <cmath>
#include <numbers>
#include <random>

#include "cli/program.hpp"

namespace eikopack {
namespace {

struct EngineCase {
  const char* name;
  double tolerance;
};

class Awkward : public Program, public testing::WithParamInterface<EngineCase> {
 protected:
  std::string problem(const std::string& container) const {
    return " --engine " + std::string(GetParam().name) + " --container '" + container + "' ";
  }

  Json expect_radius(const std::string& container, double radius, const std::string& flags = "") const {
    Json ball = result("inscribe" + problem(container) + flags);
    EXPECT_NEAR(ball.at("radius").number() / radius, 1, GetParam().tolerance) << container;
    return ball;
  }

  double time(const std::string& container, const std::string& flags) const {
    return result("distance" + problem(container) + flags).at("distances").array()[0].number();
  }
};

TEST_P(Awkward, AHoleThatTouchesASlantedEdgeAtAnyPlaceAndScale) {
  // The hole is out of the way of the incircle of a triangle with sides 30, 40 and 50.
  expect_radius("POLYGON((0 0,40 0,0 30),(36.4 2.7,34 1,36 1))", 10);
  expect_radius(
      "POLYGON((7e5 5e6,700040 5e6,7e5 5000030),(700036.4 5000002.7,700034 5000001,700036 5000001))", 10);
  expect_radius("POLYGON((0 0,40e-7 0,0 30e-7),(36.4e-7 2.7e-7,34e-7 1e-7,36e-7 1e-7))", 1e-6);
}

TEST_P(Awkward, FrontsThatEndInALineOrAllAtOnce) {
  const Json ball = expect_radius("rect:3,14", 1.5);
  EXPECT_NEAR(ball.at("y").number(), 7, 14 * GetParam().tolerance);
  expect_radius(
      "POLYGON((2 0,1 1.7320508075688772,-1 1.7320508075688772,-2 0,-1 -1.7320508075688772,1 "
      "-1.7320508075688772))",
      std::sqrt(3));
}

TEST_P(Awkward, ThinArmsIslandsAndSpikes) {
  expect_radius("POLYGON((0 0,3 0,3 0.04,0.04 0.04,0.04 3,0 3))", 0.04 * (2 - std::sqrt(2)));
  expect_radius(
      "MULTIPOLYGON(((0 0,9 0,9 9,0 9),(1 1,8 1,8 8,1 8)),((2 2 5,2 7 5,2 7 5,4 7 5,4 7.5 5,4 7 5,7 7 5,7 2 "
      "5)))",
      2.5);
}

TEST_P(Awkward, ASpeedThatIsNegativeOutside) {
  expect_radius("circle:0.8", 2 * std::atanh(0.8), "--speed '(1-x^2-y^2)/2'");
}

TEST_P(Awkward, PathsRoundAHoleAndBetweenParts) {
  const std::string container = "MULTIPOLYGON(((0 0,12 0,12 9,0 9),(4 1,8 1,8 8,4 8)),((13 0,14 0,14 1)))";
  const Json times =
      result("distance" + problem(container) + "--from 0,4 --to 12,4 --to 13.9,0.1").at("distances");
  EXPECT_NEAR(times.array()[0].number() / 14, 1, GetParam().tolerance);
  EXPECT_TRUE(times.array()[1].is_null());
  EXPECT_TRUE(fails("distance" + problem(container) + "--from 0,4 --to 5,5", {"(5, 5)", "outside"}));
}

TEST_P(Awkward, ASourceInACornerOrOnASlantedEdge) {
  EXPECT_NEAR(time("POLYGON((0 0,10 3,0 9))", "--from 0,0 --to 3,4") / 5, 1, GetParam().tolerance);
  EXPECT_NEAR(time("POLYGON((0 0,10 3,0 9))", "--from 1,0.3 --to 4,4.3") / 5, 1, GetParam().tolerance);
}

TEST_P(Awkward, ASpeedThatJumps) {
  // By Snell's law, the ray meets x = 4 at y = 3 with sines of 3/5 and 4/5.
  EXPECT_NEAR(time("rect:8,8", "--speed 'if(x<4,3,4)' --from 0,0 --to 7,7") / (5.0 / 3 + 5.0 / 4), 1,
              std::max(5e-3, GetParam().tolerance));
}

INSTANTIATE_TEST_SUITE_P(Engines, Awkward,
                         testing::Values(EngineCase{"march", 1e-4}, EngineCase{"front", 1e-3},
                                         EngineCase{"march1", 3e-2}),
                         [](const auto& engine) { return engine.param.name; });

TEST_F(Program, AnswersOrRefusesASliver) {
  const Outcome outcome = run("inscribe --json --container rect:7,2e-7");
  if (outcome.status == 0)
    EXPECT_NEAR(Json::parse(outcome.out).at("radius").number(), 1e-7, 1e-11);
  else
    EXPECT_TRUE(outcome.status == 2 && contains(outcome.err, "thin") && contains(outcome.err, "limit"))
        << outcome.err;
}

TEST_F(Program, RepairsABowTieOnlyWhenAsked) {
  const std::string mesh = "mesh --mesh-size 1 --container 'POLYGON((0 0,6 4,6 0,0 4))'";
  EXPECT_TRUE(fails(mesh, {"(3, 2)", "--repair"}));
  EXPECT_NEAR(result(mesh + " --repair").at("area").number(), 12, 1e-12);
  EXPECT_TRUE(contains(files.read("stderr"), "(3, 2)"));
}

TEST_F(Program, RefusesSpeedsAndSitesThatAreUnsound) {
  for (const std::string speed : {"y-1", "1/(y-1)^2", "sqrt(y-1)", "0"}) {
    EXPECT_TRUE(fails("inscribe --container rect:3,3 --speed '" + speed + "'", {"positive"}));
  }
  files.write("sites.csv", "x,y\n1,1\n2,2\n1.0,1\n");
  EXPECT_TRUE(fails("cells --container rect:3,3 --sites sites.csv", {"sites.csv", "line 4", "(1, 1)"}));
}

TEST_F(Program, PacksTheSmallestAndTheMostUnevenCases) {
  const std::pair<const char*, double> cases[] = {
      {"rect:2,3 -n 1", 1},
      {"circle:2 -n 2 -m 0", 1},
      {"circle:2 -n 1 -m 1 -k 1", 1},
      {"circle:41 -n 1 -m 1 -k 40", 40},
      {"'MULTIPOLYGON(((0 0,2 0,2 2,0 2)),((5 0,7 0,7 2,5 2)))' -n 2", 1}};
  for (const auto& [problem, radius] : cases) {
    EXPECT_NEAR(result(std::string("pack --container ") + problem).at("radius").number() / radius, 1, 1e-4)
        << problem;
  }
}

TEST_F(Program, KeepsTimesInBoundsOverARasterOfNoise) {
  std::mt19937 random(3);
  std::string raster = "ncols 30\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
  for (int i = 0; i < 900; ++i) raster += std::to_string(5 + random() % 96) + "e-2 ";
  files.write("noise.asc", raster);
  const auto time = [&](const std::string& ends) {
    return result("distance --container rect:30,30 --speed noise.asc --mesh-size 0.25 " + ends)
        .at("distances")
        .array()[0]
        .number();
  };
  const double there = time("--from 3,2 --to 21,26");
  EXPECT_TRUE(there > 30 && there < 30 / 0.05) << there;
  EXPECT_NEAR(time("--from 21,26 --to 3,2") / there, 1, 0.02);
}

}  // namespace
}  // namespace eikopack
