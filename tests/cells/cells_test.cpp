#include "eikopack/cells/cells.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "closed_forms.hpp"
#include "refusal.hpp"

namespace eikopack {
namespace {

double enclosed_area(const Cell& cell) {
  double area = 0;
  for (const Polyline& curve : cell.outline) area += signed_area(ring_through(curve));
  return area;
}

TEST(Cells, TwoSitesGiveTheCircleOfApollonius) {
  for (const double ratio : {2.0, 50.0, 1000.0}) {
    const std::vector<Site> sites{{{3.1, 5.2}, ratio}, {{5.1, 5.2}, 1}};
    const std::vector<Cell> cells = weighted_cells(Container::rect(10, 10), {}, sites);
    const double radius = 2 * ratio / (ratio * ratio - 1);
    RecordProperty("error_" + std::to_string(static_cast<int>(ratio)),
                   testing::PrintToString(std::pair{cells[1].area / (std::numbers::pi * radius * radius) - 1,
                                                    cells[1].ball.radius / radius - 1}));
    EXPECT_NEAR(cells[1].area / (std::numbers::pi * radius * radius), 1, 2e-3);
    EXPECT_NEAR(cells[1].ball.radius / radius, 1, 2e-3);
    EXPECT_LT(distance(cells[1].ball.centre, {5.1 + radius / ratio, 5.2}), 2e-3 * radius);
    EXPECT_NEAR(cells[0].area + cells[1].area, 100, 1e-3);
    EXPECT_EQ(cells[0].outline.size(), 2);
  }
}

TEST(Cells, AHeavySiteOwnsAPieceBehindALightOne) {
  // The light site's disc has its centre at x = 5 and radius 2, so it cuts the strip in two.
  const std::vector<Site> sites{{{1, 0.5}, 2}, {{4, 0.5}, 1}};
  const std::vector<Cell> cells = weighted_cells(Container::rect(12, 1), {}, sites);
  const double light = std::sqrt(3.75) + 8 * std::asin(0.25);
  EXPECT_EQ(cells[0].outline.size(), 2);
  EXPECT_NEAR(cells[1].area, light, 1e-3);
  EXPECT_NEAR(enclosed_area(cells[0]), 12 - light, 1e-3);
}

TEST(Cells, ABisectorMayRunAlongMeshEdges) {
  const Mesh mesh = Mesh::from_triangles({{0, 0}, {2, 0}, {2, 2}, {0, 2}}, {{0, 1, 2}, {0, 2, 3}});
  const std::vector<Site> sites{{{1.5, 0.5}}, {{0.5, 1.5}}};
  for (const Cell& cell : weighted_cells(mesh.container(), {}, sites, {.mesh = {.given = mesh}})) {
    EXPECT_NEAR(enclosed_area(cell), 2, 1e-6);
    EXPECT_NEAR(cell.ball.radius, 2 - std::numbers::sqrt2, 1e-6);
  }
}

TEST(Cells, MatchBruteForceInTheHyperbolicPlane) {
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> share;
  std::vector<Site> sites(9);
  for (Site& site : sites) site = {{8 * share(random) - 4, 8 * share(random) - 4}, 1 + 2 * share(random)};
  const std::vector<Cell> cells = weighted_cells(Container::circle(6), Speed::formula("1 + 0.1*y"), sites);
  std::vector<double> areas(sites.size());
  constexpr int steps = 300;
  for (int i = 0; i < steps * steps; ++i) {
    const double radius = 6 * std::sqrt((i + 0.5) / (steps * steps));
    const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
    const Point point{radius * std::cos(angle), radius * std::sin(angle)};
    const auto owner = std::ranges::min_element(
        sites, {}, [&](const Site& site) { return hyperbolic_time(site.position, point) / site.weight; });
    areas[owner - sites.begin()] += 36 * std::numbers::pi / (steps * steps);
  }
  double total = 0;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    total += cells[i].area;
    EXPECT_NEAR(cells[i].area, areas[i], 0.03);
    EXPECT_NEAR(enclosed_area(cells[i]), cells[i].area, 0.02);
    double clearance = INFINITY;
    for (const Polyline& curve : cells[i].outline) {
      for (const Edge& edge : ring_through(curve)) {
        for (int k = 0; k < 8; ++k)
          clearance = std::min(clearance, hyperbolic_time(cells[i].ball.centre, edge.at(k / 8.0)));
      }
    }
    EXPECT_NEAR(cells[i].ball.radius / clearance, 1, 2e-3);
  }
  EXPECT_NEAR(total, 36 * std::numbers::pi, 1e-3);
}

TEST(Cells, APartWithoutASiteBelongsToNoCell) {
  const std::vector<Cell> cells = weighted_cells(two_squares(), {}, std::vector<Site>{{{2.1, 0.1}}});
  EXPECT_NEAR(cells[0].area, 1, 1e-9);
  EXPECT_LT(distance(cells[0].ball.centre, {2.5, 0.5}), 1e-6);
}

TEST(Cells, RefuseUnsoundSites) {
  const auto with = [](const std::vector<Site>& sites) {
    return [=] { weighted_cells(frame(), {}, sites, {.mesh = {.size = 1}}); };
  };
  EXPECT_TRUE(refuses(with({{{1, 1}}, {{1, 1}}}), {"one point", "(1, 1)"}));
  EXPECT_TRUE(refuses(with({{{4, 4}}}), {"outside", "(4, 4)"}));
  EXPECT_TRUE(refuses(with({{{1, 1}, 0}}), {"weight 0"}));
}

}  // namespace
}  // namespace eikopack
