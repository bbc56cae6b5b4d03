#pragma once

#include <vector>

#include "study/study.hpp"
#include "study/tasks.hpp"

namespace eikopack::study {

/// One engine on one task, at ever finer resolution.
struct Refinement {
  Engine engine = Engine::march;
  /// The mesh size or the front's spacing.
  std::vector<double> sizes;
  std::vector<Run> runs;
  /// Against `limit`: the exact values if the task has them, and otherwise extrapolated ones.
  std::vector<double> errors;
  std::vector<double> limit;
  double order = 0;
};

/// Refines with each engine. Progress runs from `done` to `done + share`.
std::vector<Refinement> refine(const Task& task, const StudyOptions& options, double done, double share);

/// The refinement whose finest level has the least error.
const Refinement& most_accurate(const std::vector<Refinement>& refinements);

/// Adds a row for each engine to a summary, which it starts if it is empty.
void summarise(const Task& task, const std::vector<Refinement>& refinements, double tolerance,
               Table& summary);

/// How to read the errors and the summary.
std::string summary_notes(const StudyOptions& options);

/// The longest finite time, or the radius.
double largest_value(const std::vector<double>& values);

}  // namespace eikopack::study
