// Values past the ends of a spline, and on log axes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>
#include <batten/spline.hpp>

#include "spline/log_axes.hpp"

namespace batten {
namespace {

/// On log axes no derivative is 0 for being of a high order, and each costs all those below it.
constexpr int max_log_derivative = 20;

Points on_log_axes(const Spline& spline, std::span<const double> x, Beyond beyond, int derivative) {
  if (derivative < 0 || derivative > max_log_derivative) {
    throw InvalidInput(fmt::format("derivative is {}; on log axes it must be 0 to {}", derivative,
                                   max_log_derivative));
  }
  std::vector<double> places(x.begin(), x.end());
  for (double& place : places) {
    if (!has_log_x(spline.log_axes())) break;
    if (place <= 0)
      throw InvalidInput(fmt::format("x is {}; on a log axis it must be positive", place));
    place = std::log(place);
  }
  const Spline plain = spline.on_axes(LogAxes::none);
  std::vector<Points> orders;
  for (int order = 0; order <= derivative; ++order)
    orders.push_back(plain.extrapolate(places, beyond, order));
  return derivative_on_log_axes(spline.log_axes(), x, orders);
}

}  // namespace

Points Spline::extrapolate(std::span<const double> parameters, Beyond beyond,
                           int derivative) const {
  if (log_axes_ != LogAxes::none) return on_log_axes(*this, parameters, beyond, derivative);
  Points values = evaluate(parameters, derivative);
  if (closed_ || beyond == Beyond::polynomial) return values;
  const std::array ends{start(), end()};
  const Points places = evaluate(ends);
  const Points slopes = evaluate(ends, 1);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!(parameters[i] < start() || parameters[i] > end())) continue;
    const std::size_t side = parameters[i] < start() ? 0 : 1;
    for (std::size_t a = 0; a < dimension(); ++a) {
      const double slope = beyond == Beyond::linear ? slopes[side][a] : 0;
      const double rise = slope == 0 ? 0 : slope * (parameters[i] - ends[side]);
      values[i][a] = derivative == 1 ? slope : 0;
      if (derivative == 0) values[i][a] = places[side][a] + rise;
    }
  }
  return values;
}

}  // namespace batten
