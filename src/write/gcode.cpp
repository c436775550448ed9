// A tool path with no spindle, tool or offset commands. Level pieces become G5 cubics or G2 and G3
// arcs, and the others become lines.
#include <algorithm>
#include <cmath>

#include "spline/biarc.hpp"
#include "write/geometry.hpp"
#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// The share of the allowance for each of rounding the numbers and taking a piece as level.
constexpr double small_share = 0.05;
constexpr int least_decimals = 4;

class GcodeWriter {
 public:
  GcodeWriter(Unit unit, const WriteOptions& options)
      : options_(options),
        inches_(unit == Unit::inch || unit == Unit::foot),
        scale_(millimetres_in(unit) / (inches_ ? millimetres_in(Unit::inch) : 1)) {
    append(text, "{}\nG90\nG17\nF{}\n", inches_ ? "G20" : "G21", number(options.feed));
  }

  /// Between paths in space the tool travels at the height `top`.
  void add(const Spline& curve, std::string_view name, double allowance, double top) {
    allowance_ = allowance;
    const double unit_of_rounding = small_share * allowance * scale_ / 2;
    decimals_ =
        std::max(least_decimals, static_cast<int>(std::ceil(-std::log10(unit_of_rounding))));
    const Vec start(curve.control_points()[0]);
    append(text, "(path {})\n", plain_name(name));
    if (start.size() == 3) append(text, "G0 Z{}\n", number(scale_ * top));
    append(text, "G0{}\n", words("XY", start));
    height_ = top;
    if (start.size() == 3 && start[2] != top) line_to(start);
    for (const BezierPiece& piece : curve.bezier_pieces()) add_piece(bezier_of(piece));
  }

  std::string text;

 private:
  /// Controllers know no exponents.
  [[nodiscard]] std::string number(double value) const {
    std::string digits = fmt::format("{:.{}f}", value, decimals_);
    digits.erase(std::max(digits.find_last_not_of('0'), digits.find('.') + 1) + 1);
    return digits == "-0.0" ? "0.0" : digits;
  }

  [[nodiscard]] std::string words(std::string_view letters, const Vec& values) const {
    std::string line;
    for (std::size_t a = 0; a < std::min(letters.size(), values.size()); ++a) {
      append(line, " {}{}", letters[a], number(scale_ * values[a]));
    }
    return line;
  }

  void line_to(const Vec& point) {
    append(text, "G1{}\n", words("XYZ", point));
    if (point.size() == 3) height_ = point[2];
  }

  void add_piece(Bezier piece) {
    const double allowance = (1 - 3 * small_share) * allowance_;
    const bool level = piece[0].size() == 2 || std::ranges::all_of(piece, [&](const Vec& point) {
                         return std::abs(point[2] - piece[0][2]) <= small_share * allowance_ / 2;
                       });
    if (!level || chord_deviation(piece) <= small_share * allowance_) {
      for (const FlatPoint& flat : flatten(piece, allowance)) line_to(flat.point);
      return;
    }
    const Vec end = piece.back();
    for (Vec& point : piece) point = Vec(point.span().first(2));
    if (options_.arcs) {
      add_strokes(piece, allowance);
    } else {
      for (const Bezier& cubic : to_cubics(piece, allowance)) {
        append(text, "G5{}{}{}\n", words("IJ", cubic[1] - cubic[0]),
               words("PQ", cubic[2] - cubic[3]), words("XY", cubic[3]));
      }
    }
    // G5 takes no Z, and slight rises must not add up.
    if (end.size() == 3 && std::abs(end[2] - height_) > small_share * allowance_ / 2) line_to(end);
  }

  void add_strokes(const Bezier& piece, double allowance) {
    Vec from = piece.front();
    for (const Stroke& stroke : to_strokes(piece, allowance)) {
      // An arc whose ends print alike would be a full circle.
      if (stroke.centre && words("XY", from) != words("XY", stroke.end)) {
        append(text, "G{}{}{}\n", stroke.clockwise ? 2 : 3, words("XY", stroke.end),
               words("IJ", *stroke.centre - from));
      } else {
        line_to(stroke.end);
      }
      from = stroke.end;
    }
  }

  const WriteOptions& options_;
  bool inches_;
  /// From the document's unit to the file's.
  double scale_;
  double allowance_ = 0;
  int decimals_ = least_decimals;
  /// The last Z that was written.
  double height_ = 0;
};

}  // namespace

std::string write_gcode(const Document& document, const WriteOptions& options) {
  double top = -HUGE_VAL;
  for (const FitResult& result : document.splines) {
    if (result.spline.dimension() == 3) top = std::max(top, curve_bounds(result.spline).high[2]);
  }
  GcodeWriter writer(document.unit, options);
  for (const FitResult& result : document.splines) {
    for (const Spline& curve : drawable_curves(result, 3, "G-code")) {
      writer.add(curve, result.name, allowance_for(result, options), top);
    }
  }
  return writer.text + "M2\n";
}

}  // namespace batten
