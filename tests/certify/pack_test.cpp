#include "eikopack/packing/pack.hpp"

#include <gtest/gtest.h>

#include "certify/packings.hpp"

namespace eikopack {
namespace {

Packing raised(Packing packing, double share) {
  packing.radius *= 1 + share;
  for (Circle& circle : packing.circles) circle.radius *= 1 + share;
  return packing;
}

TEST(OwnResults, AreValidWithNothingToSpareUnderAClosedForm) {
  const Problem plain{odd_container(), {}, {{2, 1}, {3, 1.0 / 3}}};
  std::vector<Problem> problems(4, plain);
  problems[1].speed = Speed::formula("1 + 0.1*y - x/pi/4");
  problems[2].fixed = {{{5, 1}, 1.3}, {{0, 0}, 0.7}};
  problems[3].sequential = true;
  for (const Problem& problem : problems) {
    const Packing packing = pack(problem, {.starts = 1});
    EXPECT_EQ(verify(packing).verdict, Verdict::valid);
    EXPECT_EQ(verify(raised(packing, 1e-12)).verdict, Verdict::invalid);
  }
}

}  // namespace
}  // namespace eikopack
