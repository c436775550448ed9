#pragma once

#include <array>
#include <cstddef>

#include "spline/basis.hpp"

namespace batten {

using SpanMatrix = std::array<BasisValues, max_order>;

/// The exact integrals, over one span, of the products of two of its basis functions, each
/// differentiated `derivative` times.
SpanMatrix product_integrals(const Knots& knots, std::size_t span, std::size_t derivative);

}  // namespace batten
