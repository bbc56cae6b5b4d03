#include <gtest/gtest.h>

#include <numbers>

#include "cells/cell_solver.hpp"
#include "packing/packings.hpp"

namespace eikopack {
namespace {

TEST(PaperMethod, ComesCloseToKnownOptima) {
  const PackOptions options{.method = Method::paper, .starts = 4};
  EXPECT_NEAR(pack(in_unit_disc(two_sizes(1, 1)), options).radius, 2.0 / 3, 2e-3);
  EXPECT_NEAR(pack(in_unit_disc({{3, 1}}), options).radius, 2 * std::numbers::sqrt3 - 3, 2e-3);
  EXPECT_NEAR(pack(in_unit_disc(two_sizes(1, 1, 50)), options).radius, 50.0 / 51, 1e-2);
  EXPECT_NEAR(pack({two_squares(), {}, {{2, 1}}}, options).radius, 0.5, 1e-3);
}

TEST(PaperMethod, RunsOnEveryEngine) {
  for (const Engine engine : {Engine::march1, Engine::front}) {
    const Packing packing =
        pack(in_unit_disc({{2, 1}}), {.method = Method::paper, .starts = 1, .engine = {engine}});
    EXPECT_NEAR(packing.radius, 0.5, 1e-2);
    EXPECT_GE(room_to_grow(packing), 1);
  }
}

TEST(PaperMethod, RadiusNeverFallsFromRoundToRound) {
  const Medium medium = make_medium(frame(), Speed::formula("1 + 0.1*y"), {}, 3000);
  CellSolver solver(medium, {}, {});
  std::vector<Site> sites{{{1, 1}, 1}, {{1, 2}, 0.5}, {{9, 9}, 1}, {{7, 3}, 0.5}, {{8, 8}, 1}};
  double last = 0;
  for (int round = 0; round < 15; ++round) {
    solver.divide(sites);
    const std::vector<Ball> balls = solver.largest_balls();
    double radius = INFINITY;
    for (std::size_t i = 0; i < sites.size(); ++i) {
      sites[i].position = balls[i].centre;
      radius = std::min(radius, balls[i].radius / sites[i].weight);
    }
    EXPECT_GE(radius, last * (1 - 5e-4));
    last = radius;
  }
}

TEST(PaperMethod, KeepsClearOfFixedCircles) {
  Problem problem = in_unit_disc({{1, 1}});
  problem.fixed = {{{-0.5, 0}, 0.5}, {{0.5, 0}, 0.5}};
  EXPECT_NEAR(pack(problem, {.method = Method::paper, .starts = 1}).radius, 1.0 / 3, 1e-3);
}

}  // namespace
}  // namespace eikopack
