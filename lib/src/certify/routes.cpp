#include "certify/routes.hpp"

#include <array>
#include <numbers>
#include <utility>

#include "certify/core/path.hpp"

namespace eikopack::certify {
namespace {

Polyline with_midpoints(const Polyline& path) {
  Polyline finer{path.front()};
  for (std::size_t i = 1; i < path.size(); ++i)
    finer.insert(finer.end(), {lerp(path[i - 1], path[i], 0.5), path[i]});
  return finer;
}

/// A point just past the wall, near the one that is nearest to `point`.
Point beyond_wall(const Container& container, Point point) {
  const WallPoint wall = container.nearest_wall(point);
  const Edge& edge = container.edges()[wall.edge];
  Point beyond = wall.point;
  for (double push = 1e-15 * (norm(beyond) + edge.length());
       container.contains(beyond) && push < edge.length(); push *= 4) {
    // At a reflex corner the outside may be a thin wedge, so keep away from the edge's ends.
    const double inset = std::min(std::sqrt(push / edge.length()), 0.5);
    const double t = std::clamp(wall.t, inset, 1 - inset);
    beyond = edge.at(t) - push * turned_left(edge.tangent(t));
  }
  return beyond;
}

/// What a search minds, beyond the speed at its samples. Each makes it much slower.
struct Cautions {
  bool walls = false;
  /// Keep clear of slow ground by enough for interval bounds to see it.
  bool slow_ground = false;
};

/// Moves all corners of a path at once, to the best chain among a few choices for each. Unlike a descent by
/// gradients, this copes with kinks, jumps and thin fast channels.
class PathShortener {
 public:
  PathShortener(const Claim& claim, Constraint constraint, const Polyline& path, Cautions cautions = {})
      : claim_(claim),
        speed_(SpeedModel::of(claim.speed)),
        constraint_(constraint),
        cautions_(cautions),
        finest_piece_(length_of(path) / 2000) {}

  /// The time by samples alone, which slow ground between them escapes.
  double sampled_time(const Polyline& path) const {
    double time = 0;
    for (std::size_t i = 1; i < path.size(); ++i) time += simpson(stop_at(path[i - 1]), stop_at(path[i]));
    return time;
  }

  Route measured(Polyline path) const {
    double time = 0;
    for (std::size_t i = 1; i < path.size(); ++i)
      time += scanned(stop_at(path[i - 1]), stop_at(path[i]), false);
    if (constraint_.other == the_wall) path.back() = beyond_wall(claim_.container, path.back());
    return {constraint_, std::move(path), time};
  }

  /// `spread` is how far the quickest path may be from this one.
  Polyline shortened(Polyline path, double spread) const {
    constexpr std::size_t least_corners = 6;
    constexpr std::size_t most_corners = 100;
    while (path.size() < least_corners) path = with_midpoints(path);
    move_corners(path, spread, Move::into_channels);
    for (double before = infinity;; spread = length_of(path) / path.size() / 8) {
      const double time = settle(path, spread);
      if (!(time < before * (1 - 1e-5)) || path.size() > most_corners) return path;
      before = time;
      path = with_midpoints(path);
    }
  }

 private:
  enum class Move { across, along, into_channels };

  struct Stop {
    Point point;
    double slowness = 0;
  };

  Stop stop_at(Point point) const {
    const double speed = speed_.value(point);
    return {point, speed > 0 ? 1 / speed : infinity};
  }

  /// Simpson's rule, halving where the speed is rough.
  double simpson(const Stop& a, const Stop& b, double roughness = 1e-3) const {
    const Stop middle = stop_at(lerp(a.point, b.point, 0.5));
    const double ends = (a.slowness + b.slowness) / 2;
    if (ends + middle.slowness == infinity) return infinity;
    if (std::abs(ends - middle.slowness) > roughness * middle.slowness && roughness < 1) {
      return simpson(a, middle, 1.6 * roughness) + simpson(middle, b, 1.6 * roughness);
    }
    return distance(a.point, b.point) * (ends + 2 * middle.slowness) / 3;
  }

  Range range_between(Point a, Point b) const {
    Box box;
    box.include(a);
    box.include(b);
    ++ranges_taken_;
    return speed_.range(box, cautions_.slow_ground ? &memo_ : nullptr).value_or(Range::unknown());
  }

