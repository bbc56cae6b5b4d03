#pragma once

#include "speed/elementary.hpp"
#include "speed/expression.hpp"
#include "speed/range.hpp"

namespace eikopack {

/// Encloses the exact values of the expression over the box. `memo` may be null.
Range formula_range(const Expression& expression, const Box& box, ElementaryMemo* memo);

}  // namespace eikopack
