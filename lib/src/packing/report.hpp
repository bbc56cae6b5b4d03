#pragma once

#include "packing/measure/measurement.hpp"

namespace eikopack {

/// Centres and what they were measured to support.
struct Result {
  Centres centres;
  Measurement measurement;
  /// A constraint within this share of the radius is a contact.
  double contact_tolerance = 0;
};

/// How many tasks a problem is: one, or if sequential one for each class that has circles.
std::size_t stage_count(const Problem& problem);

/// The task that follows the results so far.
Task next_task(const Problem& problem, const std::vector<Result>& done);

/// Given a result for each stage.
Packing make_packing(const Problem& problem, const Ruler& ruler, const std::vector<Result>& results);

}  // namespace eikopack
