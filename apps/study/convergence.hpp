#pragma once

#include <span>
#include <vector>

namespace eikopack::study {

/// Errors below this are rounding, and say nothing about an order.
inline constexpr double rounding_level = 1e-11;

/// The largest difference over the largest finite reference value. Infinite if only one of a pair is finite.
double relative_error(std::span<const double> values, std::span<const double> reference);

/// The slope of the least-squares line through log error against log size. NaN if fewer than two errors are
/// above rounding.
double fitted_order(std::span<const double> sizes, std::span<const double> errors);

struct Extrapolation {
  std::vector<double> limit;
  /// An estimate for each level, relative as in `relative_error`.
  std::vector<double> errors;
  /// At which the differences between levels shrink.
  double order = 0;
};

/// Richardson's extrapolation from three or more levels, each twice as fine as the one before. It trusts no
/// order above `highest_order`, and estimates no error below the last difference, seen or predicted.
Extrapolation extrapolate(const std::vector<std::vector<double>>& levels, double highest_order);

/// The size at which the error comes down to `tolerance` for good, by interpolation, or beyond the finest
/// level by the order. Sizes fall. NaN if the errors do not.
double size_for(double tolerance, std::span<const double> sizes, std::span<const double> errors,
                double order);

}  // namespace eikopack::study
