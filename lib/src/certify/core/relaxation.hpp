#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "certify/core/slowness.hpp"

namespace eikopack::certify {

inline constexpr Ticks horizon_ticks = 1 << 28;

/// Ticks u for every node, at most `horizon_ticks`, that meet the two conditions of the lattice theorem:
/// u is at most the seed near the source, and u(a) <= u(a + d) + w(a, d) in every inner block.
/// The lattice's frame must be 2 `stride` cells wide. None if `stop` returns true first.
std::optional<std::vector<Ticks>> relax(const Lattice& lattice, Slowness& slowness, int stride,
                                        const std::function<bool()>& stop);

}  // namespace eikopack::certify
