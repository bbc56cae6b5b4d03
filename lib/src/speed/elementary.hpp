#pragma once

#include <cstdint>
#include <vector>

#include "eikopack/speed/speed.hpp"
#include "speed/expression.hpp"

namespace eikopack {

/// The double nearest to the exact result of an operation with one or two operands.
double nearest_double(Op op, double a, double b);

enum class Elementary : std::uint8_t { exp, log, sin, cos, tan, tanh, atan };

/// The doubles on either side of the exact value, from MPFR: libm promises no rounding direction.
Interval enclose(Elementary function, double argument);

/// Remembers recent results of `enclose`, each of which takes microseconds. For one thread at a time.
class ElementaryMemo {
 public:
  Interval enclose(Elementary function, double argument);

 private:
  struct Entry {
    Elementary function = Elementary::exp;
    double argument = std::numeric_limits<double>::quiet_NaN();
    Interval value;
  };

  std::vector<Entry> entries_;
};

}  // namespace eikopack
