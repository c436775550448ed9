// Splines along one direction whose values are whole rows. A grid is fitted and evaluated with
// these, one direction at a time. A table is a list of rows of one `width`.
#pragma once

#include <span>
#include <vector>

#include "solve/draft.hpp"
#include "surface/sampling.hpp"

namespace batten {

std::vector<double> transposed_table(std::span<const double> table, std::size_t width);

/// Writes a row for each place of the `sampling`: the spline with those `controls`, less `minus`.
void evaluate_rows(const Sampling& sampling, std::span<const double> controls, std::size_t width,
                   std::span<const double> minus, std::span<double> rows);

/// Least squares for the control points in `free`.
class RowFit {
 public:
  /// Bending is charged for weakly, if `spacing` gives the usual distance between the places.
  RowFit(const Knots& knots, const Sampling& sampling, Range free, double spacing = 0);

  /// False if the equations could not be factored.
  [[nodiscard]] bool determined() const { return determined_; }

  /// From a row for each place, a row for each free control point.
  [[nodiscard]] std::vector<double> solve(std::span<const double> rows, std::size_t width) const;

 private:
  [[nodiscard]] bool factor();

  const Sampling& sampling_;
  Range free_;
  /// Entry [i][k] is k places left of the diagonal in row i: of the equations, and then of L in
  /// L D L', with the reciprocals of D on its diagonal.
  std::vector<BasisValues> band_;
  bool determined_;
};

}  // namespace batten
