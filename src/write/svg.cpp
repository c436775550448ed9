#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "write/decimals.hpp"
#include "write/figure.hpp"
#include "write/geometry.hpp"
#include "write/output.hpp"
#include "write/svg_path.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// The longer side of a picture that has no unit.
constexpr double picture_pixels = 800;
constexpr std::size_t most_marks = 20'000;

/// Viewers work in single precision, so a drawing this many times its size from the origin is moved
/// there.
constexpr double far_away = 1000;

/// The map from a spline's coordinates to those in the file, and the part of them that is shown.
class Sheet {
 public:
  /// With `on_page` it shows the page that the curves came from, if there is one.
  Sheet(const Bounds& bounds, const Document& document, bool on_page) {
    const std::array extent{bounds.high[0] - bounds.low[0], bounds.high[1] - bounds.low[1]};
    // The axes of a graph have units of their own, so it is stretched to a readable shape.
    const bool graphs = std::ranges::all_of(
        document.splines, [](const FitResult& r) { return r.spline.kind() == Kind::function; });
    if (graphs && document.unit == Unit::none && extent[1] > 0)
      frame_.stretch = extent[0] / (2 * extent[1]);
    const double size = std::max({extent[0], extent[1] * frame_.stretch, 1e-100});
    if (std::abs(bounds.low[0]) > far_away * size) frame_.shift.x = bounds.low[0];
    if (std::abs(bounds.low[1]) * frame_.stretch > far_away * size) frame_.shift.y = bounds.low[1];
    pixel_ = size / picture_pixels;
    const double border = 16 * pixel_;
    const double top = document.y_down ? y(bounds.low[1]) : -y(bounds.high[1]);
    view_ = {x(bounds.low[0]) - border, top - border, extent[0] + 2 * border,
             extent[1] * frame_.stretch + 2 * border};
    for (double& number : view_) number = rounded_to(number, decimals_for(pixel_));
    if (const std::optional<Page>& page = document.page; page && document.y_down && on_page) {
      frame_ = {};
      view_ = {page->x, page->y, page->width, page->height};
      pixel_ = std::max(page->width, page->height) / picture_pixels;
    }
  }

  [[nodiscard]] double pixel() const { return pixel_; }
  [[nodiscard]] const SvgFrame& frame() const { return frame_; }
  [[nodiscard]] std::string rough(std::span<const double> p) const {
    return fmt::format("{:.7g} {:.7g}", x(p[0]), y(p[1]));
  }

  [[nodiscard]] std::string opening(Unit unit) const {
    const double scale = unit == Unit::none ? 1 / pixel_ : millimetres_in(unit);
    const char* suffix = unit == Unit::none ? "" : "mm";
    std::string text = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.12g}{2}" height="{1:.12g}{2}" viewBox="{3}">)"
        "\n",
        view_[2] * scale, view_[3] * scale, suffix, fmt::join(view_, " "));
    if (frame_.stretch != 1 || frame_.shift.x != 0 || frame_.shift.y != 0) {
      append(text, "<desc>Drawn at (x - {}, (y - {}) * {}).</desc>\n", frame_.shift.x,
             frame_.shift.y, frame_.stretch);
    }
    return text;
  }

 private:
  [[nodiscard]] double x(double value) const { return frame_.map({value, 0}).x; }
  [[nodiscard]] double y(double value) const { return frame_.map({0, value}).y; }

  SvgFrame frame_;
  double pixel_;
  std::array<double, 4> view_{};
};

/// Draws `points` as lines of `run` points each. A run of 1 is a dot.
void append_marks(std::string& text, const Sheet& sheet, const Points& points, std::size_t run,
                  std::string_view colour, double pixels) {
  if (points.empty()) return;
  append(text, R"(<path stroke="{}" stroke-width="{:.3g}" d=")", colour, pixels * sheet.pixel());
  for (std::size_t i = 0; i < points.size(); ++i) {
    append(text, "{}{}{}", i % run == 0 ? 'M' : 'L', sheet.rough(points[i]), run == 1 ? "h0" : "");
  }
  text += "\"/>\n";
}

}  // namespace

std::string write_svg(const Document& document, const WriteOptions& options) {
  std::vector<Figure> figures;
  Bounds bounds = curve_bounds(document.splines.front().spline);
  const auto include = [&](std::span<const double> point) {
    for (std::size_t a = 0; a < 2; ++a) {
      bounds.low[a] = std::min(bounds.low[a], point[a]);
      bounds.high[a] = std::max(bounds.high[a], point[a]);
    }
  };
  for (std::size_t i = 0; i < document.splines.size(); ++i) {
    const Bounds own = curve_bounds(document.splines[i].spline);
    include(own.low.span());
    include(own.high.span());
    if (!options.annotate) continue;
    figures.push_back(figure_of(document.splines[i],
                                i < options.data.size() ? &options.data[i] : nullptr, most_marks));
    for (const Points* layer :
         {&figures.back().data, &figures.back().polygon, &figures.back().comb}) {
      for (std::size_t row = 0; row < layer->size(); ++row) include((*layer)[row]);
    }
  }

  const Sheet sheet(bounds, document, !options.annotate);
  std::string text = sheet.opening(document.unit);
  append(text, "<g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\"{}>\n",
         document.y_down ? "" : R"svg( transform="scale(1 -1)")svg");
  for (const Figure& figure : figures) {
    append_marks(text, sheet, figure.comb, 2, "#8fd0b4", 0.7);
    append_marks(text, sheet, figure.polygon, figure.polygon.size(), "#e8a23d", 0.8);
    append_marks(text, sheet, figure.polygon, 1, "#e8a23d", 5);
    append_marks(text, sheet, figure.data, 1, "#a4abb5", 4.5);
  }
  for (const FitResult& result : document.splines) {
    const std::string colour =
        result.pen.colour ? fmt::format("#{:06x}", *result.pen.colour) : "#000";
    append(text, R"(<path stroke="{}" stroke-width="{:.3g}" d=")",
           options.annotate ? "#1459b8" : colour, 1.5 * sheet.pixel());
    append_svg_path(text, result, options, sheet.frame());
    text += result.name.empty()
                ? "\"/>\n"
                : fmt::format("\"><title>{}</title></path>\n", xml_text(result.name));
  }
  for (const Figure& figure : figures) {
    append_marks(text, sheet, figure.knots, 1, "#1459b8", 5);
    append_marks(text, sheet, figure.corners, 1, "#d6336c", 7);
  }
  return text + "</g>\n</svg>\n";
}

}  // namespace batten
