// Values and derivatives at many parameters.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/basis.hpp"
#include "spline/geometry.hpp"

namespace batten {
namespace {

/// With this many parameters for each span, it pays to turn every span into a polynomial first.
constexpr std::size_t parameters_per_span = 8;
constexpr std::size_t least_parameters = 64;
constexpr std::size_t buckets_per_span = 4;

/// Finds spans in constant time, through a table of equal buckets.
class SpanFinder {
 public:
  explicit SpanFinder(const Knots& knots)
      : knots_(knots),
        first_(buckets_per_span * knots.spans() + 2),
        scale_(static_cast<double>(buckets_per_span * knots.spans()) /
               (knots.end() - knots.start())) {
    for (std::size_t span = 0; span < knots.spans(); ++span)
      first_[bucket(knots.left(span)) + 1] = span;
    for (std::size_t k = 1; k < first_.size(); ++k) first_[k] = std::max(first_[k], first_[k - 1]);
  }

  /// `t` is at least the start and less than the end.
  [[nodiscard]] std::size_t operator()(double t) const {
    const std::size_t k = bucket(t);
    const std::size_t span = first_[k];
    if (first_[k + 1] > span + 1) return knots_.span_at(t);
    return span + (t >= knots_.right(span) ? 1 : 0);
  }

 private:
  [[nodiscard]] std::size_t bucket(double t) const {
    return static_cast<std::size_t>(static_cast<std::ptrdiff_t>((t - knots_.start()) * scale_));
  }

  Knots knots_;
  /// The last span that starts before each bucket.
  std::vector<std::size_t> first_;
  double scale_;
};

/// For each span: its middle, one over its width, and Taylor's coefficients in that unit, highest
/// first, with the coordinates of each together.
std::vector<double> taylor_table(const Spline& spline, std::size_t derivative) {
  const Knots knots = knots_of(spline);
  const Points& controls = spline.control_points();
  std::vector<double> table;
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const double width = knots.width(span);
    const double middle = knots.left(span) + width / 2;
    table.insert(table.end(), {middle, 1 / width});
    for (std::size_t power = knots.degree - derivative + 1; power-- > 0;) {
      double factor = 1;
      for (std::size_t k = 1; k <= power; ++k) factor *= width / static_cast<double>(k);
      const BasisValues weights = knots.basis(span, middle, derivative + power);
      for (std::size_t a = 0; a < controls.dimension(); ++a) {
        // Differences keep large coordinates out of the rounding.
        double sum = 0;
        for (std::size_t k = 1; k <= knots.degree; ++k)
          sum += weights[k] * (controls[span + k][a] - controls[span][a]);
        table.push_back(factor * sum + (derivative + power == 0 ? controls[span][a] : 0));
      }
    }
  }
  return table;
}

/// `value` starts at zero. `span` is a guess, and is left at the span that was used.
void evaluate_directly(const Spline& spline, double t, std::size_t derivative, std::size_t& span,
                       std::span<double> value) {
  const Knots knots = knots_of(spline);
  t = wrap(spline, t);
  span = knots.span_near(t, span);
  const BasisValues weights = knots.basis(span, t, derivative);
  for (std::size_t k = 0; k <= knots.degree; ++k) {
    for (std::size_t a = 0; a < value.size(); ++a)
      value[a] += weights[k] * spline.control_points()[span + k][a];
  }
}

/// A `Terms` or `Dimension` of 0 leaves that to run time.
template <std::size_t Terms, std::size_t Dimension>
void evaluate_by_table(const Spline& spline, std::span<const double> parameters,
                       std::size_t derivative, Points& values) {
  const Knots knots = knots_of(spline);
  const std::size_t terms = Terms > 0 ? Terms : knots.degree - derivative + 1;
  const std::size_t dimension = Dimension > 0 ? Dimension : spline.dimension();
  const std::vector<double> table = taylor_table(spline, derivative);
  const SpanFinder find_span(knots);
  const double start = knots.start();
  const double end = knots.end();
  double* value = values[0].data();
  for (const double given : parameters) {
    if (const double t = given > start && given < end ? given : wrap(spline, given);
        t > start && t < end) {
      const double* row = &table[find_span(t) * (2 + terms * dimension)];
      const double u = (t - row[0]) * row[1];
      for (std::size_t a = 0; a < dimension; ++a) {
        double sum = row[2 + a];
        for (std::size_t k = 1; k < terms; ++k) sum = sum * u + row[2 + k * dimension + a];
        value[a] = sum;
      }
    } else {
      // That keeps the ends of a clamped spline exactly on its end control points.
      std::size_t span = 0;
      evaluate_directly(spline, t, derivative, span, {value, dimension});
    }
    value += dimension;
  }
}

}  // namespace

std::vector<double> Spline::operator()(double t, int derivative) const {
  return evaluate({&t, 1}, derivative).values();
}

Points Spline::evaluate(std::span<const double> parameters, int derivative) const {
  if (log_axes_ != LogAxes::none) return extrapolate(parameters, Beyond::polynomial, derivative);
  if (derivative < 0)
    throw InvalidInput(fmt::format("derivative is {}; it must be 0 or more", derivative));
  const auto order = static_cast<std::size_t>(derivative);
  Points values(dimension(), std::vector<double>(parameters.size() * dimension()));
  if (order > degree_ ||
      parameters.size() < least_parameters + parameters_per_span * control_points_.size()) {
    std::size_t span = 0;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      evaluate_directly(*this, parameters[i], order, span, values[i]);
  } else if (degree_ - order == 3 && dimension() <= 3) {
    constexpr std::array cubic{evaluate_by_table<4, 1>, evaluate_by_table<4, 2>,
                               evaluate_by_table<4, 3>};
    cubic[dimension() - 1](*this, parameters, order, values);
  } else {
    evaluate_by_table<0, 0>(*this, parameters, order, values);
  }
  return values;
}

}  // namespace batten
