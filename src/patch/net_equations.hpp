#pragma once

#include "patch/net.hpp"

namespace batten::freeform {

/// A symmetric 3 x 3 matrix, which says how much an offset in each direction costs.
struct Metric {
  /// xx, yx, yy, zx, zy and zz.
  std::array<double, 6> entries{};

  static Metric even(double cost) { return {{cost, 0, cost, 0, 0, cost}}; }

  /// Adds a cost for the square of the offset along `d`.
  void add(double cost, const Xyz& d) {
    const Xyz c = cost * d;
    const std::array more{c.x * d.x, c.y * d.x, c.y * d.y, c.z * d.x, c.z * d.y, c.z * d.z};
    for (std::size_t k = 0; k < more.size(); ++k) entries[k] += more[k];
  }

  [[nodiscard]] Xyz times(const Xyz& p) const {
    const auto& [xx, yx, yy, zx, zy, zz] = entries;
    return {dot({xx, yx, zx}, p), dot({yx, yy, zy}, p), dot({zx, zy, zz}, p)};
  }
};

/// The normal equations for the control points of a net. They are summed cell by cell, over pairs
/// of basis functions along u and pairs along v, which is a quarter of the work of the whole
/// matrix.
class NetEquations {
 public:
  explicit NetEquations(const Net& net);

  /// Draws the surface at `place` towards `target`, or its derivative `along` an axis if that is
  /// set.
  void add(const Uv& place, const Metric& metric, const Xyz& target, std::size_t along = no_index);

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
