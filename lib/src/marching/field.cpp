#include "eikopack/marching/field.hpp"

#include "marching/field_data.hpp"
#include "marching/readings.hpp"

namespace eikopack {

Field::Field(std::shared_ptr<const FieldData> data) : data_(std::move(data)) {}

Field Field::from_point(const Medium& medium, Point source, const MarchOptions& options) {
  auto data = std::make_shared<FieldData>(medium, options);
  data->marcher.start(source, locate_or_refuse(medium.mesh(), source, "source"));
  data->marcher.cover(options.stop_time);
  return Field(std::move(data));
}

Field Field::from_boundary(const Medium& medium, const MarchOptions& options) {
  auto data = std::make_shared<FieldData>(medium, options);
  data->marcher.start(wall_sources(medium.mesh()));
  data->marcher.cover(options.stop_time);
  return Field(std::move(data));
}

const Mesh& Field::mesh() const { return data_->medium.mesh(); }

std::vector<double> Field::times() const {
  std::vector<double> times(mesh().vertices().size(), never);
  for (const VertexIndex vertex : data_->marcher.seen()) {
    if (data_->marcher.is_settled(vertex)) times[vertex] = data_->marcher.jet(vertex).time;
  }
  return times;
}

std::optional<double> Field::at(Point point) const {
  const double time = data_->marcher.arrival(point, locate_or_refuse(mesh(), point, "point")).jet.time;
  return time < never && time <= data_->stop_time ? std::optional(time) : std::nullopt;
}

std::vector<Polyline> Field::level_set(double time) const {
  if (!std::isfinite(time) || time <= 0 || time > data_->stop_time) return {};
  std::vector<Border> borders = reached_within(data_->marcher, time).outline;
  std::erase_if(borders, [](const Border& border) { return border.other == Border::wall; });
  return join_borders(borders);
}

Polyline Field::geodesic(Point point) const {
  return at(point) ? trace_back(data_->marcher, point, *mesh().locate(point)) : Polyline{};
}

}  // namespace eikopack
