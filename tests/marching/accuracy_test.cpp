#include <gtest/gtest.h>

#include <functional>
#include <numbers>
#include <random>

#include "closed_forms.hpp"
#include "eikopack/marching/field.hpp"
#include "eikopack/mesh/make_mesh.hpp"

namespace eikopack {
namespace {

/// `exact` gives NaN at points that are not to be compared.
struct Case {
  Container container;
  Speed speed;
  Point source;
  std::function<double(Point)> exact;
};

/// The largest error over the largest time, at every vertex and at random points between them.
double relative_error(const Case& test, double vertices, Scheme scheme = Scheme::high_order) {
  const Mesh mesh = make_mesh(test.container, test.speed, {.size = mesh_size_for(test.container, vertices)});
  EXPECT_LE(mesh.vertices().size(), 50'000);
  const Field field = Field::from_point(Medium(mesh, test.speed), test.source, {.scheme = scheme});
  double worst = 0;
  double longest = 0;
  const auto compare = [&](Point point, double time) {
    const double exact = test.exact(point);
    if (std::isnan(exact)) return;
    worst = std::max(worst, std::abs(time - exact));
    longest = std::max(longest, exact);
  };
  const std::vector<double> times = field.times();
  for (std::size_t i = 0; i < times.size(); ++i) compare(mesh.vertices()[i], times[i]);
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> share;
  const Box box = test.container.bounds();
  for (int i = 0; i < 5000; ++i) {
    const Point point = box.low + Point{share(random) * box.extent().x, share(random) * box.extent().y};
    if (test.container.contains(point)) compare(point, field.at(point).value());
  }
  testing::Test::RecordProperty("error_" + std::to_string(mesh.vertices().size()),
                                testing::PrintToString(worst / longest));
  return worst / longest;
}

double observed_order(const Case& test, Scheme scheme) {
  return std::log(relative_error(test, 3000, scheme) / relative_error(test, 48'000, scheme)) / std::log(4);
}

Case hyperbolic(Point source) {
  return {Container::rect(100, 100), Speed::formula("1 + 0.1*y"), source, [=](Point point) {
            // Geodesics are circles about points of the line y = -10. Some rise past the top.
            const Point a = source + Point{0, 10};
            const Point b = point + Point{0, 10};
            const double centre = (squared_norm(b) - squared_norm(a)) / (2 * (b.x - a.x));
            const bool leaves = (centre - a.x) * (centre - b.x) < 0 && distance({centre, 0}, a) > 110;
            return leaves ? NAN : hyperbolic_time(source, point);
          }};
}

Case spherical(Point source) {
  return {Container::circle(1), Speed::formula("(1 + x^2 + y^2)/2"), source,
          [=](Point point) { return spherical_time(source, point); }};
}

/// The shortest path among polygons, by brute force over the given corners.
std::function<double(Point)> round_corners(const Container& container, Point source, Polyline corners) {
  const auto sees = [=](Point a, Point b) {
    const auto side = [](Point from, Point to, Point point) {
      const double turn = cross(to - from, point - from);
      return std::abs(turn) < 1e-12 ? 0 : turn;
    };
    for (const Edge& edge : container.edges()) {
      const Point c = edge.from();
      const Point d = edge.to();
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return false;
    }
    return std::ranges::all_of(std::array{0.001, 0.5, 0.999}, [&](double t) {
      return container.contains(lerp(a, b, t)) || container.nearest_wall(lerp(a, b, t)).distance < 1e-12;
    });
  };
  corners.push_back(source);
  std::vector<double> times(corners.size(), INFINITY);
  times.back() = 0;
  const auto time_to = [=](Point point, const std::vector<double>& known) {
    double best = INFINITY;
    for (std::size_t i = corners.size(); i-- > 0;) {
      const double time = known[i] + distance(corners[i], point);
      if (time < best && sees(corners[i], point)) best = time;
    }
    return best;
  };
  for (std::size_t i = 0; i < corners.size() * corners.size(); ++i) {
    times[i % corners.size()] = time_to(corners[i % corners.size()], times);
  }
  return [=](Point point) { return time_to(point, times); };
}

TEST(MarchAccuracy, IsSecondOrderInTheHyperbolicPlane) {
  EXPECT_LE(relative_error(hyperbolic({37.31, 21.77}), 48'000), 1e-5);
  EXPECT_GE(observed_order(hyperbolic({50.13, 49.71}), Scheme::high_order), 1.9);
}

TEST(MarchAccuracy, IsSecondOrderOnTheSphere) {
  EXPECT_LE(relative_error(spherical({0.313, -0.177}), 48'000), 1e-5);
  EXPECT_GE(observed_order(spherical({-0.52, 0.41}), Scheme::high_order), 1.9);
}

TEST(MarchAccuracy, ClassicSchemeIsFirstOrder) {
  EXPECT_NEAR(observed_order(hyperbolic({37.31, 21.77}), Scheme::first_order), 1, 0.3);
  EXPECT_NEAR(observed_order(spherical({0.313, -0.177}), Scheme::first_order), 1, 0.3);
}

TEST(MarchAccuracy, DoesNotDependOnWhereTheSourceLies) {
  const Container disc = Container::circle(1);
  const Mesh mesh = make_mesh(disc, {}, {.size = mesh_size_for(disc, 10'000)});
  const Triangle triangle = mesh.triangles()[*mesh.locate({0.2, 0.1})];
  const Point a = mesh.vertices()[triangle[0]];
  const Point b = mesh.vertices()[triangle[1]];
  for (const Point source : {a, lerp(a, b, 0.3), lerp(a, b, 1e-9)}) {
    EXPECT_LE(relative_error(spherical(source), 10'000), 1e-5);
  }
  for (const Point source : {Point{0, 0}, Point{41.3, 0}})
    EXPECT_LE(relative_error(hyperbolic(source), 20'000), 2e-5);
}

TEST(MarchAccuracy, FollowsTheShadowOfACorner) {
  const Point source{1.83, 0.27};
  EXPECT_LE(relative_error({ell(2, 1), {}, source, round_corners(ell(2, 1), source, {{1, 1}})}, 10'000),
            1e-6);
}

TEST(MarchAccuracy, JoinsTheFrontsBehindAHole) {
  for (const Point source : {Point{1, 4}, Point{0.37, 1.21}, Point{2, 2}, Point{2, 3.3}}) {
    const auto exact = round_corners(frame(), source, {{2, 2}, {6, 2}, {6, 6}, {2, 6}});
    EXPECT_LE(relative_error({frame(), {}, source, exact}, 10'000), 1e-6);
  }
}

TEST(MarchAccuracy, CreepsRoundACircularHole) {
  const Point source{0.83, 0.11};
  const auto exact = [=](Point point) {
    const auto tangent = [](Point p) { return std::sqrt(std::max(0.0, squared_norm(p) - 0.16)); };
    const double wrapped = std::atan2(std::abs(cross(source, point)), dot(source, point)) -
                           std::atan2(tangent(source), 0.4) - std::atan2(tangent(point), 0.4);
    return wrapped <= 0 ? distance(source, point) : tangent(source) + tangent(point) + 0.4 * wrapped;
  };
  EXPECT_LE(relative_error({Container::annulus(0.4, 1), {}, source, exact}, 20'000), 1e-4);
}

TEST(MarchAccuracy, FollowsAShadowUnderAVariableSpeed) {
  // The shadow ends at the geodesic through the corner: a circle about a point of the line y = -10.
  const Point source{1.8, 0.3};
  const Point corner{1, 1};
  const auto exact = [=](Point point) {
    if (point.y < 1.05 || point.x > 0.95) return static_cast<double>(NAN);
    const auto centre = [](Point a, Point b) {
      return (squared_norm(b + Point{0, 10}) - squared_norm(a + Point{0, 10})) / (2 * (b.x - a.x));
    };
    const Point middle{centre(source, corner), -10};
    const bool shaded = distance(middle, point) > distance(middle, corner);
    return shaded ? hyperbolic_time(source, corner) + hyperbolic_time(corner, point)
                  : hyperbolic_time(source, point);
  };
  EXPECT_LE(relative_error({ell(2, 1), Speed::formula("1 + 0.1*y"), source, exact}, 20'000), 1e-4);
}

}  // namespace
}  // namespace eikopack
