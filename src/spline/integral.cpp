// Definite integrals, span by span.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"
#include "spline/quadrature.hpp"

namespace batten {
namespace {

/// On log axes a range is halved until that changes its integral by less than this share of the
/// area under its span, or this many times.
constexpr double integral_precision = 1e-12;
constexpr int max_integral_halvings = 16;

/// The mean of a polynomial over a range is that of its Bézier points there.
Vec polynomial_integral(const Spline& spline, std::size_t span, double from, double to) {
  const Knots knots = knots_of(spline);
  BasisValues arguments;
  arguments.fill(from);
  Vec sum(spline.dimension());
  for (std::size_t k = 0; k <= knots.degree; ++k) {
    sum =
        sum + combine(spline.control_points(), span, knots.degree, knots.blossom(span, arguments));
    arguments[k] = to;
  }
  return (to - from) / static_cast<double>(knots.degree + 1) * sum;
}

/// What is integrated over the parameter u of a span on log axes: y times dx/du.
struct LogIntegrand {
  const Spline& spline;
  std::size_t span;

  double operator()(double u) const {
    const double value = geometry_at(spline, span, u, 0)[1];
    const double y = has_log_y(spline.log_axes()) ? std::exp(value) : value;
    return has_log_x(spline.log_axes()) ? y * std::exp(u) : y;
  }

  [[nodiscard]] double integral(double from, double to) const {
    const double area = gauss_integral(from, to, [&](double u) { return std::abs((*this)(u)); });
    return refined(from, to, gauss_integral(from, to, *this), integral_precision * area, 0);
  }

  [[nodiscard]] double refined(double from, double to, double whole, double slack,
                               int halvings) const {
    const double middle = from + (to - from) / 2;
    const double left = gauss_integral(from, middle, *this);
    const double right = gauss_integral(middle, to, *this);
    if (halvings == max_integral_halvings || !(std::abs(left + right - whole) > slack))
      return left + right;
    return refined(from, middle, left, slack, halvings + 1) +
           refined(middle, to, right, slack, halvings + 1);
  }
};

/// The limits are on the axis of the knots. Past its ends the spline's end pieces go on.
Vec integral_of_spans(const Spline& spline, double from, double to) {
  if (from > to) return -1 * integral_of_spans(spline, to, from);
  const Knots knots = knots_of(spline);
  const std::size_t first = knots.span_at(from);
  const std::size_t last = knots.span_at(to);
  Vec sum(spline.dimension());
  for (std::size_t span = first; span <= last; ++span) {
    const double left = span == first ? from : knots.left(span);
    const double right = span == last ? to : knots.right(span);
    if (left == right) continue;
    if (spline.log_axes() == LogAxes::none) {
      sum = sum + polynomial_integral(spline, span, left, right);
    } else {
      sum[0] += LogIntegrand{spline, span}.integral(left, right);
    }
  }
  return sum;
}

}  // namespace

std::vector<double> Spline::integral() const { return integral(start(), end()); }

std::vector<double> Spline::integral(double from, double to) const {
  const bool log_x = has_log_x(log_axes_);
  if (!std::isfinite(from) || !std::isfinite(to) || (log_x && std::min(from, to) <= 0)) {
    throw InvalidInput(fmt::format("the limits are {} and {}; they must be finite{}", from, to,
                                   log_x ? ", and positive on a log axis" : ""));
  }
  const double first = log_x ? std::log(from) : wrap(*this, from);
  const double last = log_x ? std::log(to) : wrap(*this, to);
  Vec sum = integral_of_spans(*this, first, last);
  const double laps = closed_ ? std::round(((to - last) - (from - first)) / (end() - start())) : 0;
  if (laps != 0) sum = sum + laps * integral_of_spans(*this, start(), end());
  return {sum.span().begin(), sum.span().end()};
}

}  // namespace batten
