#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "solve/lanes.hpp"
#include "solve/power_form.hpp"

namespace batten {

using VectorLanes = std::array<Lanes, max_dimension>;

inline Lanes square_root(const Lanes& x) {
  return Lanes(Lanes::Native{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])});
}

/// Walks along four neighbouring spans at once. A curvature is a number with a sign in the plane,
/// and otherwise a vector.
class Walker {
 public:
  Walker(const PowerForm& form, std::size_t first) : form_(form), first_(first) {}

  /// The first or the second derivative in u.
  void derivative(std::size_t order, double u, VectorLanes& value) const {
    for (std::size_t a = 0; a < form_.dimension(); ++a) {
      Lanes sum = 0;
      for (std::size_t m = form_.degree(); m >= order; --m) {
        const auto factor = static_cast<double>(order == 1 ? m : m * (m - 1));
        sum = sum * u + factor * Lanes::load(form_.coefficients(a, m) + first_);
      }
      value[a] = sum;
    }
  }

  void move_to(double u) {
    here_ = 1 - here_;
    u_[here_] = u;
    VectorLanes& tangent = tangents_[here_];
    derivative(1, u, tangent);
    speeds_[here_] = square_root(dot(tangent, tangent) + standstill);
    const Lanes reciprocal = 1 / speeds_[here_];
    for (std::size_t a = 0; a < form_.dimension(); ++a) tangent[a] *= reciprocal;
  }

  void curvature_here(VectorLanes& value) const {
    derivative(2, u_[here_], value);
    keep_across(tangents_[here_], 1 / (speeds_[here_] * speeds_[here_]), value);
  }

  /// Over the last move, which turned by t: 2 tan(t / 2) over its length. That grows without bound
  /// towards a cusp, which could otherwise hide between two samples.
  void curvature_behind(VectorLanes& value) const {
    VectorLanes middle;
    for (std::size_t a = 0; a < form_.dimension(); ++a) {
      middle[a] = tangents_[0][a] + tangents_[1][a];
      value[a] = tangents_[here_][a] - tangents_[1 - here_][a];
    }
    const Lanes squared = dot(middle, middle) + standstill;
    const Lanes length = (speeds_[0] + speeds_[1]) * ((u_[here_] - u_[1 - here_]) / 2);
    if (form_.dimension() == 2) return keep_across(middle, 2 / (squared * length), value);
    const Lanes factor = 2 / (square_root(squared) * length);
    for (std::size_t a = 0; a < form_.dimension(); ++a) value[a] *= factor;
  }

  [[nodiscard]] Lanes slowness() const { return 1 / speeds_[here_]; }

  /// Over the last move, about that of the logarithm.
  [[nodiscard]] Lanes change_of_speed() const {
    return 2 * (speeds_[here_] - speeds_[1 - here_]) / (speeds_[0] + speeds_[1]);
  }

 private:
  /// Keeps the curvature finite where a curve stands still. In squared tolerances for each unit of
  /// u.
  static constexpr double standstill = 1e-12;

  [[nodiscard]] Lanes dot(const VectorLanes& p, const VectorLanes& q) const {
    Lanes sum = 0;
    for (std::size_t a = 0; a < form_.dimension(); ++a) sum += p[a] * q[a];
    return sum;
  }

  void keep_across(const VectorLanes& tangent, const Lanes& factor, VectorLanes& value) const {
    if (form_.dimension() == 2) {
      value[0] = (tangent[0] * value[1] - tangent[1] * value[0]) * factor;
      return;
    }
    const Lanes along = dot(tangent, value);
    for (std::size_t a = 0; a < form_.dimension(); ++a)
      value[a] = (value[a] - along * tangent[a]) * factor;
  }

  const PowerForm& form_;
  std::size_t first_;
  // The last two samples, of which `here_` is the later.
  std::size_t here_ = 0;
  std::array<double, 2> u_{};
  std::array<Lanes, 2> speeds_{1, 1};
  std::array<VectorLanes, 2> tangents_;
};

}  // namespace batten
