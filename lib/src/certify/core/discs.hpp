#pragma once

#include <vector>

#include "certify/core/claim.hpp"
#include "eikopack/packing/packing.hpp"

namespace eikopack::certify {

/// A disc for each centre, with the exact weight of its class, and then the fixed discs.
/// Throws `InputError` if the problem is unsound or has another number of circles.
std::vector<Disc> discs_of(const Problem& problem, const std::vector<Point>& centres);

/// As above, but no disc is smaller at the packing's radius than its circle says.
/// Throws `InputError` if the packing's parts disagree by more than rounding.
std::vector<Disc> discs_of(const Packing& packing);

}  // namespace eikopack::certify
