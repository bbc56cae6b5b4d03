#include <gtest/gtest.h>

#include "packing/packings.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

TEST(Control, ASeedGivesTheSameCirclesOnAnyThreads) {
  const Problem problem{frame(), Speed::formula("1 + 0.1*y"), two_sizes(3, 2)};
  for (const Method method : {Method::best, Method::paper}) {
    const auto on = [&](std::size_t threads) {
      return centres_of(pack(problem, {.method = method, .seed = 5, .starts = 3, .threads = threads}));
    };
    EXPECT_EQ(on(1), on(2));
  }
}

TEST(Control, ResumingNeverLosesRadius) {
  const Problem problem{frame(), {}, two_sizes(6, 5)};
  const Packing first = pack(problem);
  for (const Method method : {Method::best, Method::paper}) {
    EXPECT_GE(pack(problem, {.method = method, .seed = 2, .starts = 1, .initial = centres_of(first)}).radius,
              first.radius);
  }
}

TEST(Control, FixedCirclesStayAsObstacles) {
  Problem problem = in_unit_disc({{6, 1}});
  problem.fixed = {{{0, 0}, 0.5}};
  const Packing packing = pack(problem, {.starts = 2, .initial = {{0.7, 0}}});
  EXPECT_NEAR(packing.radius, 0.25, 1e-14);
  EXPECT_EQ(packing.circles.size(), 6);
}

TEST(Control, SaysWhenThereIsNoRoom) {
  Problem problem = in_unit_disc({{2, 1}});
  problem.fixed = {{{0.1, 0}, 1.2}};
  for (const Method method : {Method::best, Method::paper})
    EXPECT_TRUE(refuses([&] { pack(problem, {method}); }, {"no room"}));
}

TEST(Control, CancellingGivesAFeasiblePacking) {
  const Packing packing =
      pack(in_unit_disc({{30, 1}}), {.time_limit = 1000, .cancelled = [] { return true; }});
  EXPECT_EQ(packing.stopped, StopReason::cancelled);
  EXPECT_GT(packing.radius, 0);
  EXPECT_GE(room_to_grow(packing), 1);
}

TEST(Control, ReportsProgressAndCheckpoints) {
  std::optional<Packing> saved;
  double reported = 0;
  const Packing packing = pack(in_unit_disc({{30, 1}}),
                               {.time_limit = 1000,
                                .progress = [&](const Progress& progress) { reported = progress.radius; },
                                .cancelled = [&] { return saved.has_value(); },
                                .checkpoint = [&](const Packing& best) { saved = best; },
                                .checkpoint_seconds = 0});
  ASSERT_TRUE(saved);
  EXPECT_GE(room_to_grow(*saved), 1);
  EXPECT_GE(packing.radius, saved->radius);
  EXPECT_GT(reported, 0);
}

TEST(Control, WarnsWhenTheTimeIsUpBeforeTheSearch) {
  const Packing packing = pack(in_unit_disc({{5, 1}}), {.time_limit = 1e-9});
  EXPECT_EQ(packing.stopped, StopReason::time_limit);
  EXPECT_EQ(packing.warnings.size(), 1);
  EXPECT_GE(room_to_grow(packing), 1);
}

TEST(Control, RefusesUnsoundProblems) {
  EXPECT_TRUE(refuses([] { pack(in_unit_disc({{0, 1}})); }, {"no circles"}));
  EXPECT_TRUE(refuses([] { pack(in_unit_disc({{2, -1}})); }, {"size -1"}));
  EXPECT_TRUE(refuses([] { pack(in_unit_disc({{SIZE_MAX, 1}, {2, 1}})); }, {"limit"}));
  EXPECT_TRUE(refuses([] { two_sizes(1, 1, 0.5); }, {"ratio", "0.5"}));
  EXPECT_TRUE(refuses([] { pack(in_unit_disc({{1, 1}}), {.starts = 0}); }, {"starts"}));
}

}  // namespace
}  // namespace eikopack
