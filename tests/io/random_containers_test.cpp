#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "eikopack/cells/engine.hpp"
#include "eikopack/error.hpp"
#include "eikopack/io/read.hpp"

namespace eikopack {
namespace {

/// Makes the WKT of containers, most of them with some feature at or near the limit of rounding.
class AwkwardShapes {
 public:
  explicit AwkwardShapes(unsigned seed) : random_(seed) {
    scale_ = one_in(3) ? std::pow(10, between(-6, 6)) : 1;
    shift_ = one_in(3) ? scale_ * std::pow(10, between(0, 6)) * Point{1, -3} : Point{};
  }

  std::string wkt() {
    Polyline outer = star({}, 1, 3 + random_() % 14);
    const Edge side = Edge::segment(outer[0], outer[1]);
    const Point inward = turned_left(side.tangent(0));
    const Point near_side = side.at(between(0.2, 0.8)) + tiny() * inward;
    const Point inner = near_side + 0.1 * inward;
    switch (random_() % 10) {
      case 0:  // A hole that all but touches a side.
        return polygon({outer, {near_side, inner + 0.05 * side.tangent(0), inner - 0.05 * side.tangent(0)}});
      case 1:  // A needle, inwards or outwards.
        outer.insert(outer.begin() + 1, {near_side, near_side + between(-0.5, 0.2) * inward,
                                         near_side + tiny() * side.tangent(0)});
        return polygon({outer});
      case 2:  // A vertex that is almost straight, and one that almost repeats.
        outer.insert(outer.begin() + 1, {near_side, outer[1] + tiny() * inward});
        return polygon({outer});
      case 3:  // A sliver.
        for (const double factor = std::pow(10, between(-9, -1)); Point & point : outer) point.y *= factor;
        return polygon({outer});
      case 4:  // A tangle on a coarse grid.
        for (Point& point : outer) point = {random_() % 6 / 10.0, random_() % 6 / 10.0};
        return polygon({outer});
      case 5:  // A speck of a hole.
        return polygon({outer, star(inner, std::abs(tiny()), 4)});
      case 6:  // Two parts that all but share a side.
        return polygon({outer}) + polygon({{side.at(0.9) - tiny() * inward, side.at(0.1) - tiny() * inward,
                                            near_side - 0.2 * inward}});
      case 7:  // A round hole that all but grazes a side.
        return "CURVEPOLYGON(" + ring(outer) + ",CIRCULARSTRING" +
               ring({inner + Point{0.1, 0}, inner - Point{0.1, 0}}) + ")";
      case 8:  // A side that bulges, perhaps hardly at all.
        std::ranges::rotate(outer, outer.begin() + 1);
        return "CURVEPOLYGON(COMPOUNDCURVE(" + list(outer) + ",CIRCULARSTRING" +
               list({side.from(), one_in(2) ? near_side : near_side - between(-0.1, 0.4) * inward,
                     side.to()}) +
               "))";
      default:
        return polygon({outer, star({0.05, 0}, 0.2, 5)});
    }
  }

 private:
  double between(double low, double high) { return low + (high - low) * std::ldexp(random_(), -32); }
  bool one_in(unsigned count) { return random_() % count == 0; }
  double tiny() { return one_in(8) ? 0 : (one_in(4) ? -1 : 1) * std::pow(10, between(-17, -3)); }

  Polyline star(Point centre, double radius, std::size_t corners) {
    Polyline points;
    for (std::size_t i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * (i + between(0, 0.45)) / corners;
      points.push_back(centre + radius * between(0.5, 1) * Point{std::cos(angle), std::sin(angle)});
    }
    return points;
  }

  std::string list(const Polyline& points) const {
    std::string text;
    for (const Point point : points) {
      text += fmt::format("{}{} {}", text.empty() ? '(' : ',', scale_ * point.x + shift_.x,
                          scale_ * point.y + shift_.y);
    }
    return text + ')';
  }

  std::string ring(Polyline points) const {
    points.push_back(points.front());
    return list(points);
  }

  std::string polygon(const std::vector<Polyline>& rings) const {
    std::string text;
    for (const Polyline& points : rings) text += (text.empty() ? "POLYGON(" : ",") + ring(points);
    return text + ')';
  }

  std::mt19937 random_;
  double scale_ = 1;
  Point shift_;
};

/// The most clearance at any node of a grid: a lower bound on the inscribed radius.
double clearance_on_a_grid(const Container& container) {
  const Box box = container.bounds();
  double most = 0;
  for (int i = 0; i <= 80; ++i) {
    for (int j = 0; j <= 80; ++j) {
      const Point point = box.low + Point{box.extent().x * i, box.extent().y * j} / 80;
      if (container.contains(point)) most = std::max(most, container.nearest_wall(point).distance);
    }
  }
  return most;
}

/// Returns whether the container was answered, as opposed to refused.
bool check_answer(const std::string& wkt, bool repair) {
  try {
    const Container container = parse_container(wkt, {.repair = repair});
    const Ball ball = inscribe(container, {}).ball;
    EXPECT_TRUE(container.contains(ball.centre));
    EXPECT_NEAR(container.nearest_wall(ball.centre).distance / ball.radius, 1, 1e-4);
    EXPECT_GT(ball.radius, clearance_on_a_grid(container) * (1 - 1e-4));
    return true;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    EXPECT_TRUE(message.find('(') != message.npos || message.find("limit") != message.npos) << message;
  } catch (const SolverError& error) {
    ADD_FAILURE() << error.what();
  }
  return false;
}

// EIKOPACK_RANDOM_CONTAINERS=1000 runs the full set.
TEST(RandomContainers, AreAnsweredRightlyOrClearlyRefused) {
  const char* setting = std::getenv("EIKOPACK_RANDOM_CONTAINERS");
  const unsigned count = setting ? std::stoul(setting) : 30;
  unsigned answered = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const std::string wkt = AwkwardShapes(seed).wkt();
    const bool repair = seed % 2 == 1;
    SCOPED_TRACE(fmt::format("seed {}: --container '{}'{}", seed, wkt, repair ? " --repair" : ""));
    answered += check_answer(wkt, repair);
  }
  RecordProperty("answered", static_cast<int>(answered));
  EXPECT_GT(answered, count / 2);
}

}  // namespace
}  // namespace eikopack
