#include "eikopack/speed/speed.hpp"
#include "fuzz.hpp"

void fuzz_text(const std::string& text) {
  const eikopack::Speed speed = eikopack::Speed::formula(text);
  speed.sample({1, 2});
  speed.bounds({{0, 1}, {1, 2}});
}
