#include "cli/program.hpp"

namespace eikopack {
namespace {

using VerifyCommand = Program;

TEST_F(VerifyCommand, ProvesARadiusForCentres) {
  for (const char* table : {"x,y,weight\n-1,0,3\n3,0,1\n", "Radius;Y;X\r\n1,5;0;-1\r\n0,5;0;3\r\n"}) {
    files.write("centres.csv", table);
    const Json proof = result("verify centres.csv --container circle:4");
    EXPECT_EQ(proof.at("verdict").string(), "valid");
    EXPECT_EQ(proof.at("certified_radius").number(), 3);
  }
}

TEST_F(VerifyCommand, ShowsAndDrawsAWitness) {
  files.write("centres.csv", "x,y\n-1,0\n1,0\n");
  const Outcome outcome = run("verify centres.csv --container circle:4 --radius 1.25 --json -o witness.svg");
  EXPECT_EQ(outcome.status, 1);
  const Json proof = Json::parse(outcome.out);
  EXPECT_EQ(proof.at("verdict").string(), "invalid");
  EXPECT_EQ(proof.at("witness").at("kind").string(), "circle");
  EXPECT_DOUBLE_EQ(proof.at("witness").at("time").number(), 2);
  EXPECT_EQ(proof.at("witness").at("needed").number(), 2.5);
  EXPECT_TRUE(contains(files.read("witness.svg"), "witness"));
}

TEST_F(VerifyCommand, TakesAGapInPerCent) {
  files.write("centres.csv", "x,y\n0,0\n");
  // A hemisphere, of radius π/2.
  const Json proof =
      result("verify centres.csv --container circle:1 --speed '(1+x^2+y^2)/2' --radius 1.5707 --gap 3%");
  EXPECT_EQ(proof.at("verdict").string(), "valid_within_gap");
  EXPECT_GE(proof.at("certified_radius").number(), 0.97 * 1.5707);
}

TEST_F(VerifyCommand, RefusesWhatDoesNotFit) {
  files.write("centres.csv", "x,y,weight\n0,0,1\n1,0,0\n");
  EXPECT_TRUE(fails("verify centres.csv", {"--container"}));
  EXPECT_TRUE(fails("verify centres.csv --container circle:4", {"centres.csv", "line 3", "positive"}));
  result("pack --container circle:1 -n 2 --starts 1 -o result.json");
  EXPECT_EQ(result("verify result.json").at("verdict").string(), "valid");
  EXPECT_TRUE(fails("verify result.json --speed 2", {"its own problem"}));
}

}  // namespace
}  // namespace eikopack
