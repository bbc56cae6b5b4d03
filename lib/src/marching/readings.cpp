#include "marching/readings.hpp"

#include <algorithm>

#include "geometry/box_tree.hpp"

namespace eikopack {

Polyline trace_back(const Marcher& marcher, Point point, TriangleIndex triangle) {
  const Mesh& mesh = marcher.medium().mesh;
  if (marcher.arrival(point, triangle).jet.time == never) return {};
  Polyline path{point};
  for (double time = never;;) {
    // The point lies on an edge or a vertex, so the ray may come through any triangle there.
    const auto corners = corners_of(mesh.triangles()[triangle], mesh.vertices());
    const double close = 1e-5 * distance(corners[0], corners[1]);
    Arrival best = marcher.arrival(point, triangle, true);
    MeshData::of(mesh).grid.near(grown({point, point}, close), [&](TriangleIndex other) {
      if (squared_distance_to_triangle(point, corners_of(mesh.triangles()[other], mesh.vertices())) >
          close * close)
        return;
      const Arrival arrival = marcher.arrival(point, other, true);
      if (arrival.jet.time >= best.jet.time) return;
      best = arrival;
      triangle = other;
    });
    if (best.jet.time >= time || best.foot == point) break;
    time = best.jet.time;
    point = best.foot;
    path.push_back(point);
    if (best.from_source) break;
  }
  std::ranges::reverse(path);
  return path;
}

std::vector<TriangleIndex> settled_triangles(const Marcher& marcher) {
  const Mesh& mesh = marcher.medium().mesh;
  Box box;
  for (const VertexIndex vertex : marcher.seen()) box.include(mesh.vertices()[vertex]);
  std::vector<TriangleIndex> found;
  MeshData::of(mesh).grid.near(box, [&](TriangleIndex triangle) {
    if (std::ranges::all_of(mesh.triangles()[triangle],
                            [&](VertexIndex vertex) { return marcher.is_settled(vertex); })) {
      found.push_back(triangle);
    }
  });
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<Border> reached_outline(const Marcher& marcher, double time) {
  const Mesh& mesh = marcher.medium().mesh;
  Envelope envelope(mesh);
  envelope.clear(2);
  const double level = time * time;
  for (const TriangleIndex index : settled_triangles(marcher)) {
    const Triangle& triangle = mesh.triangles()[index];
    const std::array jets{&marcher.jet(triangle[0]), &marcher.jet(triangle[1]), &marcher.jet(triangle[2])};
    envelope.cut(index, std::array{Patch::of_time(0, corners_of(triangle, mesh.vertices()), jets, 1),
                                   Patch{1, {level, level, level}}});
  }
  std::vector<Border> outline;
  std::ranges::copy_if(envelope.borders(), std::back_inserter(outline),
                       [](const Border& border) { return border.owner == 0; });
  return outline;
}

}  // namespace eikopack
