#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "eikopack/marching/medium.hpp"

namespace eikopack {

enum class Scheme {
  high_order,   ///< Carries the gradient with the time: `march`.
  first_order,  ///< The classic scheme: `march1`.
};

struct MarchOptions {
  Scheme scheme = Scheme::high_order;
  /// The field is only wanted up to this time.
  double stop_time = std::numeric_limits<double>::infinity();
};

/// Travel times from a source to the points of a mesh. Immutable and cheap to copy.
class Field {
 public:
  /// Throws `InputError` if `source` is outside the container.
  static Field from_point(const Medium& medium, Point source, const MarchOptions& options = {});
  static Field from_boundary(const Medium& medium, const MarchOptions& options = {});

  const Mesh& mesh() const;
  /// The time at each vertex, infinite where the front did not come.
  std::vector<double> times() const;
  /// None where no path leads, or past the stop time. Throws `InputError` outside the container.
  std::optional<double> at(Point point) const;
  /// The curves on which the time is `time`, with earlier points to their left.
  std::vector<Polyline> level_set(double time) const;
  /// The quickest path from the source to `point`; empty where `at` has no value.
  Polyline geodesic(Point point) const;

 private:
  friend struct FieldData;
  explicit Field(std::shared_ptr<const struct FieldData> data);

  std::shared_ptr<const struct FieldData> data_;
};

}  // namespace eikopack
