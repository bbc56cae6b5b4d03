// Packs three large circles and two small ones, proves the radius, and draws the result.
// usage: first_packing CONTAINER PICTURE.svg

#include <eikopack/eikopack.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw eikopack::InputError("usage: first_packing CONTAINER PICTURE.svg");
  const auto container = eikopack::read_container(argv[1]);
  const auto speed = eikopack::Speed::formula("1 + 0.1*y");
  const auto packing = eikopack::pack({container, speed, eikopack::two_sizes(3, 2, 2.0)}, {.seed = 7});
  eikopack::write_svg(argv[2], packing);

  const bool proven = eikopack::verify(packing).verdict == eikopack::Verdict::valid;
  std::cout << "radius " << packing.radius << (proven ? ", proven\n" : ", not proven\n");
  return proven ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
