// Marches from a point round a hole, and then divides the container between two sites.

#include <eikopack/eikopack.hpp>
#include <iostream>

int main() try {
  const auto ring = eikopack::Container::annulus(1, 4);
  const auto speed = eikopack::Speed::formula("1 + 0.1*y");

  // A medium is the set-up that any number of marches can share.
  const eikopack::Medium medium(eikopack::make_mesh(ring, speed, {.size = 0.05}), speed);
  const auto field = eikopack::Field::from_point(medium, {-3, 0});
  const eikopack::Polyline way = field.geodesic({3, 0});
  std::cout << "the way across takes " << field.at({3, 0}).value() << ", and passes "
            << to_string(way[way.size() / 2]) << '\n';

  const std::vector<eikopack::Site> sites{{.position = {-3, 0}, .weight = 2},
                                          {.position = {3, 0}, .weight = 1}};
  for (const eikopack::Cell& cell : eikopack::weighted_cells(ring, speed, sites)) {
    std::cout << "a cell of area " << cell.area << " holds a ball of radius " << cell.ball.radius << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
