#include "write/svg_path.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "spline/bezier.hpp"
#include "write/decimals.hpp"
#include "write/geometry.hpp"
#include "write/output.hpp"
#include "write/strokes.hpp"

namespace batten {
namespace {

/// Rounding takes at most this share of the tolerance: more would show as kinks.
constexpr double tolerance_share = 0.02;
/// Where cubics must follow a higher degree, it takes at most this share of what is spare.
constexpr double beside_cubics_share = 0.2;
/// Of the error of rounding, this share is for taking a piece as straight.
constexpr double straight_share = 0.02;

/// An arc is given by its ends, which say less about it the nearer it is to closing.
constexpr double most_sweep = 1.5 * std::numbers::pi;

// How far rounding to steps of 1 can move a curve. A control point moves by 1 / sqrt(2). An arc of
// that sweep follows its ends by up to 1 / cos(sweep / 4) times as much, and its radius adds 1 / 2.
constexpr double bezier_error = 0.71;
constexpr double arc_error = 2.35;

class PathData {
 public:
  PathData(std::string& text, const FitResult& result, const WriteOptions& options,
           const SvgFrame& frame)
      : text_(text), frame_(frame), graph_(result.spline.kind() == Kind::function) {
    const double spare = spare_for(result, options);
    const double error = std::min(result.spline.degree() > 3 ? beside_cubics_share * spare : spare,
                                  tolerance_share * result.report.tolerance.value_or(HUGE_VAL));
    for_cubics_ = allowance_for(result, options) - error;
    // The error of a graph is upright, so it has no lines but exact ones, and keeps all of its x.
    for_lines_ = graph_ ? 0 : straight_share * error;
    step_ = frame.stretch * (error - for_lines_) / (result.path ? arc_error : bezier_error);
    decimals_ = decimals_for(step_);
  }

  void move_to(const Place& place) { add('M', in_plane(place)); }

  void add(const Spline& curve) {
    for (const BezierPiece& piece : curve.bezier_pieces()) {
      const Bezier whole = bezier_of(piece);
      if (is_straight(piece.control_points, for_lines_)) {
        add({whole.front(), whole.back()});
      } else if (whole.size() <= 4) {
        add(whole);
      } else {
        for (const Bezier& cubic : to_cubics(whole, for_cubics_)) add(cubic);
      }
    }
  }

  void add(const Move& move) {
    if (move.is_line()) return add('L', in_plane(move.to));
    if (std::abs(move.sweep) > most_sweep) {
      add(move.part(0, 0.5));
      return add(move.part(0.5, 1));
    }
    const double half_chord = norm(written(in_plane(move.to)) - pen_) / 2;
    const double radius = radius_for(move, half_chord);
    append(text_, "A{0} {0} 0 {1:d} {2:d}", radius, is_large(move), move.sweep > 0);
    add(' ', in_plane(move.to));
  }

 private:
  static bool is_large(const Move& arc) { return std::abs(arc.sweep) > std::numbers::pi; }

  /// A short radius that gives the arc its bulge over the written chord. Near a half circle the
  /// bulge hangs on the last digits of the radius.
  [[nodiscard]] double radius_for(const Move& arc, double half_chord) const {
    const double sweep = std::abs(arc.sweep);
    const double height = half_chord * std::tan(sweep / 4);
    const double exact = half_chord / std::sin(sweep / 2);
    for (int decimals = decimals_; rounded_to(exact, decimals) != exact; ++decimals) {
      for (const double candidate : {arc.radius(), exact}) {
        const double radius = rounded_to(candidate, decimals);
        // A reader lengthens a radius that does not reach.
        const double used = std::max(radius, half_chord);
        const double to_chord = std::sqrt(square(used) - square(half_chord));
        const double drawn =
            is_large(arc) ? used + to_chord : square(half_chord) / (used + to_chord);
        if (radius > 0 && std::abs(drawn - height) <= step_ / 2) return radius;
      }
    }
    return exact;
  }

  void add(const Bezier& curve) {
    for (std::size_t k = 1; k < curve.size(); ++k)
      add(k == 1 ? "LQC"[curve.size() - 2] : ' ', {curve[k][0], curve[k][1]});
  }

  [[nodiscard]] Xy written(Xy point) const {
    const auto [x, y] = frame_.map(point);
    return {graph_ ? x : rounded_to(x, decimals_), rounded_to(y, decimals_)};
  }

  void add(char lead, Xy point) {
    pen_ = written(point);
    text_ += lead;
    append_number(text_, pen_.x);
    text_ += ' ';
    append_number(text_, pen_.y);
  }

  std::string& text_;
  SvgFrame frame_;
  bool graph_;
  double for_cubics_;
  double for_lines_;
  double step_;
  int decimals_;
  Xy pen_{};
};

}  // namespace

void append_svg_path(std::string& text, const FitResult& result, const WriteOptions& options,
                     const SvgFrame& frame) {
  PathData data(text, result, options, frame);
  for (const Spline& curve : drawable_curves(result, 2, "SVG")) {
    data.move_to(place_at(curve.control_points()[0]));
    if (!result.path) data.add(curve);
    for (std::size_t k = 0; result.path && k < result.path->segments().size(); ++k) {
      const std::optional<Move> move = move_of(*result.path, k);
      move ? data.add(*move) : data.add(std::get<Spline>(result.path->segments()[k]));
    }
    if (curve.closed()) text += 'Z';
  }
}

}  // namespace batten
