#pragma once

#include "mesh/mesh_data.hpp"

namespace eikopack {

/// What an eye sees through the side of `triangle` that is opposite `corner`, between two directions.
struct Window {
  TriangleIndex triangle = 0;
  int corner = 0;
  Point right;
  Point left;
};

/// The whole of a side, seen from a point of its triangle.
inline Window whole_side(const Mesh& mesh, Point eye, TriangleIndex triangle, int corner) {
  const auto corners = corners_of(mesh.triangles()[triangle], mesh.vertices());
  return {triangle, corner, corners[next_corner(corner)] - eye, corners[previous_corner(corner)] - eye};
}

/// Calls `visit(vertex)` for the vertices in sight through `window`, at most `depth` triangles deep.
/// The search goes on past a vertex only if `visit` returns true.
template <class Visit>
void look_through(const Mesh& mesh, Point eye, const Window& window, int depth, const Visit& visit) {
  const TriangleIndex next = mesh.neighbours()[window.triangle][window.corner];
  if (depth == 0 || next == no_triangle) return;
  const int far = position_of(window.triangle, mesh.neighbours()[next]);
  const VertexIndex vertex = mesh.triangles()[next][far];
  const Point sight = mesh.vertices()[vertex] - eye;
  const bool past_right = cross(window.right, sight) >= 0;
  const bool before_left = cross(sight, window.left) >= 0;
  if (past_right && before_left && !visit(vertex)) return;
  // A window of no width is dropped, or each vertex in line with the eye would double the work.
  if (cross(window.right, sight) > 0) {
    look_through(mesh, eye, {next, next_corner(far), window.right, before_left ? sight : window.left},
                 depth - 1, visit);
  }
  if (cross(sight, window.left) > 0) {
    look_through(mesh, eye, {next, previous_corner(far), past_right ? sight : window.right, window.left},
                 depth - 1, visit);
  }
}

/// Calls `visit(triangle, corner)` for each triangle round `vertex`, counterclockwise from `first` to a wall.
template <class Visit>
void for_each_in_wedge(const Mesh& mesh, VertexIndex vertex, TriangleIndex first, const Visit& visit) {
  TriangleIndex triangle = first;
  do {
    const int corner = position_of(vertex, mesh.triangles()[triangle]);
    visit(triangle, corner);
    triangle = mesh.neighbours()[triangle][next_corner(corner)];
  } while (triangle != no_triangle && triangle != first);
}

}  // namespace eikopack
