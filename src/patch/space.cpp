#include "patch/space.hpp"

#include <algorithm>
#include <numeric>

namespace batten::freeform {

Indices order_by(std::span<const double> keys) {
  Indices order(keys.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
    return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
  });
  return order;
}

double middle_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// Jacobi's method: each pair of axes is turned until the points are uncorrelated along them.
Spread spread_of(std::span<const Xyz> points, std::span<const std::size_t> chosen) {
  constexpr int sweeps = 4;  // Convergence is quadratic.
  Spread spread{{}, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {}};
  const double share = 1 / real(chosen.size());
  for (const std::size_t i : chosen) spread.centre += share * points[i];
  std::array<Xyz, 3> covariance{};
  for (const std::size_t i : chosen) {
    const Xyz offset = points[i] - spread.centre;
    for (std::size_t a = 0; a < 3; ++a) covariance[a] += share * offset[a] * offset;
  }
  const auto between = [&](const Xyz& p, const Xyz& q) {
    return dot(p, {dot(covariance[0], q), dot(covariance[1], q), dot(covariance[2], q)});
  };
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const auto& [a, b] : {std::array<std::size_t, 2>{0, 1}, {0, 2}, {1, 2}}) {
      const Xyz p = spread.axes[a];
      const Xyz q = spread.axes[b];
      // This branch of the angle leaves the wider direction first.
      const double angle = std::atan2(2 * between(p, q), between(p, p) - between(q, q)) / 2;
      spread.axes[a] = std::cos(angle) * p + std::sin(angle) * q;
      spread.axes[b] = std::cos(angle) * q - std::sin(angle) * p;
    }
  }
  for (std::size_t a = 0; a < 3; ++a)
    spread.deviations[a] = std::sqrt(std::max(0.0, between(spread.axes[a], spread.axes[a])));
  return spread;
}

}  // namespace batten::freeform
