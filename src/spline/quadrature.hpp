#pragma once

#include <array>
#include <cstddef>

namespace batten {

/// The integral of `function` by the five-point rule of Gauss and Legendre.
template <class Function>
double gauss_integral(double from, double to, const Function& function) {
  constexpr std::array nodes{-0.906179845938664, -0.5384693101056831, 0.0, 0.5384693101056831,
                             0.906179845938664};
  constexpr std::array weights{0.23692688505618908, 0.47862867049936647, 0.5688888888888889,
                               0.47862867049936647, 0.23692688505618908};
  const double half = (to - from) / 2;
  double sum = 0;
  for (std::size_t k = 0; k < nodes.size(); ++k)
    sum += weights[k] * function(from + half * (1 + nodes[k]));
  return sum * half;
}

}  // namespace batten
