#pragma once

#include <optional>

#include "speed/expression.hpp"
#include "speed/rational.hpp"

namespace eikopack {

/// The coefficients of `offset`, x and y.
struct ExactAffine {
  Rational offset, x, y;

  bool is_constant() const { return x == 0 && y == 0; }
};

/// None unless the expression is made of sums, and of products and quotients with constants.
std::optional<ExactAffine> exact_affine(const Expression& expression);

}  // namespace eikopack
