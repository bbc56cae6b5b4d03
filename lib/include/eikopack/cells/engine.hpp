#pragma once

#include <optional>
#include <span>
#include <vector>

#include "eikopack/front/front.hpp"
#include "eikopack/marching/field.hpp"
#include "eikopack/mesh/make_mesh.hpp"

namespace eikopack {

enum class Engine {
  march,   ///< High-order fast marching.
  march1,  ///< First-order fast marching.
  front,   ///< Front tracking.
};

struct EngineOptions {
  Engine engine = Engine::march;
  MeshOptions mesh;
  FrontOptions front;
};

struct TravelTimes {
  /// One for each target; none where no path leads.
  std::vector<std::optional<double>> times;
  std::optional<Field> field;  ///< From the marching engines.
  FrontTrace trace;            ///< From front tracking.
};

struct InscribedBall {
  Ball ball;
  std::optional<Field> field;  ///< From the marching engines: the time from the boundary.
  FrontTrace trace;            ///< From front tracking.
};

/// Travel times by the named engine, never by a closed form.
/// Throws `InputError`, naming the point, if the source or a target is outside the container.
TravelTimes travel_times(const Container& container, const Speed& speed, Point source,
                         std::span<const Point> targets, const EngineOptions& options = {});

/// The largest ball in the container, by the named engine. Of a line of equal balls, the middle one.
InscribedBall inscribe(const Container& container, const Speed& speed, const EngineOptions& options = {});

}  // namespace eikopack
