#pragma once

#include "front/curve.hpp"

namespace eikopack::front {

/// The boundary of the points that `loops` wind round at least once. This one rule removes swallowtails,
/// splits and merges fronts, and cuts them off at walls.
///
/// Ties are broken by moving each point by about `jitter`, the same way in every run.
Front untangle(const Front& loops, double jitter);

}  // namespace eikopack::front
