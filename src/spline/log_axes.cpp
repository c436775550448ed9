#include "spline/log_axes.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <limits>
#include <vector>

#include <batten/error.hpp>

namespace batten {
namespace {

/// The number of the fewest digits whose logarithm is `knot`: most likely the x of the user's row.
double plainest_exp(double knot) {
  const double x = std::exp(knot);
  for (int digits = 0; digits < std::numeric_limits<double>::max_digits10; ++digits) {
    // With a whole mantissa there is no decimal mark for a locale to differ on.
    std::string text = fmt::format("{:.{}e}", x, digits);
    std::erase(text, '.');
    const std::size_t mark = text.find('e');
    if (mark == std::string::npos) break;
    text = fmt::format("{}e{}", text.substr(0, mark), std::stoi(text.substr(mark + 1)) - digits);
    if (const double plain = std::strtod(text.c_str(), nullptr); std::log(plain) == knot)
      return plain;
  }
  return x;
}

}  // namespace

Spline Spline::on_axes(LogAxes axes) const {
  if (axes != LogAxes::none && kind() != Kind::function)
    throw InvalidInput("log axes are for functions, not curves");
  if (has_log_x(axes) && closed_)
    throw InvalidInput("a periodic function cannot have a logarithmic x");
  Spline other = *this;
  other.log_axes_ = axes;
  other.log_range_.reset();
  if (!has_log_x(axes)) return other;
  other.log_range_ = {plainest_exp(other.start()), plainest_exp(other.end())};
  if (!(other.start() > 0 && other.start() < other.end() && std::isfinite(other.end())))
    throw InvalidInput("the knots are not the logarithms of a range of numbers");
  return other;
}

std::vector<double> exponentials(std::vector<double> logarithms) {
  for (double& value : logarithms) value = std::exp(value);
  return logarithms;
}

Points derivative_on_log_axes(LogAxes axes, std::span<const double> x,
                              std::span<const Points> plain) {
  const std::size_t order = plain.size() - 1;
  // In u = ln x, the n-th derivative is D (D - 1) ... (D - n + 1) over x^n.
  std::vector<double> factors(order + 1);
  factors[has_log_x(axes) ? 0 : order] = 1;
  for (std::size_t n = 0; has_log_x(axes) && n < order; ++n) {
    for (std::size_t k = n + 2; k-- > 0;)
      factors[k] = (k > 0 ? factors[k - 1] : 0) - static_cast<double>(n) * factors[k];
  }
  std::vector<double> values(x.size());
  std::vector<double> y(order + 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t n = 0; n <= order; ++n) {
      y[n] = plain[n][i][0];
      if (!has_log_y(axes)) continue;
      // For y = exp g, Leibniz's rule on y' = g' y.
      y[n] = n == 0 ? std::exp(y[0]) : 0;
      double binomial = 1;
      for (std::size_t k = 0; k < n; ++k) {
        y[n] += binomial * plain[k + 1][i][0] * y[n - 1 - k];
        binomial *= static_cast<double>(n - 1 - k) / static_cast<double>(k + 1);
      }
    }
    for (std::size_t n = order > 0 ? 1 : 0; n <= order; ++n) values[i] += factors[n] * y[n];
    for (std::size_t n = 0; has_log_x(axes) && n < order; ++n) values[i] /= x[i];
  }
  return Points(1, std::move(values));
}

void require_plain_axes(const Spline& spline, std::string_view what) {
  if (spline.log_axes() == LogAxes::none) return;
  throw InvalidInput(
      fmt::format("a function on log axes is no polynomial in x, and has no {}", what));
}

}  // namespace batten
