// A tool path with no spindle, tool or offset commands: which moves stand for each curve.
#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>
#include <batten/fit.hpp>

#include "points/rounding.hpp"
#include "spline/bezier.hpp"
#include "spline/parts.hpp"
#include "write/decimals.hpp"
#include "write/gcode_program.hpp"
#include "write/geometry.hpp"
#include "write/output.hpp"
#include "write/strokes.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// How the allowance is shared out.
struct Shares {
  double rounding;
  /// For lines that replace an arc, for taking a piece as straight, or for taking it as level.
  double flatness;
  /// For the cubics, arcs or lines that follow a spline.
  double following;
};
constexpr Shares shares_for_moves{0.75, 0.25, 0};
constexpr Shares shares_for_splines{0.2, 0.05, 0.75};

/// Of the share for following, this goes to the polyline that arcs are fitted to.
constexpr double polyline_share = 0.15;
/// Arcs are fitted to about this many points at a time, which bounds the memory.
constexpr std::size_t batch_points = 50'000;
/// Arcs cannot be fitted to a tolerance of fewer times the rounding of the data.
constexpr double least_roundings = 16;

/// A fit measures the size of the data, which is a little more than that of its curve.
constexpr double radius_leeway = 1.25;

/// The default height of travel above the work, in millimetres.
constexpr double clearance = 5;
constexpr double plunge_share = 1.0 / 3;
/// Numbers that are worked out for the user, such as a feed in inches, keep this share.
constexpr double default_precision = 1e-3;

bool is_in_inches(Unit unit) { return unit == Unit::inch || unit == Unit::foot; }

double file_millimetres(Unit unit) { return is_in_inches(unit) ? millimetres_in(Unit::inch) : 1; }

/// From the document's unit to the file's.
double file_scale(Unit unit) { return millimetres_in(unit) / file_millimetres(unit); }

bool has_splines(const FitResult& result) {
  return !result.path || std::ranges::any_of(result.path->segments(), [](const auto& segment) {
    return std::holds_alternative<Spline>(segment);
  });
}

bool is_level_at(const Bezier& piece, double height, double precision) {
  return piece[0].size() == 2 || std::ranges::all_of(piece, [&](const Vec& point) {
           return std::abs(point[2] - height) <= precision;
         });
}

/// Turns one result into moves.
class ToolPath {
 public:
  ToolPath(const FitResult& result, const WriteOptions& options, Unit unit, GcodeProgram& program)
      : result_(result),
        program_(program),
        arcs_(options.arcs),
        scale_(file_scale(unit)),
        allowance_(allowance_for(result, options)),
        shares_(has_splines(result) ? shares_for_splines : shares_for_moves) {
    const double size =
        bounds_of(result.spline.control_points()).diagonal() +
        (result.spline.kind() == Kind::function ? result.spline.end() - result.spline.start() : 0);
    const double radius = largest_radius(result.report.tolerance.value_or(HUGE_VAL), size);
    precision_ = {file_millimetres(unit), scale_ * shares_.rounding * allowance_,
                  scale_ * flatness(), scale_ * radius_leeway * radius};
  }

  void write() {
    if (result_.path) {
      program_.begin_path(result_.name, precision_);
      add_path(*result_.path);
      return program_.end_path();
    }
    for (const Spline& curve : drawable_curves(result_, 3, "G-code")) {
      program_.begin_path(result_.name, precision_);
      height_.reset();
      const double start = curve.closed() ? start_of_loop(curve) : curve.start();
      add_part(curve, start, curve.end());
      add_part(curve, curve.start(), start);
      program_.end_path();
    }
  }

 private:
  [[nodiscard]] double flatness() const { return shares_.flatness * allowance_; }

  /// Where the input began, or a joint on either side of that place if it is as good.
  [[nodiscard]] double start_of_loop(const Spline& curve) const {
    if (result_.parameters.empty()) return curve.start();
    const double period = curve.end() - curve.start();
    double t = result_.parameters.front();
    t -= period * std::floor((t - curve.start()) / period);
    if (!(t > curve.start() && t < curve.end())) return curve.start();
    const auto after = std::ranges::upper_bound(curve.knots(), t);
    const double before = result_.path ? std::floor(t) : after[-1];
    for (const double joint : {before, result_.path ? before + 1 : *after}) {
      if (curve.length(std::min(t, joint), std::max(t, joint)) <=
          result_.report.tolerance.value_or(allowance_))
        return joint;
    }
    return t;
  }

