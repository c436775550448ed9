#include "write/cad.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "write/output.hpp"

namespace batten {
namespace {

/// Readers merge knots that are closer than about 1e-4.
constexpr double least_knot_gap = 1e-2;

void check_clamped_and_whole(const Knots& knots) {
  const std::span<const double> values = knots.values;
  bool fits = values.front() == knots.start() && values.back() == knots.end();
  for (std::size_t i = 1; i < knots.controls(); ++i) fits &= values[i] < values[i + knots.degree];
  if (!fits) throw Infeasible("CAD formats hold only surfaces with clamped knots and no jump");
}

}  // namespace

const CadUnit& cad_unit(Unit unit) { return *std::ranges::find(cad_units, unit, &CadUnit::unit); }

std::vector<double> cad_knots(std::vector<double> knots) {
  double gap = HUGE_VAL;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (knots[i] > knots[i - 1]) gap = std::min(gap, knots[i] - knots[i - 1]);
  }
  // A power of two scales without rounding.
  const int exponent = gap < least_knot_gap ? std::ilogb(least_knot_gap) - std::ilogb(gap) + 1 : 0;
  const double start = knots.front();
  for (double& knot : knots) knot = std::ldexp(knot - start, exponent);
  return knots;
}

CadCurve cad_curve(const Spline& spline) {
  CadCurve curve{spline.degree(), cad_knots(spline.knots()), {}, false, true};
  for (std::size_t i = 0; i < spline.control_points().size(); ++i) {
    curve.points.push_back(place_at(spline.control_points()[i]));
    curve.level &= curve.points[i][2] == curve.points[0][2];
  }
  curve.closed = curve.points.front() == curve.points.back();
  return curve;
}

std::vector<CadSurface> cad_surfaces(const Document& document) {
  std::vector<CadSurface> surfaces;
  for (const auto& [surface, report, name] : document.surfaces) {
    const Knots x = knots_of(surface, 0);
    const Knots y = knots_of(surface, 1);
    check_clamped_and_whole(x);
    check_clamped_and_whole(y);
    std::vector<Point3> points;
    // Control points above the Greville abscissae make x and y linear in the parameters.
    for (std::size_t k = 0; k < surface.heights().size(); ++k) {
      points.push_back(
          {x.greville(k / y.controls()), y.greville(k % y.controls()), surface.heights()[k]});
    }
    surfaces.push_back({name,
                        surface.degree(),
                        {cad_knots(surface.knots()[0]), cad_knots(surface.knots()[1])},
                        surface.controls(),
                        std::move(points)});
  }
  return surfaces;
}

std::array<bool, 2> closed_directions(const CadSurface& surface) {
  const auto [nu, nv] = surface.controls;
  const std::vector<Point3>& points = surface.points;
  std::array closed{true, true};
  for (std::size_t j = 0; j < nv; ++j) closed[0] &= points[j] == points[(nu - 1) * nv + j];
  for (std::size_t i = 0; i < nu; ++i) closed[1] &= points[i * nv] == points[i * nv + nv - 1];
  return closed;
}

std::string real_text(double value) {
  std::string text;
  append_number(text, value);
  const std::size_t exponent = text.find('e');
  if (exponent != std::string::npos) text[exponent] = 'E';
  if (text.find('.') == std::string::npos) text.insert(std::min(exponent, text.size()), ".0");
  return text;
}

}  // namespace batten
