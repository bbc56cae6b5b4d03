#include "eikopack/geometry/point.hpp"

#include <fmt/core.h>

namespace eikopack {

std::string to_string(Point point) { return fmt::format("({:.12g}, {:.12g})", point.x + 0.0, point.y + 0.0); }

}  // namespace eikopack
