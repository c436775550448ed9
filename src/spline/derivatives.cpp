// The splines of derivatives and antiderivatives.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"
#include "spline/parts.hpp"

namespace batten {
namespace {

void check_order(int order) {
  if (order < 0) throw InvalidInput(fmt::format("order is {}; it must be 0 or more", order));
}

/// No spline has degree 0, so each step is a level line between double knots.
Spline as_steps(const std::vector<double>& breaks, const Points& levels) {
  std::vector<double> knots;
  for (const double knot : breaks) knots.insert(knots.end(), 2, knot);
  Points controls(levels.dimension());
  for (std::size_t i = 0; i < 2 * levels.size(); ++i) controls.push_back(levels[i / 2]);
  return {1, std::move(knots), std::move(controls)};
}

/// The first derivative, as an open spline.
Spline differentiated(const Spline& spline) {
  const auto [t, degree] = knots_of(spline);
  const Points& controls = spline.control_points();
  std::vector<double> knots;
  Points slopes(spline.dimension());
  for (std::size_t i = 1; i < controls.size(); ++i) {
    const double width = t[i + degree] - t[i];
    // At a jump the basis function has no support, and goes with one of its knots.
    if (width == 0) continue;
    const Vec rise = Vec(controls[i]) - Vec(controls[i - 1]);
    slopes.push_back((static_cast<double>(degree) / width * rise).span());
    knots.push_back(t[i]);
  }
  const auto tail = t.subspan(controls.size(), degree);
  knots.insert(knots.end(), tail.begin(), tail.end());
  if (degree == 1) return as_steps(knots, slopes);
  return {spline.degree() - 1, std::move(knots), std::move(slopes)};
}

/// The closed spline that repeats `lap`. A jump cannot be the seam, which then moves into a span.
Spline repeated(const Spline& lap) {
  if (ends_meet(lap)) return {lap.degree(), lap.knots(), lap.control_points(), true};
  const Knots old = knots_of(lap);
  const double seam = lap.start() + old.width(old.span_at(lap.start())) / 2;
  const Spline first = part_between(lap, seam, lap.end());
  const Spline last = part_between(lap, lap.start(), seam);
  std::vector<double> knots = first.knots();
  knots.insert(knots.end(), old.degree + 1, lap.end() + (seam - lap.start()));
  Points controls = first.control_points();
  for (std::size_t i = 0; i <= old.degree; ++i) controls.push_back(last.control_points()[i]);
  return {lap.degree(), std::move(knots), std::move(controls), true};
}

/// `spline` is clamped, and so is the result.
Spline integrated(const Spline& spline) {
  const auto [t, degree] = knots_of(spline);
  Vec sum(spline.dimension());
  Points sums(spline.dimension());
  sums.push_back(sum.span());
  for (std::size_t i = 0; i < spline.control_points().size(); ++i) {
    const double area = (t[i + degree + 1] - t[i]) / static_cast<double>(degree + 1);
    sum = sum + area * Vec(spline.control_points()[i]);
    sums.push_back(sum.span());
  }
  std::vector<double> knots{t.front()};
  knots.insert(knots.end(), t.begin(), t.end());
  knots.push_back(t.back());
  return {spline.degree() + 1, std::move(knots), std::move(sums)};
}

}  // namespace

Spline Spline::derivative(int order) const {
  check_order(order);
  if (order == 0) return *this;
  require_plain_axes(*this, "spline for its derivative");
  Spline result = *this;
  for (int k = 0; k < std::min(order, degree() + 1); ++k) result = differentiated(result);
  return closed_ ? repeated(result) : result;
}

Spline Spline::antiderivative(int order) const {
  check_order(order);
  if (order == 0) return *this;
  require_plain_axes(*this, "spline for its antiderivative");
  if (order > max_degree - degree()) {
    throw InvalidInput(
        fmt::format("an antiderivative of order {} takes degree {} past the limit of {}; fit at a "
                    "lower degree, or use integral",
                    order, degree(), max_degree));
  }
  Spline result = clamped();
  for (int k = 0; k < order; ++k) result = integrated(result);
  return result;
}

}  // namespace batten
