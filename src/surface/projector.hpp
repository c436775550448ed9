#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "surface/strip.hpp"

namespace batten {

/// Least squares on one strip, for fixed knots. The equations are factored once, and then each
/// solve costs about as much as an evaluation.
class Projector {
 public:
  Projector() = default;
  Projector(const Projector&) = delete;
  Projector& operator=(const Projector&) = delete;
  virtual ~Projector() = default;

  /// Moves the surface against its `errors` at the points of the strip. What those leave open bends
  /// as little as it can: the whole surface if `fresh`, and otherwise this move.
  virtual void correct(std::span<const double> errors, bool fresh, Net& net) = 0;
};

/// Solves a grid separably, which takes the whole net, and other points by banded Cholesky.
/// `stiffness` scales the weak penalty on bending. Returns null if the equations cannot be
/// factored.
std::unique_ptr<Projector> make_projector(const Field& field, const Net& net, const Strip& strip,
                                          const Survey& survey, double stiffness);

}  // namespace batten
