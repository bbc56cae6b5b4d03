#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "eikopack/geometry/container.hpp"

namespace eikopack {

struct SpeedSample {
  double value = 0;
  Point gradient;
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// The speed `offset + dot(slope, point)`.
struct AffineSpeed {
  double offset = 0;
  Point slope;
};

class SpeedModel;

/// A speed f(x, y): immutable, cheap to copy and safe to share between threads.
/// It need only be positive inside the container; elsewhere it may be anything, NaN included.
class Speed {
 public:
  /// The constant speed 1.
  Speed();

  static Speed constant(double value);
  /// Compiles a formula in `x` and `y`. Throws `InputError`, pointing at the place, if it is malformed.
  static Speed formula(std::string_view text);
  /// `value` is called from several threads at once. Its gradient is taken by differences.
  static Speed callback(std::function<double(Point)> value);
  /// As `callback`, for a function that knows its own gradient.
  static Speed callback_with_gradient(std::function<SpeedSample(Point)> sample);

  double operator()(Point point) const;
  /// The value and the gradient; at a kink or a jump, those of one side.
  SpeedSample sample(Point point) const;
  /// Proven bounds over a box, infinite where the speed may be undefined. None for a callback without bounds.
  std::optional<Interval> bounds(const Box& box) const;
  /// The rounded coefficients, if the speed is constant or affine by its structure.
  std::optional<AffineSpeed> affine() const;

 private:
  explicit Speed(std::shared_ptr<const SpeedModel> model);

  std::shared_ptr<const SpeedModel> model_;
};

/// Throws `InputError`, naming a point of the container, where the speed is not positive and finite.
void check_speed(const Container& container, const Speed& speed);

}  // namespace eikopack
