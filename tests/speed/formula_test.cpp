#include <gtest/gtest.h>

#include <numbers>

#include "eikopack/error.hpp"
#include "eikopack/speed/speed.hpp"

namespace eikopack {
namespace {

double at(std::string_view text, Point point = {3, 4}) { return Speed::formula(text)(point); }

std::string refusal(std::string_view text) {
  try {
    Speed::formula(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Formula, FollowsTheUsualPrecedence) {
  const std::pair<const char*, double> cases[] = {
      {"-x^2", -9},        {"2^3^2", 512},   {"2**3**2", 512},  {"2^-1", 0.5},   {"x-y-1", -2},
      {"24/x/y", 2},       {"1+x*y^2", 49},  {"x*-y", -12},     {"1+1<x", 1},    {"x>=y", 0},
      {"x!=y", 1},         {"x==3", 1},      {"0<x<2", 0},      {"5>y>x", 1},    {"if(x<y,7,8)", 7},
      {"min(9,y,x,5)", 3}, {"max(x)", 3},    {"hypot(x,y)", 5}, {"abs(x-y)", 1}, {"y^0.5", 2},
      {"(-x)^3", -27},     {"y^-2", 0.0625}, {"x^0", 1},        {".5e1+1.", 6},  {"(x-5)^21", -2097152}};
  for (const auto& [text, value] : cases) EXPECT_EQ(at(text), value) << text;
  EXPECT_DOUBLE_EQ(at("atan2(y,-y)"), 0.75 * std::numbers::pi);
}

TEST(Formula, ReadsWhatPeopleType) {
  EXPECT_EQ(at("\ufeffMAX(X, 1)\u00a0\u00d7 y\u00b2 \u2212 6\u00f72\r\n  # a note\n + 1E1"), 55);
  EXPECT_EQ(at("if(x \u2264 3, \u03c0, 0)"), std::numbers::pi);
  EXPECT_EQ(at("1e\u22122"), 0.01);
}

TEST(Formula, UndefinedSpreadsExceptFromAnUnusedBranch) {
  for (const char* text : {"min(sqrt(-x),1)", "min(1,sqrt(-x))", "max(1,log(-x))", "sqrt(-x)<1",
                           "if(sqrt(-x),1,1)", "1^sqrt(-x)"}) {
    EXPECT_TRUE(std::isnan(at(text))) << text;
  }
  const SpeedSample sample = Speed::formula("if(x>0,x*y,sqrt(-x))").sample({3, 4});
  EXPECT_EQ(sample.value, 12);
  EXPECT_EQ(sample.gradient, (Point{4, 3}));
}

TEST(Formula, RefusalsPointAtThePlace) {
  const std::pair<const char*, const char*> cases[] = {
      {"1+*y", "column 3, at \"*y\": expected a number"},
      {"2x", "column 2, at \"x\": expected an operator"},
      {"1+z", "column 3, at \"z\": unknown name"},
      {"\u03c0\u00d7z", "column 3"},
      {"1+\n sinh(x)", "line 2, column 2, at \"sinh(x)\": unknown function"},
      {"", "at its end"},
      {"2*(x+1", "column 3, at \"(x+1\": this '(' is never closed"},
      {"x)", "closes nothing"},
      {"1,5", "decimals take a point"},
      {"hypot(x)", "hypot takes 2 arguments, not 1"},
      {"sin x", "expected '(' after sin"},
      {"1e999", "out of range"},
      {"f = x", "right-hand side"},
      {"e^x", "exp(x)"},
      {"if(x<1 && y<1,1,2)", "min(a, b) for"},
      {"if(x<1 or y<1,1,2)", "column 8"},
      {"x<1 ? 1 : 2", "if(condition, a, b)"},
      {"x$", "column 2"}};
  for (const auto& [text, message] : cases) EXPECT_PRED_FORMAT2(testing::IsSubstring, message, refusal(text));
}

TEST(Formula, StatesItsLimits) {
  EXPECT_EQ(at(std::string(max_formula_depth, '(') + "x" + std::string(max_formula_depth, ')')), 3);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit of 200", refusal(std::string(5000, '(')));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit of 200", refusal(std::string(5000, '-')));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit of 100000",
                      refusal(std::string(max_formula_length + 1, ' ')));
  std::string sum = "x";
  for (std::size_t i = 0; i < max_formula_terms; ++i) sum += "+y";
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "limit of 8000", refusal(sum));
}

TEST(Formula, GradientsAgreeWithDifferences) {
  for (const char* text :
       {"x*y-x/y", "-x^3+y^-2", "x^y", "(x-2)^19", "sqrt(x+y)*exp(x*y)", "log(x)*sin(y)", "cos(x*y)+tan(x)",
        "tanh(x-y)", "hypot(x,2*y)", "atan2(y,x)", "abs(x-y)", "min(x,y)+2*max(x,y)", "(x<y)*y"}) {
    const Speed speed = Speed::formula(text);
    const Point point{0.7, 1.3};
    const SpeedSample expected = Speed::callback(speed).sample(point);
    EXPECT_EQ(speed.sample(point).value, expected.value) << text;
    EXPECT_LT(distance(speed.sample(point).gradient, expected.gradient), 1e-7 * norm(expected.gradient))
        << text;
  }
}

TEST(Formula, GradientIsFiniteAtTheTipOfACone) {
  EXPECT_EQ(Speed::formula("1+y+sqrt(x^2+y^2)").sample({0, 0}).gradient, (Point{0, 1}));
  EXPECT_EQ(Speed::formula("1+y+hypot(x,y)").sample({0, 0}).gradient, (Point{0, 1}));
}

TEST(Formula, AffineCoefficientsAreRoundedOnce) {
  const auto affine = Speed::formula("(1e20 + 3*(x - 2*y)/4 + 1) - 1e20").affine();
  ASSERT_TRUE(affine);
  EXPECT_EQ(affine->offset, 1);
  EXPECT_EQ(affine->slope, (Point{0.75, -1.5}));
  EXPECT_EQ(Speed::formula("1/10").affine()->offset, 0.1);
  EXPECT_EQ(Speed::formula("sqrt(2)+y*pi").affine()->offset, std::numbers::sqrt2);
  for (const char* text : {"x*y", "1/x", "abs(x)", "x+1e-300*x^2", "1/0"}) {
    EXPECT_FALSE(Speed::formula(text).affine()) << text;
  }
}

TEST(Speed, SaysWhatItIs) {
  EXPECT_EQ(Speed().source().kind, SpeedSource::Kind::constant);
  EXPECT_EQ(at(Speed::constant(1.0 / 3).source().text), 1.0 / 3);
  EXPECT_EQ(Speed::formula("1 + X").source().text, "1 + X");
  EXPECT_EQ(Speed::callback([](Point) { return 1.0; }).source().kind, SpeedSource::Kind::callback);
  EXPECT_THROW(Speed::constant(0), InputError);
}

}  // namespace
}  // namespace eikopack