  void add_path(const SegmentPath& path) {
    const std::size_t count = path.segments().size();
    const double start = path.closed() ? start_of_loop(result_.spline) : 0;
    const auto first = static_cast<std::size_t>(start);
    const double share = start - std::floor(start);
    if (std::optional<Move> circle = move_of(path, 0); circle && count == 1 && share > 0) {
      circle->from = circle->to = circle->at(share);
      return add_move(*circle);
    }
    add_segment(path, first % count, share, 1);
    for (std::size_t k = 1; k < count; ++k) add_segment(path, (first + k) % count, 0, 1);
    if (share > 0) add_segment(path, first, 0, share);
  }

  void add_segment(const SegmentPath& path, std::size_t index, double from, double to) {
    if (const std::optional<Move> move = move_of(path, index))
      return add_move(move->part(from, to));
    add_part(std::get<Spline>(path.segments()[index]), from, to);
  }

  void add_part(const Spline& curve, double from, double to) {
    if (from == to) return;
    for (const Stroke& stroke : strokes_of(part_between(curve, from, to), flatness())) {
      if (const auto* line = std::get_if<Move>(&stroke)) {
        add_move(*line);
      } else if (arcs_) {
        add_arcs(std::get<Spline>(stroke));
      } else {
        add_cubics(std::get<Spline>(stroke));
      }
    }
  }

  /// G5 takes no Z, so pieces that are not level become lines.
  void add_cubics(const Spline& curve) {
    const double allowance = shares_.following * allowance_;
    for (const BezierPiece& whole : curve.bezier_pieces()) {
      const Bezier piece = bezier_of(whole);
      if (!height_) height_ = place_at(piece[0].span())[2];
      if (!is_level_at(piece, *height_, flatness())) {
        Place from = place_at(piece[0].span());
        for (const FlatPoint& flat : flatten(piece, allowance)) {
          const Place to = place_at(flat.point.span());
          add_move({std::exchange(from, to), to});
        }
        continue;
      }
      for (const Bezier& cubic : to_cubics(piece, allowance)) {
        const auto control = [&](std::size_t k) {
          return scaled({cubic[k][0], cubic[k][1], *height_});
        };
        program_.add({control(0), control(1), control(2), control(3)});
      }
    }
  }

  void add_arcs(const Spline& curve) {
    const double allowance = shares_.following * allowance_;
    const Vec start(curve.control_points()[0]);
    const Bounds bounds = bounds_of(curve.control_points());
    const bool level = curve.dimension() == 3 && bounds.low[2] == bounds.high[2];
    Points polyline;
    polyline.push_back(start.span());
    for (const BezierPiece& piece : curve.bezier_pieces()) {
      for (FlatPoint flat : flatten(bezier_of(piece), polyline_share * allowance)) {
        if (level) flat.point[2] = start[2];
        polyline.push_back(flat.point.span());
      }
      if (polyline.size() < batch_points && piece.end < curve.end()) continue;
      add_arcs_along(polyline, (1 - polyline_share) * allowance);
      polyline = Points(curve.dimension(), {polyline.values().end() - std::ssize(start.span()),
                                            polyline.values().end()});
    }
  }

  void add_arcs_along(const Points& polyline, double tolerance) {
    double length = 0;
    for (std::size_t i = 1; i < polyline.size(); ++i)
      length += distance(Vec(polyline[i - 1]), Vec(polyline[i]));
    const double rounding = engine_rounding * (bounds_of(polyline).magnitude() + length);
    if (polyline.size() == 2 || length <= tolerance || tolerance < least_roundings * rounding) {
      for (std::size_t i = 1; i < polyline.size(); ++i)
        add_move({place_at(polyline[i - 1]), place_at(polyline[i])});
      return;
    }
    const FitResult arcs = fit(polyline, {.tolerance = tolerance,
                                          .closed = false,
                                          .polyline = true,
                                          .corners = false,
                                          .pins = {0, polyline.size() - 1},
                                          .threads = 1,
                                          .segments = Segments::arcs});
    for (std::size_t k = 0; arcs.path && k < arcs.path->segments().size(); ++k)
      add_segment(*arcs.path, k, 0, 1);
  }

