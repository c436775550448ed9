#include "points/stencil.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace batten {
namespace {

constexpr std::size_t max_nodes = 6;
/// Beyond its last node a curve is followed for at most this many of its last steps.
constexpr double farthest_steps = 4;

using NodeValues = std::array<double, max_nodes>;

struct Stencil {
  std::size_t count;
  std::array<std::size_t, max_nodes> sites;
  NodeValues parameters;
  /// One over the range of the parameters. Steps are taken as shares of it, so no product
  /// overflows.
  double scale = 0;
  /// One over the `product` of each node at its own parameter.
  NodeValues factors{};

  /// Of the steps to `t` from all the nodes but `k`.
  [[nodiscard]] double product(std::size_t k, double t) const {
    double value = 1;
    for (std::size_t j = 0; j < count; ++j) value *= j == k ? 1 : (t - parameters[j]) * scale;
    return value;
  }

  /// Lagrange's polynomials.
  [[nodiscard]] NodeValues weights(double t) const {
    NodeValues values;
    for (std::size_t k = 0; k < count; ++k) values[k] = factors[k] * product(k, t);
    return values;
  }

  [[nodiscard]] Vec at(const Corridor& corridor, const NodeValues& shares) const {
    return {corridor.dimension(), [&](std::size_t a) {
              const double* x = corridor.sites[a];
              double sum = 0;
              for (std::size_t k = 1; k < count; ++k)
                sum += shares[k] * (x[sites[k]] - x[sites[0]]);
              return x[sites[0]] + sum;
            }};
  }
  [[nodiscard]] Vec at(const Corridor& corridor, double t) const {
    return at(corridor, weights(t));
  }
};

/// The parameter of the point of the stencil's curve that is nearest to `site`, between the nodes
/// on either side of it.
double foot_of(const Corridor& corridor, const Stencil& stencil, std::size_t site) {
  const auto& sites = stencil.sites;
  const NodeValues& t = stencil.parameters;
  std::size_t k = 1;
  while (k + 1 < stencil.count && sites[k] < site) ++k;
  const double step = t[k] - t[k - 1];
  double low = t[k - 1];
  double high = t[k];
  if (site < sites[0]) high = std::exchange(low, low - farthest_steps * step);
  if (site > sites[k]) low = std::exchange(high, high + farthest_steps * step);
  double foot = std::clamp((t[k - 1] + t[k]) / 2, low, high);
  for (int iteration = 0; iteration < 3; ++iteration) {
    const Vec here = stencil.at(corridor, foot);
    const Vec velocity = (1e3 / step) * (stencil.at(corridor, foot + 1e-3 * step) - here);
    foot = std::clamp(
        foot + dot(corridor.site(site) - here, velocity) / (dot(velocity, velocity) + 1e-30), low,
        high);
  }
  return foot;
}

Stencil stencil_through(const Corridor& corridor, std::span<const std::size_t> neighbours) {
  Stencil stencil{neighbours.size(), {}, {}};
  for (std::size_t k = 0; k < stencil.count; ++k) {
    const std::size_t node = stencil.sites[k] = neighbours[k];
    if (!corridor.sliding()) {
      stencil.parameters[k] = corridor.given_parameters[node];
    } else if (k > 0) {
      const double chord = corridor.distance_between(node, stencil.sites[k - 1]);
      stencil.parameters[k] = stencil.parameters[k - 1] + std::max(chord, corridor.margin);
    }
  }
  stencil.scale = 1 / (stencil.parameters[stencil.count - 1] - stencil.parameters[0]);
  for (std::size_t k = 0; k < stencil.count; ++k)
    stencil.factors[k] = 1 / stencil.product(k, stencil.parameters[k]);
  return stencil;
}

double parameter_of(const Corridor& corridor, const Stencil& stencil, std::size_t site) {
  return corridor.sliding() ? foot_of(corridor, stencil, site) : corridor.given_parameters[site];
}

}  // namespace

Vec offset_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours) {
  const Stencil stencil = stencil_through(corridor, neighbours);
  return corridor.site(site) - stencil.at(corridor, parameter_of(corridor, stencil, site));
}

Miss miss_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours) {
  const Stencil stencil = stencil_through(corridor, neighbours);
  const NodeValues weights = stencil.weights(parameter_of(corridor, stencil, site));
  double gain = 1 / corridor.weights[site];
  for (std::size_t k = 0; k < stencil.count; ++k)
    gain += square(weights[k]) / corridor.weights[stencil.sites[k]];
  return {square(distance(corridor.site(site), stencil.at(corridor, weights))), gain};
}

}  // namespace batten
