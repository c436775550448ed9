#include "spline/energy.hpp"

#include <cmath>

namespace batten {
namespace {

/// Gauss-Legendre quadrature on six nodes, which is exact up to degree 11. Each entry has a node in
/// (0, 1) and its weight; the other three nodes are their negatives.
constexpr std::array<std::array<double, 2>, 3> gauss_nodes{
    {{0.2386191860831969, 0.4679139345726910},
     {0.6612093864662645, 0.3607615730481386},
     {0.9324695142031521, 0.1713244923791704}}};

}  // namespace

SpanMatrix product_integrals(const Knots& knots, std::size_t span, std::size_t derivative) {
  SpanMatrix integrals{};
  const double half = knots.width(span) / 2;
  if (half == 0) return integrals;
  for (const auto& [node, weight] : gauss_nodes) {
    for (const double u : {-node, node}) {
      const BasisValues values = knots.basis(span, knots.left(span) + half * (1 + u), derivative);
      for (std::size_t k = 0; k <= knots.degree; ++k) {
        for (std::size_t l = 0; l <= knots.degree; ++l)
          integrals[k][l] += half * weight * values[k] * values[l];
      }
    }
  }
  return integrals;
}

}  // namespace batten
