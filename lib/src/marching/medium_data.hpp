#pragma once

#include <span>
#include <vector>

#include "eikopack/marching/medium.hpp"
#include "eikopack/mesh/make_mesh.hpp"
#include "marching/node.hpp"
#include "mesh/mesh_data.hpp"

namespace eikopack {

inline constexpr VertexIndex no_vertex = UINT32_MAX;

/// A vertex that another one updates: alone, and through its edge to each partner.
struct Link {
  VertexIndex target = 0;
  std::array<VertexIndex, 2> partners{no_vertex, no_vertex};
};

/// A reflex vertex of the boundary.
struct Corner {
  VertexIndex vertex = 0;
  TriangleIndex triangle = 0;
  /// The directions of its walls, away from it. Both are zero where the boundary touches itself.
  Point back;
  Point on;
};

struct MediumData {
  Mesh mesh;
  Speed speed;
  /// The speed is the same everywhere.
  bool uniform = false;
  std::vector<Node> nodes;
  /// For each vertex, the most time that one of its edges takes.
  std::vector<double> reach;
  /// In the order of their vertices. A vertex where the boundary touches itself has one for each wedge.
  std::vector<Corner> corners;
  std::vector<std::uint32_t> first_link;
  std::vector<Link> links;

  static const MediumData& of(const Medium& medium) { return *medium.data_; }

  std::span<const Link> links_from(VertexIndex vertex) const {
    return {links.data() + first_link[vertex], links.data() + first_link[vertex + 1]};
  }

  /// The speed sampled at a point in or beside `triangle`. Where a chord strays outside the container and
  /// the speed fails, that of the triangle's first vertex stands in.
  Node node_at(Point point, TriangleIndex triangle) const;
};

/// On a mesh of about `vertices` vertices, unless the options give a size or a mesh.
Medium make_medium(const Container& container, const Speed& speed, MeshOptions options, double vertices);

}  // namespace eikopack