  /// Halves wherever interval bounds show that the speed may be rough.
  double scanned(const Stop& a, const Stop& b, bool fears_the_worst) const {
    const Range speed = range_between(a.point, b.point);
    const double length = distance(a.point, b.point);
    if (speed.high < 1.1 * speed.low) return simpson(a, b);
    if (length <= finest_piece_) return fears_the_worst && speed.low > 0 ? length / speed.low : simpson(a, b);
    const Stop middle = stop_at(lerp(a.point, b.point, 0.5));
    if (middle.point == a.point || middle.point == b.point) return simpson(a, b);
    return scanned(a, middle, fears_the_worst) + scanned(middle, b, fears_the_worst);
  }

  double cost(const Stop& a, const Stop& b) const {
    constexpr double penalty = 100;
    const Container& container = claim_.container;
    const bool strays =
        cautions_.walls && !(container.contains(a.point) && stays_inside(container, a.point, b.point));
    return (cautions_.slow_ground ? scanned(a, b, true) : simpson(a, b)) * (strays ? penalty : 1);
  }

  /// Interval bounds lead to a fast place on a segment, however thin it is.
  Point fastest_between(Point a, Point b) const {
    for (int halving = 0; halving < 40; ++halving) {
      const Point middle = lerp(a, b, 0.5);
      const double first = range_between(a, middle).high;
      const double second = range_between(middle, b).high;
      if (speed_.value(middle) >= 0.95 * std::max(first, second)) break;
      (first > second ? b : a) = middle;
    }
    return lerp(a, b, 0.5);
  }

  std::array<Stop, 3> choices(const Polyline& path, std::size_t corner, double spread, Move move) const {
    const bool is_last = corner + 1 == path.size();
    std::array points{path[corner], path[corner], path[corner]};
    if (corner > 0 && (!is_last || constraint_.other == the_wall)) {
      const Point along = spread * unit(path[is_last ? corner : corner + 1] - path[corner - 1]);
      const Point offset = move == Move::along ? along : turned_left(along);
      points[1] += offset;
      points[2] -= offset;
      for (Point& point : points) {
        if (move == Move::into_channels && point != points[0]) point = fastest_between(points[0], point);
        if (is_last) point = claim_.container.nearest_wall(point).point;
      }
    }
    return {stop_at(points[0]), stop_at(points[1]), stop_at(points[2])};
  }

  /// Returns the time of the best chain, which replaces `path`.
  double move_corners(Polyline& path, double spread, Move move) const {
    struct Layer {
      std::array<Stop, 3> stops;
      std::array<double, 3> times{};
      std::array<std::size_t, 3> previous{};
    };
    std::vector<Layer> layers{{choices(path, 0, spread, move)}};
    for (std::size_t corner = 1; corner < path.size(); ++corner) {
      Layer layer{choices(path, corner, spread, move), {infinity, infinity, infinity}};
      for (std::size_t to = 0; to < 3; ++to) {
        for (std::size_t from = 0; from < 3; ++from) {
          const double time = layers.back().times[from] + cost(layers.back().stops[from], layer.stops[to]);
          if (time >= layer.times[to]) continue;
          layer.times[to] = time;
          layer.previous[to] = from;
        }
      }
      layers.push_back(layer);
    }
    std::size_t choice = std::ranges::min_element(layers.back().times) - layers.back().times.begin();
    const double time = layers.back().times[choice];
    for (std::size_t corner = path.size(); corner-- > 0; choice = layers[corner].previous[choice]) {
      path[corner] = layers[corner].stops[choice].point;
    }
    return time;
  }

  double settle(Polyline& path, double spread) const {
    constexpr int most_turns = 40;
    constexpr std::size_t most_ranges = 1'500'000;
    const double least_spread = 1e-3 * length_of(path) / path.size();
    double time = infinity;
    for (int turn = 0; turn < most_turns && spread > least_spread && ranges_taken_ < most_ranges; ++turn) {
      const double before = std::exchange(time, move_corners(path, spread, Move::across));
      if (time < before * (1 - 1e-6)) continue;
      time = move_corners(path, spread, Move::along);
      if (!(time < before * (1 - 1e-5))) spread /= 3;
    }
    return time;
  }

