#pragma once

#include <filesystem>
#include <string_view>

#include "eikopack/mesh/mesh.hpp"
#include "eikopack/packing/packing.hpp"

// Every reader throws `InputError`, naming the file and the line, for what it cannot read for certain.
// docs/formats.md describes the formats.

namespace eikopack {

struct ReadOptions {
  /// Mend crossing rings by the even-odd rule, instead of refusing them.
  bool repair = false;
  /// Coordinates are degrees. A container across the antimeridian is made whole, with longitudes past 180.
  bool lonlat = false;
};

/// From WKT, GeoJSON, a CSV ring or Triangle's .poly, or the outline of a mesh.
Container read_container(const std::filesystem::path& path, const ReadOptions& options = {});

/// From "circle:R", "annulus:r,R", "rect:W,H", WKT or GeoJSON.
Container parse_container(std::string_view text, const ReadOptions& options = {});

/// From OFF, or Gmsh's MSH 2.2 or 4.1.
Mesh read_mesh(const std::filesystem::path& path);

/// From a formula in a text file, or an ESRI ASCII raster.
Speed read_speed(const std::filesystem::path& path);

/// From the JSON of `write_packing`. Radii are as the file states them, not measured again.
/// A result in degrees comes back in the plane of `LonLat`.
Packing read_packing(const std::filesystem::path& path);

}  // namespace eikopack
