#include "eikopack/cells/engine.hpp"

#include "cells/cell_solver.hpp"
#include "marching/field_data.hpp"

namespace eikopack {
namespace {

constexpr double default_vertices = 20'000;

/// A mesh size that the user gave sets the front's resolution too.
FrontOptions front_options(const EngineOptions& options) {
  FrontOptions front = options.front;
  if (front.spacing == 0) front.spacing = options.mesh.size;
  return front;
}

}  // namespace

TravelTimes travel_times(const Container& container, const Speed& speed, Point source,
                         std::span<const Point> targets, const EngineOptions& options) {
  check_speed(container, speed);
  if (options.engine == Engine::front) {
    FrontArrivals arrivals = expand_front(container, speed, source, targets, front_options(options));
    return {std::move(arrivals.times), std::nullopt, std::move(arrivals.trace)};
  }
  const Medium medium = make_medium(container, speed, options.mesh, default_vertices);
  TravelTimes result{{}, Field::from_point(medium, source, {.scheme = scheme_of(options.engine)})};
  for (const Point target : targets) result.times.push_back(result.field->at(target));
  return result;
}

InscribedBall inscribe(const Container& container, const Speed& speed, const EngineOptions& options) {
  check_speed(container, speed);
  if (options.engine == Engine::front) {
    std::vector<Ring> rings;
    for (const Polygon& part : container.parts()) {
      rings.push_back(part.outer);
      rings.insert(rings.end(), part.holes.begin(), part.holes.end());
    }
    FrontCollapse collapse = collapse_front(rings, speed, front_options(options));
    return {collapse.ball, std::nullopt, std::move(collapse.trace)};
  }
  const Medium medium = make_medium(container, speed, options.mesh, default_vertices);
  Field field = Field::from_boundary(medium, {.scheme = scheme_of(options.engine)});
  const Summit top =
      largest_balls(FieldData::of(field).marcher, [](VertexIndex) { return 0U; }, {{.time = -1}}, {}).front();
  return {{top.point, top.time}, std::move(field)};
}

}  // namespace eikopack
