#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"

namespace batten {
namespace {

/// A seam may be open by this share of the largest coordinate: far above rounding, even that of
/// knots with a large offset, and far below a real gap.
constexpr double seam_slack = 1e-6;

void check_knots(const Knots& knots) {
  for (std::size_t i = 0; i < knots.values.size(); ++i) {
    const double knot = knots.values[i];
    if (!std::isfinite(knot)) throw InvalidInput(fmt::format("knot {} is {}", i + 1, knot));
    if (i > 0 && knot < knots.values[i - 1]) {
      throw InvalidInput(fmt::format("knot {} is less than the one before it", i + 1));
    }
    if (i > knots.degree && knot == knots.values[i - knots.degree - 1]) {
      throw InvalidInput(
          fmt::format("the knot {} repeats more than {} times", knot, knots.degree + 1));
    }
  }
  if (knots.start() == knots.end()) throw InvalidInput("the knots leave no range of parameters");
}

void check_controls(const Points& controls) {
  if (controls.dimension() > max_dimension) {
    throw InvalidInput(fmt::format("the control points have {} coordinates; the limit is {}",
                                   controls.dimension(), max_dimension));
  }
  for (std::size_t i = 0; i < controls.size(); ++i) {
    if (!std::ranges::all_of(controls[i], [](double x) { return std::isfinite(x); })) {
      throw InvalidInput(fmt::format("control point {} is not finite", i + 1));
    }
  }
}

}  // namespace

bool ends_meet(const Spline& spline) {
  double magnitude = 0;
  for (const double x : spline.control_points().values()) {
    magnitude = std::max(magnitude, std::abs(x));
  }
  const std::vector<double> first = spline(spline.start());
  const std::vector<double> last = spline(spline.end());
  for (std::size_t a = 0; a < first.size(); ++a) {
    if (std::abs(first[a] - last[a]) > seam_slack * magnitude) return false;
  }
  return true;
}

Spline::Spline(int degree, std::vector<double> knots, Points control_points, bool closed)
    : degree_(static_cast<std::size_t>(degree)),
      knots_(std::move(knots)),
      control_points_(std::move(control_points)),
      closed_(closed) {
  if (degree < 1 || degree > max_degree) {
    throw InvalidInput(fmt::format("degree is {}; it must be 1 to {}", degree, max_degree));
  }
  const std::size_t count = control_points_.size();
  if (count <= degree_) {
    throw InvalidInput(fmt::format("degree {} needs at least {} control points, not {}", degree,
                                   degree + 1, count));
  }
  if (knots_.size() != count + degree_ + 1) {
    throw InvalidInput(fmt::format("{} control points of degree {} need {} knots, not {}", count,
                                   degree, count + degree_ + 1, knots_.size()));
  }
  check_knots(knots_of(*this));
  check_controls(control_points_);
  if (closed_ && !ends_meet(*this))
    throw InvalidInput("the spline is marked closed, but does not end where it starts");
}

}  // namespace batten
