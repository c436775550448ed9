#pragma once

#include <array>
#include <span>
#include <vector>

#include "path/chain_targets.hpp"
#include "solve/objective.hpp"
#include "solve/skyline.hpp"

namespace batten {

/// A Gauss-Newton step on the curvatures and the lengths of a short chain, and on what is free of
/// its head. The links follow from these one after another, so they are always tangent, and the
/// step is constrained to bring the last to the end.
class ChainStep {
 public:
  /// `stiffness` is the cost of changing the length of a link by all of itself.
  /// Returns false if the equations fail.
  [[nodiscard]] bool solve(const Chain& chain, std::span<const ChainTarget> targets, Loss loss,
                           double stiffness);

  /// Takes a share of the step, less if a link would vanish, and then closes the gap at the end
  /// that its second-order terms leave. Returns false if that fails.
  [[nodiscard]] bool apply(double share, Chain& chain);

 private:
  /// The rigid motion of what lies beyond an unknown, for a unit change of it.
  struct Twist {
    double spin;
    Xy pivot;
    Xy slide{};

    [[nodiscard]] Xy velocity_at(Xy point) const { return slide + spin * left_of(point - pivot); }
  };

  void find_twists(const Chain& chain);
  /// Adds to `step` what brings the end of the chain home, at the least cost.
  [[nodiscard]] bool add_closure(const Chain& chain, std::vector<double>& step);
  void move(std::span<const double> step, double share, Chain& chain) const;

  /// Those of the head, and then for each link its length and, unless it is straight, its
  /// curvature.
  std::vector<Twist> twists_;
  /// For each link, and then after the last.
  std::vector<std::size_t> first_unknown_;
  Skyline matrix_;
  std::vector<double> step_;
  std::vector<double> correction_;
  std::array<std::vector<double>, 3> rates_;
  std::array<std::vector<double>, 3> responses_;
};

/// Starts each link where the one before it ends. An end that is not held follows.
void lay_out(Chain& chain);

}  // namespace batten
