#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "surface/field.hpp"
#include "surface/net.hpp"

namespace batten {

/// Some neighbouring lines of control points along x, and all the points that they reach.
struct Strip {
  Range lines;
  Range points;

  static Strip of(const Field& field, const Net& net, Range lines) {
    const std::vector<double>& knots = net.knot_values[0];
    return {lines, field.between(knots[lines.first], knots[lines.last + net.degree])};
  }
  static Strip whole(const Field& field, const Net& net) {
    return {{0, net.controls(0)}, {0, field.size()}};
  }
};

/// Least squares on one strip, for fixed knots. The equations are factored once, and then each
/// solve costs about as much as an evaluation. Lists of values have one for each point of the
/// strip.
class Projector {
 public:
  Projector() = default;
  Projector(const Projector&) = delete;
  Projector& operator=(const Projector&) = delete;
  virtual ~Projector() = default;

  /// Writes the surface less the data.
  virtual void find_errors(const Net& net, std::span<double> errors) = 0;

  /// Moves the surface by about `changes`. What the points leave open bends as little as it can:
  /// the whole surface if `fresh`, and otherwise this move.
  virtual void move(std::span<const double> changes, bool fresh, Net& net) = 0;
};

/// Solves a grid separably, and other points by sparse Cholesky. `stiffness` scales the weak
/// penalty on bending. Returns null if the equations cannot be factored.
std::unique_ptr<Projector> make_projector(const Field& field, const Net& net, const Strip& strip,
                                          double stiffness = 1);

/// The basis functions of one direction at some places.
struct Sampling {
  Sampling(const Knots& knots, std::span<const double> places);

  [[nodiscard]] const double* weights(std::size_t i) const { return &values[i * order]; }

  std::size_t order;
  std::vector<std::size_t> spans;
  std::vector<double> values;
};

}  // namespace batten