  const Claim& claim_;
  const SpeedModel& speed_;
  Constraint constraint_;
  Cautions cautions_;
  double finest_piece_;
  mutable ElementaryMemo memo_;
  mutable std::size_t ranges_taken_ = 0;
};

/// Walks from `end` down the table's times, in steps of `stride`. Returns the walk from the source.
Polyline descend(const Speed& speed, const TimeTable& table, Point source, Point end, double stride) {
  constexpr int directions = 48;
  constexpr std::size_t most_steps = 10'000;
  Polyline path{end};
  while (distance(path.back(), source) > 1.5 * stride && path.size() < most_steps) {
    const Point here = path.back();
    const double time_here = table.time_to(here);
    std::pair<double, Point> best{infinity, here};
    for (int i = 0; i < directions; ++i) {
      const double angle = 2 * std::numbers::pi * i / directions;
      const Point next = here + stride * Point{std::cos(angle), std::sin(angle)};
      const double time = table.time_to(next);
      const double step_speed = speed(lerp(here, next, 0.5));
      const double total = time + stride / step_speed;
      if (time < time_here && step_speed > 0 && total < best.first) best = {total, next};
    }
    if (best.first == infinity) break;
    path.push_back(best.second);
  }
  path.push_back(source);
  std::ranges::reverse(path);
  return path;
}

/// Keeps the ends, and up to about 32 corners between them.
Polyline thinned(const Polyline& path) {
  Polyline few;
  for (std::size_t i = 0; i + 1 < path.size(); i += 1 + path.size() / 32) few.push_back(path[i]);
  few.push_back(path.back());
  return few;
}

bool strays(const Claim& claim, Constraint constraint, const Polyline& path) {
  const auto leaves = [&](Point a, Point b) { return !stays_inside(claim.container, a, b); };
  return constraint.other != the_wall && std::ranges::adjacent_find(path, leaves) != path.end();
}

}  // namespace

Route straight_route(const Claim& claim, Constraint constraint) {
  const Point centre = claim.discs[constraint.disc].centre;
  const Point end = constraint.other == the_wall ? claim.container.nearest_wall(centre).point
                                                 : claim.discs[constraint.other].centre;
  const Polyline path{centre, end};
  return strays(claim, constraint, path) ? Route{constraint}
                                         : PathShortener(claim, constraint, path).measured(path);
}

Route quickest_route(const Claim& claim, Constraint constraint, Point end, const TimeTable& table,
                     const TablePlan& plan) {
  if (constraint.other == the_wall) end = claim.container.nearest_wall(end).point;
  const Polyline walk = thinned(
      descend(claim.speed, table, claim.discs[constraint.disc].centre, end, plan.stride * plan.spacing));
  // The table sees a fast place from this far away.
  const double spread = 1.5 * (plan.stride + Lattice::block) * plan.spacing;
  const PathShortener plain(claim, constraint, walk);
  const auto search = [&](Cautions cautions) {
    return PathShortener(claim, constraint, walk, cautions).shortened(walk, spread);
  };
  Polyline path = search({});
  const bool minds_walls = strays(claim, constraint, path);
  if (minds_walls) path = search({.walls = true});
  Route found = plain.measured(path);
  if (found.estimated_time > 1.001 * plain.sampled_time(path)) {
    Route wary = plain.measured(search({.walls = minds_walls, .slow_ground = true}));
    if (wary.estimated_time < 1.003 * found.estimated_time) found = std::move(wary);
  }
  Route straight = straight_route(claim, constraint);
  return found.estimated_time < straight.estimated_time && !strays(claim, constraint, found.path) ? found
                                                                                                  : straight;
}

Polyline affine_geodesic(const AffineSpeed& speed, Point from, Point to) {
  constexpr int pieces = 64;
  const Point middle = lerp(from, to, 0.5);
  const Point half_across = 0.5 * turned_left(to - from);
  const double angle_to_chord =
      std::atan2(dot(speed.slope, half_across), speed.offset + dot(speed.slope, middle));
  if (std::abs(angle_to_chord) < 1e-9) return {from, to};
  const Edge arc = Edge::arc(from, middle + std::tan(angle_to_chord / 2) * half_across, to);
  Polyline points;
  for (int i = 0; i <= pieces; ++i) points.push_back(arc.at(static_cast<double>(i) / pieces));
  return points;
}

Point affine_contact(const AffineSpeed& speed, Point centre, double time, const Edge& edge) {
  const double slope = norm(speed.slope);
  const double stretch = slope > 0 ? std::sinh(slope * time / 2) / slope : 0;
  const Point round_centre =
      centre + (2 * stretch * stretch * (speed.offset + dot(speed.slope, centre))) * speed.slope;
  return edge.at(edge.nearest(round_centre));
}

}  // namespace eikopack::certify
