#pragma once

#include <utility>

#include "eikopack/speed/speed.hpp"

namespace eikopack {

/// One kind of speed. The methods mean what those of `Speed` do.
class SpeedModel {
 public:
  virtual ~SpeedModel() = default;

  virtual double value(Point point) const = 0;
  virtual SpeedSample sample(Point point) const = 0;
  virtual SpeedSource source() const = 0;
  virtual std::optional<Interval> bounds(const Box& /*box*/) const { return std::nullopt; }
  virtual std::optional<AffineSpeed> affine() const { return std::nullopt; }

  static const SpeedModel& of(const Speed& speed) { return *speed.model_; }
};

}  // namespace eikopack
