#pragma once

#include <optional>

#include "front/tracker.hpp"

namespace eikopack::front {

/// A front shortly before it vanishes.
struct Remnant {
  Front front;
  FrontSpeeds speeds;
  double time = 0;
};

/// A point inside the largest loop of a front that is about to vanish.
Point last_point(const Front& front);

/// If the front that ended in `last` had closed up to an open line, the ball at the line's middle. Radii that
/// differ by less than `precision`, or than the error of the line's chords, count as equal.
std::optional<Ball> middle_of_line(const Remnant& remnant, const Ball& last, double precision);

}  // namespace eikopack::front
