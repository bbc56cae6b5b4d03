#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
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

/// What a speed was made from.
struct SpeedSource {
  enum class Kind { constant, formula, raster, callback };

  Kind kind = Kind::constant;
  /// For a constant or a formula, text from which `Speed::formula` makes the same speed. A raster's name.
  std::string text;
};

/// Limits on a formula: its bytes, the depth of its nesting, and its distinct numbers and operations.
inline constexpr std::size_t max_formula_length = 100'000;
inline constexpr std::size_t max_formula_depth = 200;
inline constexpr std::size_t max_formula_terms = 8'000;

class SpeedModel;

/// A speed f(x, y): immutable, cheap to copy and safe to share between threads.
/// It need only be positive inside the container; elsewhere it may be anything, NaN included.
class Speed {
 public:
  /// The constant speed 1.
  Speed();

  /// Throws `InputError` unless `value` is positive and finite.
  static Speed constant(double value);
  /// Compiles a formula in `x` and `y`. Throws `InputError`, pointing at the place, if it is malformed.
  /// In proofs a number stands for the double nearest to it, and `pi` and every operation are exact.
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
  SpeedSource source() const;

 private:
  friend class SpeedModel;
  explicit Speed(std::shared_ptr<const SpeedModel> model);

  std::shared_ptr<const SpeedModel> model_;
};

/// Throws `InputError`, naming a point of the container, where the speed is not positive and finite.
void check_speed(const Container& container, const Speed& speed);

}  // namespace eikopack
