#include "spline/basis.hpp"

#include <algorithm>

namespace batten {

std::size_t Knots::span_at(double t) const {
  const auto inner = values.subspan(degree + 1, spans() - 1);
  const auto after = t < end() ? std::ranges::upper_bound(inner, std::max(t, start()))
                               : std::ranges::lower_bound(inner, end());
  return static_cast<std::size_t>(after - inner.begin());
}

double Knots::greville(std::size_t control) const {
  const double first = values[control + 1];
  double sum = 0;
  for (std::size_t k = 2; k <= degree; ++k) sum += values[control + k] - first;
  return first + sum / static_cast<double>(degree);
}

namespace {

/// The recurrence of Cox and de Boor. At each level a basis function hands shares of itself to the
/// two of the next degree; `shares(level, low, high)` gives them from the ends of its support.
template <class Shares>
BasisValues raise_degree(const Knots& knots, std::size_t span, const Shares& shares) {
  BasisValues values{1};
  // Unrolled, the values stay in registers, and the divisions overlap.
#pragma GCC unroll 5
  for (std::size_t level = 1; level < values.size(); ++level) {
    if (level > knots.degree) break;
    double carried = 0;
#pragma GCC unroll 5
    for (std::size_t k = 0; k < level; ++k) {
      const std::size_t high = span + knots.degree + 1 + k;
      const auto [down, up] = shares(level, knots.values[high - level], knots.values[high]);
      const double value = values[k];
      values[k] = carried + down * value;
      carried = up * value;
    }
    values[level] = carried;
  }
  return values;
}

/// Dividing, rather than using a reciprocal, makes the shares exactly 0 and 1 at a knot.
std::array<double, 2> shares_at(double t, double low, double high) {
  const double up = (t - low) / (high - low);
  return {1 - up, up};
}

}  // namespace

BasisValues Knots::basis(std::size_t span, double t, std::size_t derivative) const {
  if (derivative > degree) return {};
  return raise_degree(*this, span, [&](std::size_t level, double low, double high) {
    if (level + derivative <= degree) return shares_at(t, low, high);
    const double slope = static_cast<double>(level) / (high - low);
    return std::array{-slope, slope};
  });
}

BasisValues Knots::blossom(std::size_t span, std::span<const double> arguments) const {
  return raise_degree(*this, span, [&](std::size_t level, double low, double high) {
    return shares_at(arguments[level - 1], low, high);
  });
}

}  // namespace batten
