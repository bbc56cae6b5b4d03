#include "study/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace eikopack::study {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

}  // namespace

double relative_error(std::span<const double> values, std::span<const double> reference) {
  double difference = 0;
  double scale = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != reference[i]) difference = std::max(difference, std::abs(values[i] - reference[i]));
    if (std::isfinite(reference[i])) scale = std::max(scale, std::abs(reference[i]));
  }
  return difference == 0 ? 0 : difference / scale;
}

double fitted_order(std::span<const double> sizes, std::span<const double> errors) {
  double count = 0;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    if (!std::isfinite(errors[i]) || errors[i] <= rounding_level) continue;
    const double x = std::log(sizes[i]);
    const double y = std::log(errors[i]);
    count += 1;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }
  return count < 2 ? unknown : (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
}

Extrapolation extrapolate(const std::vector<std::vector<double>>& levels, double highest_order) {
  std::vector<double> sizes;
  std::vector<double> differences;
  for (std::size_t i = 1; i < levels.size(); ++i) {
    sizes.push_back(std::ldexp(1.0, -static_cast<int>(i)));
    differences.push_back(relative_error(levels[i - 1], levels[i]));
  }
  Extrapolation result{.limit = levels.back(), .order = fitted_order(sizes, differences)};
  constexpr double lowest_order = 0.5;
  const double gain = std::exp2(
      std::isnan(result.order) ? highest_order : std::clamp(result.order, lowest_order, highest_order));
  const std::vector<double>& coarser = levels[levels.size() - 2];
  for (std::size_t i = 0; i < coarser.size(); ++i) {
    if (std::isfinite(result.limit[i] - coarser[i]))
      result.limit[i] += (result.limit[i] - coarser[i]) / (gain - 1);
  }
  // Errors are seldom a clean power of the size, and two levels can agree by luck.
  const double least =
      std::max(differences.back(), differences[differences.size() - 2] / gain) / std::min(gain - 1, 1.0);
  for (const auto& level : levels)
    result.errors.push_back(std::max(relative_error(level, result.limit), least));
  return result;
}

double size_for(double tolerance, std::span<const double> sizes, std::span<const double> errors,
                double order) {
  std::size_t good = errors.size();
  while (good > 0 && errors[good - 1] <= tolerance) --good;
  if (good == 0) return sizes.front();
  const std::size_t bad = good - 1;
  if (good < errors.size()) order = fitted_order(sizes.subspan(bad, 2), errors.subspan(bad, 2));
  if (order > 0) return sizes[bad] * std::pow(tolerance / errors[bad], 1 / order);
  return good < errors.size() ? sizes[good] : unknown;
}

}  // namespace eikopack::study
