#pragma once

#include <span>

#include "front/sweep.hpp"

namespace eikopack::front {

/// A front in motion: what the inward and the outward problem share.
class Tracker {
 public:
  /// The loops after a step, untangled, which the caller may still reject.
  struct Trial {
    Front front;
    double duration = 0;
  };

  /// `walls` must outlive the tracker.
  Tracker(Front front, const Speed& speed, const Walls& walls, const Resolution& resolution,
          const FrontOptions& options);

  const Front& front() const { return front_; }
  const FrontSpeeds& speeds() const { return speeds_; }
  const RayTracer& tracer() const { return tracer_; }
  const FrontSize& size() const { return size_; }
  double time() const { return time_; }
  double top_speed() const { return top_speed_; }

  /// Lets the next step suit a point that is about to join the front.
  void expect(const SpeedSample& speed);
  /// Measures the tolerance against `time` until the front is older than that.
  void expect_lifetime(double time) { least_lifetime_ = time; }

  /// The user's step, or one that suits the spacing and the speed on the front.
  double natural_step() const;
  /// No point moves further than this in a step of `duration`.
  double reach(double duration) const { return 2 * top_speed_ * duration; }

  /// Makes a step of `duration`, or a shorter one if the front runs into a jump in the speed.
  Trial try_step(double duration, std::span<const Fan> fans = {});
  void accept(Trial trial);

  FrontTrace take_trace();

 private:
  double tolerance_at(double time) const { return resolution_.tolerance() * std::max(time, least_lifetime_); }
  /// The time in which the fastest point moves half a spacing.
  double short_step() const { return resolution_.spacing / top_speed_ / 2; }
  void adopt(Front front);
  void keep_snapshot();

  const Walls& walls_;
  Resolution resolution_;
  FrontOptions options_;
  RayTracer tracer_;
  Front front_;
  FrontSpeeds speeds_;
  FrontSize size_;
  double time_ = 0;
  double least_lifetime_ = 0;
  double top_speed_ = 0;
  double top_gradient_ = 0;
  double snapshot_interval_ = 0;
  std::size_t tries_ = 0;
  double point_moves_ = 0;
  FrontTrace trace_;
};

}  // namespace eikopack::front
