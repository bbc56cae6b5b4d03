#pragma once

#include "certify/core/claim.hpp"
#include "certify/core/time_table.hpp"

// The search for short paths. No proof relies on it: `Obstruction` checks whatever it finds.

namespace eikopack::certify {

struct Route {
  Constraint constraint;
  Polyline path;
  /// By quadrature; infinite for a path that is of no use.
  double estimated_time = infinity;
};

/// Straight to the other centre, or to the nearest point of the wall.
Route straight_route(const Claim& claim, Constraint constraint);

/// The quickest path found near the straight one, and near the table's own way to `end`.
Route quickest_route(const Claim& claim, Constraint constraint, Point end, const TimeTable& table,
                     const TablePlan& plan);

/// The geodesic of the whole plane under an affine speed, as points for drawing.
Polyline affine_geodesic(const AffineSpeed& speed, Point from, Point to);

/// The point of `edge` that a ball about `centre` touches at `time`, under an affine speed.
Point affine_contact(const AffineSpeed& speed, Point centre, double time, const Edge& edge);

}  // namespace eikopack::certify
