#pragma once

#include <optional>

#include "eikopack/speed/speed.hpp"
#include "speed/expression.hpp"

namespace eikopack {

/// The coefficients of an expression that is affine by its structure, worked out exactly and rounded once.
std::optional<AffineSpeed> rounded_affine(const Expression& expression);

}  // namespace eikopack
