#include "eikopack/speed/speed.hpp"

#include "speed/model.hpp"

namespace eikopack {

Speed::Speed() : Speed(constant(1)) {}
Speed::Speed(std::shared_ptr<const SpeedModel> model) : model_(std::move(model)) {}

double Speed::operator()(Point point) const { return model_->value(point); }
SpeedSample Speed::sample(Point point) const { return model_->sample(point); }
std::optional<Interval> Speed::bounds(const Box& box) const { return model_->bounds(box); }
std::optional<AffineSpeed> Speed::affine() const { return model_->affine(); }
SpeedSource Speed::source() const { return model_->source(); }

}  // namespace eikopack
