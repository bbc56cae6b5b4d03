#include "front/resolution.hpp"

#include <fmt/core.h>

#include "eikopack/error.hpp"
#include "geometry/box_tree.hpp"

namespace eikopack::front {
namespace {

constexpr double default_points_across = 100;
constexpr double most_points_across = 10'000;
constexpr double widest_turn = 0.08;
constexpr double least_relative_thickness = 1e-9;

void check_option(const char* name, double value) {
  if (value >= 0 && std::isfinite(value)) return;
  throw InputError(fmt::format("the front's {} is {}, but it must be positive and finite", name, value));
}

}  // namespace

Resolution::Resolution(std::span<const Ring> boundary, const FrontOptions& options) {
  check_option("spacing", options.spacing);
  check_option("time step", options.time_step);

  double area = 0;
  double perimeter = 0;
  for (const Ring& ring : boundary) {
    area += signed_area(ring);
    for (const Edge& edge : ring) {
      bounds = joined(bounds, edge.bounds());
      perimeter += edge.length();
    }
  }
  if (!std::isfinite(area) || area <= 0) {
    throw InputError("the front encloses no area: the region must lie to the left of every ring");
  }
  origin = bounds.centre();
  diagonal = bounds.diagonal();
  thickness = area / perimeter;
  if (thickness < least_relative_thickness * diagonal) {
    throw InputError(fmt::format(
        "the region is too thin for front tracking: area over perimeter is {:.3g} of its extent, and the "
        "limit is {}",
        thickness / diagonal, least_relative_thickness));
  }
  // A thin or ragged region is measured by its perimeter, which bounds the number of points.
  const double across = std::max(std::sqrt(area), perimeter / 40);
  spacing = options.spacing > 0 ? std::min(options.spacing, diagonal) : across / default_points_across;
  if (spacing < across / most_points_across) {
    throw InputError(fmt::format("the front's spacing is {}, but the limit for this region is {:.3g}",
                                 spacing, across / most_points_across));
  }
  turn = std::min(widest_turn, 2 * spacing / across);
}

}  // namespace eikopack::front
