#include "study/plot.hpp"

#include <fmt/core.h>

namespace eikopack::study {
namespace {

constexpr Point panel_size{380, 320};
constexpr Box plot_area{{62, 48}, {366, 272}};
constexpr double small_text = 11;

/// Whole decades, and where they fall on the page.
class LogAxes {
 public:
  explicit LogAxes(const std::vector<Series>& series) {
    for (const Series& each : series) {
      for (const Point point : each.points) decades_.include({std::log10(point.x), std::log10(point.y)});
    }
    if (decades_.low.x > decades_.high.x) decades_.include({});
    decades_.low = {std::floor(decades_.low.x - 0.02), std::floor(decades_.low.y - 0.02)};
    decades_.high = {std::ceil(decades_.high.x + 0.02), std::ceil(decades_.high.y + 0.02)};
  }

  Point pixel(Point value) const { return pixel_of_decade({std::log10(value.x), std::log10(value.y)}); }

  void draw_grid(Svg& svg) const {
    const Style grid{"#dddddd"};
    for (const int decade : labelled(decades_.low.x, decades_.high.x)) {
      const double x = pixel_of_decade({1.0 * decade, 0}).x;
      svg.line({{x, plot_area.low.y}, {x, plot_area.high.y}}, grid);
      svg.text({x, plot_area.high.y + 15}, label(decade), {small_text, Anchor::middle});
    }
    for (const int decade : labelled(decades_.low.y, decades_.high.y)) {
      const double y = pixel_of_decade({0, 1.0 * decade}).y;
      svg.line({{plot_area.low.x, y}, {plot_area.high.x, y}}, grid);
      svg.text({plot_area.low.x - 5, y + 4}, label(decade), {small_text, Anchor::end});
    }
    svg.rect(plot_area, {"#444444"});
  }

 private:
  static std::vector<int> labelled(double low, double high) {
    std::vector<int> decades;
    const int step = static_cast<int>(std::ceil((high - low) / 8));
    for (int decade = static_cast<int>(high); decade >= low; decade -= step) decades.push_back(decade);
    return decades;
  }

  static std::string label(int decade) {
    return std::abs(decade) <= 2 ? fmt::format("{:g}", std::pow(10.0, decade)) : fmt::format("1e{}", decade);
  }

  Point pixel_of_decade(Point decade) const {
    const Point offset = decade - decades_.low;
    return {std::lerp(plot_area.low.x, plot_area.high.x, offset.x / decades_.extent().x),
            std::lerp(plot_area.high.y, plot_area.low.y, offset.y / decades_.extent().y)};
  }

  Box decades_;
};

}  // namespace

Svg draw(const LogPlot& plot, double floor) {
  std::vector<Series> shown = plot.series;
  for (Series& series : shown) {
    std::erase_if(series.points, [](Point point) { return !std::isfinite(point.x + point.y); });
    for (Point& point : series.points) point = {std::max(point.x, floor), std::max(point.y, floor)};
  }
  const LogAxes axes(shown);
  Svg svg(panel_size);
  axes.draw_grid(svg);
  svg.text({plot_area.low.x, 20}, plot.title, {.bold = true});
  svg.text({plot_area.centre().x, plot_area.high.y + 34}, plot.x_label, {12, Anchor::middle});
  svg.text({16, plot_area.centre().y}, plot.y_label, {.size = 12, .anchor = Anchor::middle, .upright = true});
  double key_x = plot_area.low.x;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const Style dot{.fill = series_colour(i)};
    Polyline pixels;
    for (const Point point : shown[i].points) pixels.push_back(axes.pixel(point));
    if (plot.joined) svg.line(pixels, {series_colour(i), 1.6});
    for (const Point pixel : pixels) svg.circle(pixel, 3, dot);
    svg.circle({key_x + 3, 35}, 3, dot);
    svg.text({key_x + 10, 39}, shown[i].label, {small_text});
    key_x += text_width(shown[i].label, small_text) + 22;
  }
  return svg;
}

Svg arrange(const std::vector<Svg>& panels, std::size_t columns, double width) {
  std::vector<Point> corners;
  double top = 0;
  double bottom = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (i % columns == 0) top = bottom;
    corners.push_back({static_cast<double>(i % columns) * width, top});
    bottom = std::max(bottom, top + panels[i].size().y * width / panels[i].size().x);
  }
  Svg page({static_cast<double>(std::min(columns, panels.size())) * width, bottom});
  for (std::size_t i = 0; i < panels.size(); ++i)
    page.place(panels[i], corners[i], width / panels[i].size().x);
  return page;
}

}  // namespace eikopack::study
