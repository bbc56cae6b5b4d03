#include "io/speed_map.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "io/svg.hpp"

namespace eikopack {
namespace {

constexpr int cells_across = 240;
constexpr int most_bands = 20;

/// The speed at the nodes of a grid that reaches past the container. The outermost nodes, and those far from
/// the container, hold minus infinity, so that every contour closes.
class SpeedGrid {
 public:
  explicit SpeedGrid(const Scene& scene) {
    const Container& container = scene.container();
    const Box box = container.bounds();
    step_ = std::max(box.extent().x, box.extent().y) / cells_across;
    origin_ = box.low - Point{1.5 * step_, 1.5 * step_};
    columns_ = static_cast<std::size_t>(box.extent().x / step_) + 5;
    values_.assign(columns_ * (static_cast<std::size_t>(box.extent().y / step_) + 5), -INFINITY);
    for (std::size_t node = columns_; node + columns_ < values_.size(); ++node) {
      if (node % columns_ == 0 || node % columns_ == columns_ - 1) continue;
      const auto speed_at = [&](Point point) { return scene.user_speed()(scene.to_user_unwrapped(point)); };
      double value = speed_at(position(node));
      double within = value;
      if (!container.contains(position(node))) {
        const WallPoint wall = container.nearest_wall(position(node));
        if (wall.distance > 2 * step_) continue;
        within = speed_at(wall.point);
        if (!std::isfinite(value) || value <= 0) value = within;
      }
      if (!std::isfinite(within)) continue;
      values_[node] = value;
      range_ = {std::min(range_.low, within), std::max(range_.high, within)};
    }
  }

  /// Of the speed within the container.
  Interval range() const { return range_; }

  /// By marching squares.
  std::vector<Polyline> contours(double level) const {
    // A grid edge goes by twice its lower left node, plus one if it is upright.
    std::unordered_map<std::size_t, std::size_t> next;
    std::vector<std::size_t> starts;
    for (std::size_t node = 0; node + columns_ + 1 < values_.size(); ++node) {
      const std::size_t corners[] = {node, node + 1, node + 1 + columns_, node + columns_};
      const std::size_t sides[] = {2 * node, 2 * (node + 1) + 1, 2 * (node + columns_), 2 * node + 1};
      const auto above = [&](int corner) { return values_[corners[corner % 4]] >= level; };
      for (int leaving = 0; leaving < 4; ++leaving) {
        if (!above(leaving) || above(leaving + 1)) continue;
        int entering = leaving + 1;
        while (!above(entering + 1)) ++entering;
        next[sides[leaving]] = sides[entering % 4];
        starts.push_back(sides[leaving]);
      }
    }
    std::vector<Polyline> curves;
    for (std::size_t side : starts) {
      if (!next.contains(side)) continue;
      Polyline& curve = curves.emplace_back(1, crossing(side, level));
      while (const auto link = next.extract(side)) {
        side = link.mapped();
        extend(curve, crossing(side, level));
      }
    }
    return curves;
  }

 private:
  Point position(std::size_t node) const {
    const std::size_t row = node / columns_;
    return origin_ + step_ * Point{static_cast<double>(node % columns_), static_cast<double>(row)};
  }

  Point crossing(std::size_t side, double level) const {
    const std::size_t a = side / 2;
    const std::size_t b = a + (side % 2 == 0 ? 1 : columns_);
    const double rise = values_[b] - values_[a];
    return lerp(position(a), position(b), std::isfinite(rise) ? (level - values_[a]) / rise : 0.5);
  }

  /// Straight runs become one segment, which keeps the file small.
  void extend(Polyline& curve, Point point) const {
    if (curve.size() > 1) {
      const Point run = curve.back() - curve[curve.size() - 2];
      if (std::abs(cross(run, point - curve.back())) < 1e-6 * step_ * step_) curve.pop_back();
    }
    curve.push_back(point);
  }

  Point origin_;
  double step_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
  Interval range_{INFINITY, -INFINITY};
};

/// From a dark sand for slow ground to nearly white: light enough to draw on, and ordered when printed grey.
std::string band_colour(double share) {
  constexpr double stops[3][3] = {{168, 152, 126}, {218, 208, 180}, {253, 252, 246}};
  const int first = share < 0.5 ? 0 : 1;
  std::string colour = "#";
  for (int channel = 0; channel < 3; ++channel) {
    colour += fmt::format("{:02x}", std::lround(std::lerp(stops[first][channel], stops[first + 1][channel],
                                                          2 * share - first)));
  }
  return colour;
}

}  // namespace

std::vector<SpeedBand> speed_bands(const Scene& scene) {
  const std::optional<AffineSpeed> affine = scene.user_speed().affine();
  if (affine && affine->slope == Point{}) return {};
  const SpeedGrid grid(scene);
  const auto [low, high] = grid.range();
  if (!(high - low > 1e-12 * high)) return {};
  std::vector<double> levels = round_ticks(low, high, most_bands);
  std::erase_if(levels, [&, low = low, high = high](double level) {
    return std::min(level - low, high - level) < 1e-6 * (high - low);
  });
  levels.insert(levels.begin(), low);
  levels.push_back(high);
  std::vector<SpeedBand> bands;
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    const double share = ((levels[i] + levels[i + 1]) / 2 - low) / (high - low);
    bands.push_back({levels[i], levels[i + 1], band_colour(share), grid.contours(i == 0 ? 0 : levels[i])});
  }
  return bands;
}

}  // namespace eikopack
