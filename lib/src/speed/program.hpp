#pragma once

#include <vector>

#include "eikopack/speed/speed.hpp"
#include "speed/expression.hpp"

namespace eikopack {

/// An expression laid out for evaluation in doubles. Proofs never use it.
class Program {
 public:
  explicit Program(const Expression& expression);

  double value(Point point) const;
  SpeedSample sample(Point point) const;

  /// Slots hold x, y, the constants and then the result of each step in turn.
  struct Step {
    Op op;
    TermIndex a;
    TermIndex b;
    TermIndex c;
  };

 private:
  std::vector<double> constants_;
  std::vector<Step> steps_;
  TermIndex result_ = 0;
};

}  // namespace eikopack
