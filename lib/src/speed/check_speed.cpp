#include <fmt/core.h>

#include "eikopack/error.hpp"
#include "speed/model.hpp"

namespace eikopack {
namespace {

void check_point(const Container& container, const Speed& speed, Point point) {
  const double value = speed(point);
  if ((value > 0 && std::isfinite(value)) || !container.contains(point)) return;
  throw InputError(fmt::format("the speed is {} at {}, but it must be positive and finite in the container",
                               std::isnan(value) ? "undefined" : fmt::format("{:.6g}", value),
                               to_string(point)));
}

}  // namespace

void check_speed(const Container& container, const Speed& speed) {
  constexpr int steps = 64;
  for (const Edge& edge : container.edges()) check_point(container, speed, edge.from());
  const Box box = container.bounds();
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; j <= steps; ++j) {
      check_point(container, speed, box.low + Point{i * box.extent().x, j * box.extent().y} / steps);
    }
  }
}

}  // namespace eikopack
