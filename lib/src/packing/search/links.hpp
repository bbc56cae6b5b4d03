#pragma once

#include "packing/metric/metric.hpp"
#include "packing/search/box_pairs.hpp"
#include "packing/task.hpp"

namespace eikopack {

/// What a local search works in. Everything has to outlive it.
struct Setting {
  const Task& task;
  const Walls& walls;
  const Metric& metric;
};

/// Two circles that may touch: their time has to be at least `offset + weight · radius`.
struct PairLink {
  std::uint32_t a = 0;
  /// Fixed circles are numbered after the moving ones.
  std::uint32_t b = 0;
  double weight = 0;
  double offset = 0;
};

struct WallLink {
  const Wall* wall = nullptr;
  std::uint32_t circle = 0;
  /// The circle faces the wall, so that it counts as overlapping if it goes through.
  bool faces = false;
};

/// A link's time over its Euclidean length, to first order in the moves of its ends. Modelling that ratio,
/// and not the time, keeps the curvature that all metrics share.
struct Stretch {
  double slowness = 0;
  Point by_a;
  Point by_b;
};

/// The neighbour lists, with a model of each link's time that is exact where the links were made.
class Links {
 public:
  explicit Links(const Setting& setting);

  /// Links all that can touch before some circle has moved `skin` times its radius. Centres that have left
  /// the container are put back first; returns whether there were any.
  bool build(Centres& centres, double radius, double skin);
  /// The most that any circle has moved since then, as a share of what the links allow.
  double drift(const Centres& centres) const;

  bool holds_inside(const Centres& centres) const;

  const Setting& setting() const { return setting_; }
  bool is_flat() const { return flat_; }
  std::span<const PairLink> pairs() const { return pairs_; }
  std::span<const WallLink> walls() const { return walls_; }
  /// One for each link, unless the metric is flat.
  std::span<const Stretch> pair_stretches() const { return pair_stretches_; }
  std::span<const Stretch> wall_stretches() const { return wall_stretches_; }
  /// Where the links were made: the centres, and then the fixed circles'.
  std::span<const Point> anchors() const { return anchors_; }
  std::span<const double> slowness() const { return slowness_; }
  /// For each circle, the inverse square of the distance that it may move.
  std::span<const double> leashes() const { return leashes_; }

 private:
  bool is_inside(std::size_t circle, Point centre) const;
  bool put_inside(std::size_t circle, Point& centre, double radius) const;
  void link_pair(std::uint32_t a, std::uint32_t b);
  void link_walls(std::uint32_t circle);
  void thin_out_walls(Point centre);

  Setting setting_;
  bool flat_;
  double typical_weight_;
  std::vector<PairLink> pairs_;
  std::vector<WallLink> walls_;
  std::vector<Stretch> pair_stretches_;
  std::vector<Stretch> wall_stretches_;
  Centres anchors_;
  std::vector<double> slowness_;
  std::vector<double> leashes_;
  /// For each anchor, the time within which it links, and a distance within which there is no wall.
  std::vector<double> reaches_;
  std::vector<double> clearances_;
  std::vector<Box> boxes_;
  BoxPairs box_pairs_;
  std::vector<std::pair<const Wall*, WallGap>> near_walls_;
  std::vector<Route> routes_;
};

}  // namespace eikopack
