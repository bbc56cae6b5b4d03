#include <gtest/gtest.h>
#include <mpfr.h>

#include <cfenv>
#include <random>

#include "speed/model.hpp"

namespace eikopack {
namespace {

using Reference = void (*)(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y);

template <auto function>
void unary(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr /*y*/) {
  function(result, x, MPFR_RNDN);
}

template <auto function>
void binary(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y) {
  function(result, x, y, MPFR_RNDN);
}

template <auto predicate>
void comparison(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y) {
  mpfr_set_si(result, predicate(x, y) != 0, MPFR_RNDN);
}

template <int numerator, int denominator = 1>
void power(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr /*y*/) {
  mpfr_set_d(result, static_cast<double>(numerator) / denominator, MPFR_RNDN);
  mpfr_pow(result, x, result, MPFR_RNDN);
}

void choice(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y) {
  if (mpfr_less_p(x, y) != 0) {
    mpfr_sqrt(result, x, MPFR_RNDN);
  } else {
    mpfr_set(result, y, MPFR_RNDN);
  }
}

const std::pair<const char*, Reference> whole_language[] = {{"-x", unary<mpfr_neg>},
                                                            {"abs(x)", unary<mpfr_abs>},
                                                            {"sqrt(x)", unary<mpfr_sqrt>},
                                                            {"exp(x)", unary<mpfr_exp>},
                                                            {"log(x)", unary<mpfr_log>},
                                                            {"sin(x)", unary<mpfr_sin>},
                                                            {"cos(x)", unary<mpfr_cos>},
                                                            {"tan(x)", unary<mpfr_tan>},
                                                            {"tanh(x)", unary<mpfr_tanh>},
                                                            {"x+y", binary<mpfr_add>},
                                                            {"x-y", binary<mpfr_sub>},
                                                            {"x*y", binary<mpfr_mul>},
                                                            {"x/y", binary<mpfr_div>},
                                                            {"x^y", binary<mpfr_pow>},
                                                            {"min(x,y)", binary<mpfr_min>},
                                                            {"max(x,y)", binary<mpfr_max>},
                                                            {"hypot(x,y)", binary<mpfr_hypot>},
                                                            {"atan2(x,y)", binary<mpfr_atan2>},
                                                            {"x<y", comparison<mpfr_less_p>},
                                                            {"x<=y", comparison<mpfr_lessequal_p>},
                                                            {"x>y", comparison<mpfr_greater_p>},
                                                            {"x>=y", comparison<mpfr_greaterequal_p>},
                                                            {"x==y", comparison<mpfr_equal_p>},
                                                            {"x!=y", comparison<mpfr_lessgreater_p>},
                                                            {"x^2", power<2>},
                                                            {"x^-3", power<-3>},
                                                            {"x^20", power<20>},
                                                            {"x^-21", power<-21>},
                                                            {"x^1.5", power<3, 2>},
                                                            {"x^(-1/3)", power<-1, 3>},
                                                            {"if(x<y,sqrt(x),y)", choice}};

/// Ends of every size, often whole numbers, so that zeros, poles and ties are hit exactly.
Interval random_side(std::mt19937& random) {
  std::uniform_real_distribution<double> unit(0, 1);
  const auto size = [&](double least, double most) { return least * std::pow(most / least, unit(random)); };
  const double start =
      random() % 3 == 0 ? std::round(6 * unit(random) - 3) + 0.0 : (unit(random) - 0.5) * size(0.1, 2e3);
  const double width = random() % 5 == 0 ? 0 : random() % 2 == 0 ? size(1e-12, 1) : size(0.1, 10);
  return random() % 2 == 0 ? Interval{start, start + width} : Interval{start - width, start};
}

TEST(Bounds, EncloseHighPrecisionValuesOfEveryFunction) {
  std::mt19937 random(1);
  ElementaryMemo memo;
  MPFR_DECL_INIT(x, 200);
  MPFR_DECL_INIT(y, 200);
  MPFR_DECL_INIT(value, 200);
  for (const auto& [text, reference] : whole_language) {
    const Speed speed = Speed::formula(text);
    for (int trial = 0; trial < 400; ++trial) {
      const Interval xs = random_side(random);
      const Interval ys = random_side(random);
      const Box box{{xs.low, ys.low}, {xs.high, ys.high}};
      const Range range = *SpeedModel::of(speed).range(box, trial % 2 == 0 ? &memo : nullptr);
      for (int i = 0; i < 15; ++i) {
        mpfr_set_d(x, std::lerp(xs.low, xs.high, (i % 5) / 4.0), MPFR_RNDN);
        mpfr_set_d(y, std::lerp(ys.low, ys.high, (i % 3) / 2.0), MPFR_RNDN);
        reference(value, x, y);
        const bool holds = mpfr_number_p(value) != 0
                               ? mpfr_cmp_d(value, range.low) >= 0 && mpfr_cmp_d(value, range.high) <= 0
                               : range.partial;
        ASSERT_TRUE(holds) << text << " over " << to_string(box.low) << to_string(box.high);
      }
    }
  }
}

TEST(Bounds, AreTightOnSmallBoxes) {
  const Box box{{0.7, 1.3}, {0.7 + 1e-9, 1.3 + 1e-9}};
  for (const auto& [text, reference] : whole_language) {
    const Speed speed = Speed::formula(text);
    const Interval bounds = *speed.bounds(box);
    EXPECT_LE(bounds.high - bounds.low, 1e-7 * std::abs(speed(box.low))) << text;
  }
}

// Fails if the compiler's flags let it move or fold arithmetic across a change of the rounding mode.
TEST(Bounds, RoundOutwardsAndRestoreTheRoundingMode) {
  const Box point{{0.1, 0.7}, {0.1, 0.7}};
  for (const char* text : {"x+y", "x-y", "x*y", "x/y", "x^2", "sqrt(x)", "exp(x)"}) {
    const Interval bounds = *Speed::formula(text).bounds(point);
    EXPECT_EQ(std::nextafter(bounds.low, infinity), bounds.high) << text;
    const volatile double one = 1;
    EXPECT_EQ(one + 1e-30, 1);
    EXPECT_EQ(std::fegetround(), FE_TONEAREST);
  }
}

TEST(Bounds, AreInfiniteWhereTheSpeedMayBeUndefined) {
  const Box box{{-1, 0}, {4, 1}};
  EXPECT_EQ(Speed::formula("sqrt(x)").bounds(box)->high, infinity);
  EXPECT_EQ(SpeedModel::of(Speed::formula("sqrt(x)")).range(box, nullptr)->high, 2);
  EXPECT_EQ(Speed::formula("if(x<5,3,sqrt(-y-1))").bounds(box)->high, 3);
}

TEST(Bounds, OfACallbackAreItsOwn) {
  const auto value = [](Point point) { return point.x; };
  const Box box{{1, 0}, {2, 1}};
  EXPECT_FALSE(Speed::callback(value).bounds(box));
  EXPECT_EQ(Speed::callback(value,
                            [](const Box& b) {
                              return Interval{b.low.x, b.high.x};
                            })
                .bounds(box)
                ->high,
            2);
}

TEST(Projected, FoldsTheScaleIntoTheSpeed) {
  // Mercator's projection of the unit sphere.
  const auto latitude = [](double y) { return std::atan(std::sinh(y)); };
  const ConformalMap mercator{
      [=](Point p) {
        return ConformalMap::Sample{
            {p.x, latitude(p.y)}, {1, 0}, {0, 1 / std::cosh(p.y)}, std::cosh(p.y), {0, std::sinh(p.y)}};
      },
      [=](const Box& b) {
        return ConformalMap::Bounds{{{b.low.x, latitude(b.low.y)}, {b.high.x, latitude(b.high.y)}},
                                    {std::cosh(b.low.y), std::cosh(b.high.y)}};
      }};
  const Speed speed = Speed::formula("(1+x)*cos(y)").projected(mercator);
  EXPECT_NEAR(speed({2, 0.8}), 3, 1e-14);
  EXPECT_LT(distance(speed.sample({2, 0.8}).gradient, {1, 0}), 1e-14);
  const Interval bounds = *speed.bounds({{2, 0.8}, {2.001, 0.801}});
  EXPECT_TRUE(2.99 < bounds.low && bounds.low < 3 && 3.001 < bounds.high && bounds.high < 3.01);
  EXPECT_FALSE(Speed().projected(mercator).affine());
  EXPECT_TRUE(speed.source().projected);
}

}  // namespace
}  // namespace eikopack
