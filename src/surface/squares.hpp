// Least-squares surfaces with free knot lines.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <batten/methods.hpp>

#include "support/meter.hpp"
#include "surface/net.hpp"

namespace batten {

struct SquaresNet {
  Net net;
  /// The weighted squared error of each point, and their sum.
  std::vector<double> squares{};
  double total = HUGE_VAL;
};

/// On the knots that `net` has. See `solve_squares` for `near`.
SquaresNet least_squares(const Field& field, Net net, const Net* near = nullptr);

/// With so many control points in each direction.
SquaresNet net_of_size(const Field& field, std::size_t degree, std::array<std::size_t, 2> controls,
                       Effort effort, Meter& meter);

/// A small one whose squared error is at most `limit`. Throws GaveUp if it finds none.
SquaresNet net_within_error(const Field& field, std::size_t degree, double limit, Meter& meter,
                            unsigned threads = 1);

/// The one that Schwarz's information criterion prefers. The search ends early at a squared error
/// of `negligible`, or at `most_controls`.
SquaresNet net_by_criterion(const Field& field, std::size_t degree, double negligible,
                            std::size_t most_controls, Meter& meter, unsigned threads);

}  // namespace batten
