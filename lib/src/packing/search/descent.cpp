#include "packing/search/descent.hpp"

#include <Eigen/Core>
#include <array>
#include <utility>

namespace eikopack {
namespace {

constexpr std::size_t memory_size = 5;
constexpr double flat_skin = 0.4;
/// Smaller, since the links' model of a curved metric holds only near where they were made.
constexpr double curved_skin = 0.25;
/// The forces balance when what is left of them is this share of the overlaps.
constexpr double balance = 3e-4;
constexpr std::size_t most_iterations = 3000;
constexpr double first_scale = 0.3;
constexpr double least_trust = 1.0 / 64;

/// The first `count` points of a list, as one vector.
Eigen::Map<Eigen::VectorXd> flat(std::vector<Point>& points, std::size_t count) {
  return {&points.front().x, static_cast<Eigen::Index>(2 * count)};
}

Eigen::Map<const Eigen::VectorXd> flat(const std::vector<Point>& points, std::size_t count) {
  return {&points.front().x, static_cast<Eigen::Index>(2 * count)};
}

}  // namespace

Descent::Descent(const Setting& setting, Interrupt interrupted)
    : links_(setting),
      interrupted_(std::move(interrupted)),
      size_(setting.task.size()),
      position_(links_.anchors().begin(), links_.anchors().end()),
      trial_(position_),
      direction_(size_),
      mobility_(size_),
      memory_(memory_size, {direction_, direction_}) {}

Strain Descent::evaluate(const Centres& centres, std::vector<Point>& gradient) {
  work_ += links_.pairs().size() + links_.walls().size() + 4 * size_ + 20;
  return strain_of(links_, centres, radius_, gradient);
}

void Descent::relink() {
  if (links_.build(position_, radius_, links_.is_flat() ? flat_skin : curved_skin)) remembered_ = 0;
  work_ += links_.setting().metric.cost() * (links_.pairs().size() + links_.walls().size() + size_);
  for (std::size_t i = 0; i < size_; ++i) {
    const double squared_speed = 1 / (links_.slowness()[i] * links_.slowness()[i]);
    mobility_[i] = {squared_speed, squared_speed};
  }
  strain_ = evaluate(position_, gradient_);
  linked_energy_ = strain_.energy;
}

/// A model that promises much more than it keeps would lead round in circles, so it gets a shorter leash.
void Descent::relink_and_judge() {
  const double before = linked_energy_;
  const double promised = before - strain_.energy;
  relink();
  if (links_.is_flat()) return;
  const double kept = before - strain_.energy;
  if (kept < 0.1 * promised)
    trust_ /= 2;
  else if (kept > 0.7 * promised)
    trust_ = std::min(1.0, 1.5 * trust_);
}

/// The two-loop recursion.
void Descent::choose_direction() {
  auto direction = flat(direction_, size_);
  direction = -flat(gradient_, size_);
  const std::size_t oldest = remembered_ - std::min(remembered_, memory_size);
  for (std::size_t k = remembered_; k-- > oldest;) {
    Memory& memory = memory_[k % memory_size];
    memory.share = memory.per_curvature * flat(memory.step, size_).dot(direction);
    direction -= memory.share * flat(memory.change, size_);
  }
  direction.array() *= (remembered_ == 0 ? first_scale : scale_) * flat(mobility_, size_).array();
  for (std::size_t k = oldest; k < remembered_; ++k) {
    Memory& memory = memory_[k % memory_size];
    direction += (memory.share - memory.per_curvature * flat(memory.change, size_).dot(direction)) *
                 flat(memory.step, size_);
  }
}

/// Backtracks along the direction. Returns whether the energy fell.
bool Descent::take_step() {
  const double slope = flat(gradient_, size_).dot(flat(direction_, size_));
  if (!(slope < 0)) return false;
  double longest = 0;
  for (std::size_t i = 0; i < size_; ++i)
    longest = std::max(longest, squared_norm(direction_[i]) * links_.leashes()[i]);
  double length = longest > trust_ * trust_ ? trust_ / std::sqrt(longest) : 1;
  Strain strain;
  for (int cuts = 0;; ++cuts) {
    flat(trial_, size_) = flat(position_, size_) + length * flat(direction_, size_);
    strain = evaluate(trial_, trial_gradient_);
    const double rise = strain.energy - strain_.energy;
    if (rise <= 1e-4 * length * slope) break;
    if (cuts == 8) return false;
    length *= std::clamp(-slope * length / (2 * (rise - slope * length)), 0.1, 0.6);
  }
  Memory& memory = memory_[remembered_ % memory_size];
  auto step = flat(memory.step, size_);
  auto change = flat(memory.change, size_);
  step = length * flat(direction_, size_);
  change = flat(trial_gradient_, size_) - flat(gradient_, size_);
  const double curvature = step.dot(change);
  if (curvature > -1e-6 * length * slope) {
    memory.per_curvature = 1 / curvature;
    scale_ = curvature / (change.array().square() * flat(mobility_, size_).array()).sum();
    ++remembered_;
  } else {
    remembered_ = 0;
  }
  std::swap(position_, trial_);
  std::swap(gradient_, trial_gradient_);
  strain_ = strain;
  return true;
}

bool Descent::is_balanced() const {
  const double imbalance = (flat(gradient_, size_).array().square() * flat(mobility_, size_).array()).sum();
  return imbalance <= balance * balance * 2 * strain_.energy || strain_.energy <= 1e-24 * radius_ * radius_;
}

Rest Descent::relax(Centres& centres, double radius, double hopeless) {
  constexpr int most_refreshes = 6;
  constexpr double work_between_polls = 1e5;
  constexpr double optimism = 10;
  std::ranges::copy(centres, position_.begin());
  radius_ = radius;
  remembered_ = 0;
  trust_ = 1;
  relink();
  // The energies of the last few iterations, to see how fast they fall.
  std::array<double, 8> recent{};
  recent.fill(std::numeric_limits<double>::infinity());
  bool settled = false;
  int refreshes = 0;
  for (std::size_t i = 0; i < most_iterations; ++i, ++iterations_) {
    if (work_ > next_poll_) {
      if (interrupted_()) break;
      next_poll_ = work_ + work_between_polls;
    }
    const double fall = std::abs(std::exchange(recent[i % recent.size()], strain_.energy) - strain_.energy);
    if (strain_.energy - optimism * fall > hopeless) break;
    bool stuck = is_balanced();
    if (!stuck) {
      choose_direction();
      stuck = !take_step();
      if (stuck && std::exchange(remembered_, 0) > 0) continue;
    }
    const double drift = links_.drift(position_);
    if (stuck) {
      // The model of a curved metric errs by the square of the drift, which has to be small beside the
      // overlaps.
      const double allowed = std::max(strain_.excess() / radius, 1e-3 * links_.setting().metric.tolerance());
      settled = drift <= 1 && (links_.is_flat() || drift * drift <= allowed || ++refreshes > most_refreshes);
      if (settled) break;
    }
    if (stuck || drift > trust_) relink_and_judge();
    settled = trust_ < least_trust;
    if (settled) break;
  }
  if (!links_.holds_inside(position_)) {
    relink();
    settled = false;
  }
  std::copy_n(position_.begin(), size_, centres.begin());
  return {strain_, settled};
}

}  // namespace eikopack
