#pragma once

#include "packing/method.hpp"
#include "packing/search/energy.hpp"

namespace eikopack {

struct Rest {
  Strain strain;
  /// False if the descent gave up, or ran out of iterations.
  bool settled = false;
};

/// Local minimisation of the overlap energy by L-BFGS, again and again on the same buffers.
class Descent {
 public:
  Descent(const Setting& setting, Interrupt interrupted);

  /// Moves the centres, which stay in the container, until the forces balance. Gives up once it is plain
  /// that the energy will stay above `hopeless`.
  Rest relax(Centres& centres, double radius, double hopeless = std::numeric_limits<double>::infinity());
  /// Of the last `relax`.
  std::vector<double> pains() const { return pains_of(links_, position_, radius_); }

  std::size_t iterations() const { return iterations_; }
  /// The cost so far, in units of about one link's evaluation. Unlike time, it is the same in every run.
  double work() const { return work_; }

 private:
  Strain evaluate(const Centres& centres, std::vector<Point>& gradient);
  void relink();
  void relink_and_judge();
  void choose_direction();
  bool take_step();
  bool is_balanced() const;

  Links links_;
  Interrupt interrupted_;
  std::size_t size_;
  double radius_ = 0;
  Strain strain_;
  /// The energy where the links were made, and the share of their reach within which their model is trusted.
  double linked_energy_ = 0;
  double trust_ = 1;
  Centres position_;
  Centres trial_;
  std::vector<Point> gradient_;
  std::vector<Point> trial_gradient_;
  std::vector<Point> direction_;
  /// The squared speed at each circle, which evens out the stiffness between fast and slow ground.
  std::vector<Point> mobility_;

  struct Memory {
    std::vector<Point> step;
    std::vector<Point> change;
    double per_curvature = 0;
    double share = 0;
  };
  std::vector<Memory> memory_;
  std::size_t remembered_ = 0;
  double scale_ = 1;

  std::size_t iterations_ = 0;
  double work_ = 0;
  double next_poll_ = 0;
};

}  // namespace eikopack
