#include "study/convergence.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace eikopack::study {
namespace {

using Values = std::vector<double>;
constexpr double infinity = std::numeric_limits<double>::infinity();

TEST(Convergence, MeasuresErrorsAgainstTheLargestValue) {
  EXPECT_DOUBLE_EQ(relative_error(Values{1.5, 10, infinity}, Values{1, 10, infinity}), 0.05);
  EXPECT_EQ(relative_error(Values{1, infinity}, Values{1, 2}), infinity);
}

TEST(Convergence, FitsAPowerLawAndIgnoresRounding) {
  EXPECT_NEAR(fitted_order(Values{8, 4, 2, 1}, Values{512e-6, 64e-6, 8e-6, 1e-15}), 3, 1e-12);
  EXPECT_TRUE(std::isnan(fitted_order(Values{2, 1}, Values{1e-15, 0})));
}

TEST(Convergence, ExtrapolatesToTheLimit) {
  std::vector<Values> levels;
  for (const double size : {0.08, 0.04, 0.02, 0.01})
    levels.push_back({2 + size * size, 1 - size * size, infinity});
  const Extrapolation result = extrapolate(levels, 2);
  EXPECT_NEAR(result.order, 2, 0.01);
  EXPECT_LT(relative_error(result.limit, Values{2, 1, infinity}), 1e-6);
  EXPECT_NEAR(result.errors.front(), 0.0064 / 2, 1e-5);
  EXPECT_NEAR(result.errors.back(), (0.0004 - 0.0001) / 2, 1e-6);
}

TEST(Convergence, DistrustsTwoLevelsThatAgreeByLuck) {
  EXPECT_GT(extrapolate({{1.04}, {1.01}, {1.01}}, 2).errors.back(), 1e-3);
}

TEST(Convergence, FindsTheSizeForATolerance) {
  const Values sizes{4, 2, 1};
  const Values errors{16e-3, 4e-3, 1e-3};
  EXPECT_NEAR(size_for(9e-3, sizes, errors, 2), 3, 1e-12);
  EXPECT_NEAR(size_for(1e-5, sizes, errors, 2), 0.1, 1e-12);
  EXPECT_EQ(size_for(1, sizes, errors, 2), 4);
  EXPECT_TRUE(std::isnan(size_for(1e-5, sizes, errors, -1)));
}

}  // namespace
}  // namespace eikopack::study
