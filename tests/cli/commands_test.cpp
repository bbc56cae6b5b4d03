#include <numbers>

#include "cli/program.hpp"

namespace eikopack {
namespace {

const std::string quick = " --starts 1 --threads 1";

TEST_F(Program, EachHelpEndsWithAnExample) {
  EXPECT_TRUE(run("--version").out.starts_with("eikopack 0."));
  for (const std::string command :
       {"pack", "distance", "inscribe", "cells", "mesh", "draw", "verify", "study"}) {
    const std::string help = run(command + " --help").out;
    EXPECT_TRUE(help.substr(help.rfind('\n', help.size() - 2)).starts_with("\n  eikopack " + command))
        << help;
  }
}

TEST_F(Program, NamesTheFlagThatIsWrong) {
  const std::string pack = "pack --container circle:1 ";
  EXPECT_TRUE(fails("", {"command", "pack"}));
  EXPECT_TRUE(fails("pack -n 2", {"--container"}));
  EXPECT_TRUE(fails(pack, {"-n", "--circles"}));
  EXPECT_TRUE(fails(pack + "-n -1", {"-n", "\"-1\""}));
  EXPECT_TRUE(fails(pack + "-n 1e12", {"-n", "limit"}));
  EXPECT_TRUE(fails(pack + "-n 2 -k 0.5", {"-k"}));
  EXPECT_TRUE(fails(pack + "-n 2 --circles 2:1", {"not both"}));
  EXPECT_TRUE(fails(pack + "--circles 2:1/0", {"--circles", "1/0"}));
  EXPECT_TRUE(fails(pack + "-n 2 --time-limit nan", {"--time-limit"}));
  EXPECT_TRUE(fails(pack + "-n 2 --engine fast", {"--engine", "march1"}));
  EXPECT_TRUE(fails(pack + "-n 2 --colour red", {"--colour"}));
  EXPECT_TRUE(fails(pack + "-n 2 -o a.png", {"a.png", ".svg"}));
  EXPECT_TRUE(fails("mesh --container circle:1 --mesh-size 0.01 --max-vertices 500", {"500"}));
}

TEST_F(Program, AResultIsEnoughToDrawAndToResume) {
  files.write("depot.csv", "x;y;radius\n0,5;0,5;0,5\n");
  const Json first =
      result("pack --container rect:4,1 --fixed depot.csv -n 2 -m 1 -k 4 -o a.json -o a.csv" + quick);
  EXPECT_EQ(files.read("a.json"), first.dump());
  const double radius = first.at("radius").number();
  EXPECT_NEAR(first.at("density").number(), std::numbers::pi * radius * radius * (2 + 1.0 / 16) / 4, 1e-6);
  EXPECT_EQ(first.at("circles").array()[2].at("radius").number(), radius / 4);
  EXPECT_EQ(first.at("circles").array()[2].at("class").count(), 1);

  const Json resumed = result("pack --initial a.json --seed 2" + quick);
  EXPECT_GE(resumed.at("radius").number(), radius);
  EXPECT_EQ(resumed.at("problem").dump(), first.at("problem").dump());
  EXPECT_GE(
      result("pack --container rect:4,1 --circles 2:4,1:1 --initial a.csv" + quick).at("radius").number(),
      radius);
  EXPECT_EQ(run("draw a.json -o a.svg --show contacts,loose").status, 0);
  EXPECT_TRUE(contains(files.read("a.svg"), ">fixed<"));
}

TEST_F(Program, GivesDistancesInTheOrderAsked) {
  files.write("points.csv", "y,x\n0.8,0.6\n");
  const Json document = result(
      "distance --container circle:1 --from -0.6,-0.8 --to 0,0 --points points.csv --speed 2 --mesh-size "
      "0.05");
  EXPECT_NEAR(document.at("distances").array()[0].number(), 0.5, 1e-5);
  EXPECT_NEAR(document.at("distances").array()[1].number(), 1, 1e-5);
  EXPECT_GT(document.at("mesh").at("triangles").count(), document.at("mesh").at("vertices").count());
}

TEST_F(Program, UsesAGivenMeshAsItIs) {
  const Json document = result("mesh --container " + sample("ell.off"));
  EXPECT_EQ(document.at("mesh").at("vertices").count(), 65);
  EXPECT_NEAR(document.at("area").number(), 3, 1e-14);
  EXPECT_NEAR(document.at("min_angle").number(), 45, 1e-9);
}

TEST_F(Program, AnswersInDegreesAndMetres) {
  // Along the equator, a degree is 111319.49 m. Across it, the first half degree is 55287.15 m.
  files.write("sites.csv", "lat,lon\n0,179\n0,-179\n");
  const std::string problem = " --lonlat --container 'POLYGON((178 -0.5,-178 -0.5,-178 0.5,178 0.5))'";
  const Json cell = result("cells --sites sites.csv --mesh-size 0.05" + problem).at("cells").array()[1];
  EXPECT_NEAR(cell.at("area").number() / (4 * 111319.49 * 55287.15), 1, 1e-4);
  EXPECT_NEAR(cell.at("ball").at("radius").number(), 55287.15, 5);
  EXPECT_NEAR(cell.at("ball").at("x").number(), -179, 0.51);
}

TEST_F(Program, ReportsAnUnwritableOutputBeforeItSearches) {
  EXPECT_TRUE(
      fails("pack --container circle:1 -n 9 --time-limit 1000 -o missing/a.json", {"missing/a.json"}, 3));
  EXPECT_TRUE(fails("mesh --container circle:1 --mesh-size 1 >&-", {"standard output"}, 3));
}

TEST_F(Program, SavesAsItGoesAndWhenInterrupted) {
  const Outcome outcome = shell(
      "eikopack pack --container circle:1 -n 9 --time-limit 100 --threads 1 --checkpoint 0.05 -o a.json &\n"
      "while [ ! -e a.json ] && kill -0 $!; do sleep 0.02; done; kill -INT $!; wait $!");
  EXPECT_EQ(outcome.status, 130);
  const Json document = Json::parse(files.read("a.json"));
  EXPECT_EQ(document.at("stopped").string(), "cancelled");
  EXPECT_EQ(document.at("circles").array().size(), 9);
}

}  // namespace
}  // namespace eikopack
