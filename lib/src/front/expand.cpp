#include "eikopack/error.hpp"
#include "eikopack/front/front.hpp"
#include "front/stations.hpp"
#include "front/tracker.hpp"

namespace eikopack {
namespace {

std::vector<Ring> rings_of(const Container& container) {
  std::vector<Ring> rings;
  for (const Polygon& part : container.parts()) {
    rings.push_back(part.outer);
    rings.insert(rings.end(), part.holes.begin(), part.holes.end());
  }
  return rings;
}

/// A point that was typed on a slanted wall or an arc may be outside by rounding.
void check_inside(const Container& container, const char* role, Point point, double margin) {
  if (std::isfinite(point.x + point.y) &&
      (container.contains(point) || container.nearest_wall(point).distance <= margin)) {
    return;
  }
  throw InputError(std::string("the ") + role + " " + to_string(point) + " is outside the container");
}

}  // namespace

FrontArrivals expand_front(const Container& container, const Speed& speed, Point source,
                           std::span<const Point> targets, const FrontOptions& options) {
  const std::vector<Ring> rings = rings_of(container);
  const front::Resolution resolution(rings, options);
  check_inside(container, "source", source, resolution.wall_margin() / 2);
  for (const Point target : targets) check_inside(container, "target", target, resolution.wall_margin() / 2);

  const front::Walls walls(container, rings, resolution);
  front::Tracker tracker(walls.loops(), speed, walls, resolution, options);
  front::Stations stations(source, targets, walls, tracker.tracer(), resolution);
  while (targets.empty() || stations.targets_settled() < targets.size()) {
    if (tracker.size().points == 0 && !stations.announce(tracker)) break;
    const double duration = tracker.natural_step();
    tracker.accept(tracker.try_step(duration, stations.look_ahead(tracker, duration)));
    stations.settle(tracker.time());
  }
  return {stations.target_times(), tracker.take_trace()};
}

}  // namespace eikopack
