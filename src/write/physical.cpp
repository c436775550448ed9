#include "write/physical.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

namespace batten {
namespace {

/// Moves `origin` to 0, scales by `scale`, and may turn y over.
struct Resizing {
  double scale = 1;
  bool mirrors = false;
  std::array<double, 2> origin{};

  [[nodiscard]] double along(std::size_t axis, double value) const {
    if (axis == 1 && mirrors) return scale * (origin[1] - value);
    return scale * (axis < 2 ? value - origin.at(axis) : value);
  }

  [[nodiscard]] std::vector<double> along(std::size_t axis, std::vector<double> values) const {
    for (double& value : values) value = along(axis, value);
    return values;
  }

  void move(std::span<double> point) const {
    for (std::size_t a = 0; a < point.size(); ++a) point[a] = along(a, point[a]);
  }

  [[nodiscard]] Points operator()(Points points) const {
    for (std::size_t row = 0; row < points.size(); ++row) move(points[row]);
    return points;
  }

  [[nodiscard]] Spline operator()(const Spline& spline) const {
    if (spline.kind() == Kind::curve)
      return {spline.degree(), spline.knots(), (*this)(spline.control_points()), spline.closed()};
    if (spline.log_axes() != LogAxes::none)
      throw Infeasible("a function on log axes cannot be scaled or turned over");
    return {spline.degree(), along(0, spline.knots()),
            Points(1, along(1, spline.control_points().values())), spline.closed()};
  }

  [[nodiscard]] SegmentPath operator()(const SegmentPath& path) const {
    std::vector<SegmentPath::Segment> segments = path.segments();
    for (SegmentPath::Segment& segment : segments) {
      if (auto* line = std::get_if<SegmentPath::Line>(&segment)) {
        move(line->end);
      } else if (auto* arc = std::get_if<SegmentPath::Arc>(&segment)) {
        move(arc->end);
        move(arc->centre);
        if (mirrors && arc->plane != SegmentPath::Plane::zx) arc->sweep = -arc->sweep;
      } else {
        segment = (*this)(std::get<Spline>(segment));
      }
    }
    SegmentPath::Place start = path.joint(0);
    move(start);
    return {path.dimension(), start, std::move(segments), path.closed()};
  }

  /// Its lengths, as far as a writer looks at them.
  void resize(Report& report) const {
    for (std::optional<double>* length : {&report.tolerance, &report.slack}) {
      if (*length) **length *= scale;
    }
    report.max_error *= scale;
    report.rms_error *= scale;
  }

  void resize(FitResult& result) const {
    result.spline = (*this)(result.spline);
    if (result.path) result.path = (*this)(*result.path);
    if (result.spline.kind() == Kind::function) result.parameters = along(0, result.parameters);
    resize(result.report);
  }

  void resize(PatchResult& result) const {
    const Patch& old = result.patch;
    result.patch = {old.degree(), old.knots(), (*this)(old.control_points()), old.closed(),
                    old.trims()};
    resize(result.report);
  }

  void resize(SurfaceResult& result) const {
    const Surface& old = result.surface;
    result.surface = {old.degree(),
                      {along(0, old.knots()[0]), along(1, old.knots()[1])},
                      along(2, old.heights())};
    resize(result.report);
  }
};

/// Whether the format is for CAD or machines, whose y axis points up.
bool is_physical(Format format) {
  return format != Format::json && format != Format::csv && format != Format::html &&
         format != Format::svg;
}

}  // namespace

void check_measure(const Document& document) {
  if (document.scale && (!(*document.scale > 0) || !std::isfinite(*document.scale)))
    throw InvalidInput(fmt::format("scale is {}; it must be positive", *document.scale));
  if (document.scale && document.unit != Unit::none)
    throw InvalidInput("the coordinates have either a unit or a scale, and not both");
  if (const std::optional<Page>& page = document.page;
      page && (!(page->width > 0 && page->height > 0) ||
               !std::isfinite(page->x + page->y + page->width + page->height))) {
    throw InvalidInput("the page must be finite, with a positive width and height");
  }
}

std::optional<PhysicalDocument> PhysicalDocument::of(const Document& document, Format format,
                                                     const WriteOptions& options) {
  check_measure(document);
  // Only plane drawings have y down; on a surface it is a hint for pictures.
  const bool mirrors = is_physical(format) && document.y_down && document.surfaces.empty() &&
                       document.patches.empty();
  const bool scales = document.scale && (is_physical(format) || format == Format::svg);
  if (!mirrors && !scales) return {};
  Resizing resizing{document.scale.value_or(1), mirrors};
  if (mirrors && document.page)
    resizing.origin = {document.page->x, document.page->y + document.page->height};

  PhysicalDocument physical;
  Document& own = physical.document_ = document;
  if (std::exchange(own.scale, std::nullopt)) own.unit = Unit::mm;
  own.y_down = document.y_down && !mirrors;
  if (std::optional<Page>& page = own.page) {
    page = {resizing.along(0, page->x), mirrors ? 0 : resizing.along(1, page->y),
            resizing.scale * page->width, resizing.scale * page->height};
  }
  for (FitResult& result : own.splines) resizing.resize(result);
  for (SurfaceResult& result : own.surfaces) resizing.resize(result);
  for (PatchResult& result : own.patches) resizing.resize(result);

  physical.options_ = options;
  if (options.allowance) physical.options_.allowance = resizing.scale * *options.allowance;
  for (const Points& points : options.data) physical.data_.push_back(resizing(points));
  return physical;
}

WriteOptions PhysicalDocument::options() const {
  WriteOptions options = options_;
  options.data = data_;
  return options;
}

}  // namespace batten
