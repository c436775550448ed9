#include "surface/sampling.hpp"

#include <cassert>

#include "spline/energy.hpp"

namespace batten {
namespace {

/// Entry [a][k] is the coefficient of x^a in basis function k, for x from -1/2 to 1/2 over the
/// span. About its middle the terms cancel least.
SpanMatrix centred_powers(const Knots& knots, std::size_t span) {
  assert(knots.width(span) > 0);
  std::array<double, 2 * max_order> local{};
  const std::size_t count = 2 * knots.degree + 2;
  for (std::size_t k = 0; k < count; ++k)
    local[k] = (knots.values[span + k] - knots.left(span)) / knots.width(span);
  const Knots scaled{std::span(local).first(count), knots.degree};
  SpanMatrix powers{};
  double factorial = 1;
  for (std::size_t a = 0; a <= knots.degree; factorial *= static_cast<double>(++a)) {
    powers[a] = scaled.basis(0, 0.5, a);
    for (double& coefficient : powers[a]) coefficient /= factorial;
  }
  return powers;
}

}  // namespace

Sampling::Sampling(const Knots& knots, std::span<const double> places)
    : order(knots.degree + 1), spans(places.size()), values(places.size() * order) {
  std::vector<SpanMatrix> powers(knots.spans());
  for (std::size_t span = 0; span < powers.size(); ++span)
    powers[span] = centred_powers(knots, span);
  with_order(order, [&](auto count) {
    for (std::size_t i = 0; i < places.size(); ++i) {
      // Scattered places come in no order, so this bisection has no branch to guess.
      std::size_t span = 0;
      for (std::size_t left = powers.size(); left > 1; left -= left / 2)
        span += knots.left(span + left / 2) <= places[i] ? left / 2 : 0;
      spans[i] = static_cast<std::uint32_t>(span);
      const double x = (places[i] - knots.left(span)) / knots.width(span) - 0.5;
      BasisValues basis = powers[span][count - 1];
      for (std::size_t a = count - 1; a-- > 0;) {
        for (std::size_t k = 0; k < count; ++k) basis[k] = basis[k] * x + powers[span][a][k];
      }
      for (std::size_t k = 0; k < count; ++k) values[i * count + k] = basis[k];
    }
  });
}

}  // namespace batten