  [[nodiscard]] Place scaled(const Place& place) const {
    return {scale_ * place[0], scale_ * place[1], scale_ * place[2]};
  }

  void add_move(const Move& move) {
    height_ = move.to[2];
    program_.add(
        Move{scaled(move.from), scaled(move.to), move.sweep, scale_ * move.centre, move.plane});
  }

  const FitResult& result_;
  GcodeProgram& program_;
  bool arcs_;
  double scale_;
  double allowance_;
  Shares shares_;
  GcodePrecision precision_;
  /// Of the tool. Level pieces are measured against it, so that slight rises do not add up.
  std::optional<double> height_;
};

/// Plane curves are cut at 0.
double top_of(const FitResult& result) {
  if (result.spline.dimension() != 3) return 0;
  if (!result.path) return curve_bounds(result.spline).high[2];
  double top = -HUGE_VAL;
  for (std::size_t k = 0; k < result.path->segments().size(); ++k) {
    const std::optional<Move> move = move_of(*result.path, k);
    top = std::max(
        top, (move ? bounds_of(*move) : curve_bounds(std::get<Spline>(result.path->segments()[k])))
                 .high[2]);
  }
  return top;
}

std::optional<double> safe_height(const Document& document, const WriteOptions& options) {
  const double scale = file_scale(document.unit);
  double top = -HUGE_VAL;
  double gap = clearance / file_millimetres(document.unit);
  bool in_space = false;
  for (const FitResult& result : document.splines) {
    top = std::max(top, scale * top_of(result));
    // The data may be a whole tolerance above its curve.
    gap = std::max(gap, 2 * scale * result.report.tolerance.value_or(0));
    in_space |= result.spline.dimension() == 3;
  }
  if (options.safe_z && !(*options.safe_z > top)) {
    throw InvalidInput(fmt::format("the safe Z is {}; it must be above the highest cut, at {:.6g}",
                                   *options.safe_z, top));
  }
  if (options.safe_z || !in_space) return options.safe_z;
  return rounded_to(top + gap, decimals_for(default_precision * gap));
}

GcodeProgram::Motion motion_of(const Document& document, const WriteOptions& options) {
  const auto tidy = [](double rate) {
    return rounded_to(rate, decimals_for(default_precision * rate));
  };
  const double factor =
      options.feed_unit ? millimetres_in(*options.feed_unit) / file_millimetres(document.unit) : 1;
  const double feed = factor == 1 ? options.feed : tidy(factor * options.feed);
  return {feed, options.plunge_feed.value_or(tidy(plunge_share * feed)),
          safe_height(document, options)};
}

}  // namespace

bool needs_g5(const FitResult& result, const WriteOptions& options) {
  if (options.arcs || !has_splines(result)) return false;
  // The splines of a path are level.
  if (result.path) return true;
  const double flatness = shares_for_splines.flatness * allowance_for(result, options);
  const auto has_level_piece = [&](const Stroke& stroke) {
    const auto* spline = std::get_if<Spline>(&stroke);
    return spline && std::ranges::any_of(spline->bezier_pieces(), [&](const BezierPiece& piece) {
             return is_level_at(bezier_of(piece), place_at(piece.control_points[0])[2], flatness);
           });
  };
  return std::ranges::any_of(drawable_curves(result, 3, "G-code"), [&](const Spline& curve) {
    return std::ranges::any_of(strokes_of(curve, flatness), has_level_piece);
  });
}

std::string write_gcode(const Document& document, const WriteOptions& options) {
  GcodeProgram program(is_in_inches(document.unit), motion_of(document, options));
  for (const FitResult& result : document.splines)
    ToolPath(result, options, document.unit, program).write();
  return std::move(program).finish();
}

}  // namespace batten
