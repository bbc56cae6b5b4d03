#include "eikopack/error.hpp"
#include "speed/model.hpp"

namespace eikopack {
namespace {

class Callback : public SpeedModel {
 public:
  explicit Callback(BoundsCallback bounds) : bounds_(std::move(bounds)) {}

  SpeedSource source() const override { return {SpeedSource::Kind::callback}; }

  std::optional<Range> range(const Box& box, ElementaryMemo* /*memo*/) const override {
    if (!bounds_) return std::nullopt;
    const auto [low, high] = bounds_(box);
    return low <= high ? Range{low, high, false} : Range::unknown();
  }

 private:
  BoundsCallback bounds_;
};

class ValueCallback final : public Callback {
 public:
  ValueCallback(std::function<double(Point)> value, BoundsCallback bounds)
      : Callback(std::move(bounds)), value_(std::move(value)) {}

  double value(Point point) const override { return value_(point); }

  SpeedSample sample(Point point) const override {
    const double here = value_(point);
    return {here, {slope(point, here, {1, 0}), slope(point, here, {0, 1})}};
  }

 private:
  /// A central difference, or a one-sided one where the speed ends. The step is short enough for a small
  /// container far from the origin, and long enough to keep eight digits in a large one.
  double slope(Point point, double here, Point axis) const {
    const double step = 1e-7 * std::max(std::sqrt(norm(point)), 1e-3) + 1e-12 * norm(point);
    const Point ahead = point + step * axis;
    const Point behind = point - step * axis;
    const double forward = (value_(ahead) - here) / dot(ahead - point, axis);
    const double backward = (here - value_(behind)) / dot(point - behind, axis);
    if (std::isfinite(forward) && std::isfinite(backward)) return (forward + backward) / 2;
    return std::isfinite(forward) ? forward : std::isfinite(backward) ? backward : 0;
  }

  std::function<double(Point)> value_;
};

class SampleCallback final : public Callback {
 public:
  SampleCallback(std::function<SpeedSample(Point)> sample, BoundsCallback bounds)
      : Callback(std::move(bounds)), sample_(std::move(sample)) {}

  double value(Point point) const override { return sample_(point).value; }
  SpeedSample sample(Point point) const override { return sample_(point); }

 private:
  std::function<SpeedSample(Point)> sample_;
};

}  // namespace

Speed Speed::callback(std::function<double(Point)> value, BoundsCallback bounds) {
  if (!value) throw InputError("the speed's callback is empty");
  return Speed(std::make_shared<ValueCallback>(std::move(value), std::move(bounds)));
}

Speed Speed::callback_with_gradient(std::function<SpeedSample(Point)> sample, BoundsCallback bounds) {
  if (!sample) throw InputError("the speed's callback is empty");
  return Speed(std::make_shared<SampleCallback>(std::move(sample), std::move(bounds)));
}

}  // namespace eikopack
