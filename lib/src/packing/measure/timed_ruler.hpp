#pragma once

#include <atomic>

#include "packing/clock.hpp"
#include "packing/measure/measurement.hpp"

namespace eikopack {

/// Learns how long measuring takes, so that a search can stop in time for it.
class TimedRuler final : public Ruler {
 public:
  TimedRuler(std::unique_ptr<Ruler> ruler, double expected_seconds)
      : ruler_(std::move(ruler)), slowest_(expected_seconds) {}

  Measurement measure(const Task& task, const Centres& centres) const override {
    const Clock::time_point began = Clock::now();
    Measurement measurement = ruler_->measure(task, centres);
    const double spent = seconds_since(began);
    for (double known = slowest_; known < spent && !slowest_.compare_exchange_weak(known, spent);) {
    }
    return measurement;
  }
  std::vector<Tie> sketch(const Task& task, const Centres& centres, double margin) const override {
    return ruler_->sketch(task, centres, margin);
  }
  bool sees_jumps() const override { return ruler_->sees_jumps(); }
  Areas density(const std::vector<Ball>& balls) const override { return ruler_->density(balls); }
  std::vector<std::vector<Polyline>> outlines(const std::vector<Ball>& balls) const override {
    return ruler_->outlines(balls);
  }

  /// For one more measuring, and for the density after it.
  double seconds_to_conclude() const { return 1.4 * slowest_; }

 private:
  std::unique_ptr<Ruler> ruler_;
  mutable std::atomic<double> slowest_;
};

}  // namespace eikopack
