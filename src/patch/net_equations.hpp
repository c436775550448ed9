#pragma once

#include "patch/net.hpp"

namespace batten::freeform {

/// The normal equations for the control points of a net. They are summed cell by cell, over pairs
/// of basis functions along u and pairs along v, which is a quarter of the work of the whole
/// matrix.
class NetEquations {
 public:
  explicit NetEquations(const Net& net);

  /// Draws the surface at `place` towards `target`, or its derivative `along` an axis if that is
  /// set.
  void add(const Uv& place, const Metric& metric, const Xyz& target, std::size_t along = no_index);
  void add(const Blend& blend, const Metric& metric, const Xyz& target);

  /// Adds `weight` times the bending energy.
  void add_bending(double weight);

  /// The thin-plate energy of the net as it is, with lengths measured in typical spans.
  [[nodiscard]] double bending() const;

  /// The control points that minimise the sum.
  [[nodiscard]] std::vector<Xyz> solve() const;

  /// About how many multiplications `solve` takes.
  [[nodiscard]] static double cost(const Net& net);

 private:
  [[nodiscard]] std::size_t offset(std::size_t u_span, std::size_t v_span) const;
  [[nodiscard]] double plate(std::size_t u_span, std::size_t v_span, std::size_t u_pair,
                             std::size_t v_pair) const;

  const Net& net_;
  std::size_t order_;
  std::size_t pairs_;
  /// For each cell, each pair along u and each pair along v, a Metric.
  std::vector<double> sums_;
  std::vector<Xyz> pulls_;
  /// For each axis, span and pair, the integrals of the products of derivatives 0, 1 and 2.
  std::array<std::vector<std::array<double, 3>>, 2> integrals_;
};

}  // namespace batten::freeform
