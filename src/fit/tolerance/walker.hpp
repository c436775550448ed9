#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "solve/lanes.hpp"
#include "solve/penalty.hpp"
#include "solve/power_form.hpp"
#include "solve/sample_lanes.hpp"

namespace batten {

/// Walks along four neighbouring spans at once. A curvature is a number with a sign in the plane,
/// and otherwise a vector.
template <class S>
class Walker {
 public:
  /// `nudge` is added to the coefficient that `CoefficientCosts` numbers `nudged`, if there is one.
  Walker(SpanForm spans, std::size_t dimension, std::size_t nudged, const Lanes& nudge)
      : dimension_(dimension) {
    for (std::size_t a = 0; a < S::dimension(dimension); ++a) {
      for (std::size_t m = 1; m <= S::degree; ++m) {
        Lanes coefficient = spans.lanes(SpanForm::of_coefficient(S::degree, a, m));
        if (CoefficientCosts::index(S::degree, a, m) == nudged) coefficient += nudge;
        velocity_[a][m - 1] = static_cast<double>(m) * coefficient;
      }
      tangent_[a] = 0;
    }
  }

  /// The second derivative in u.
  void acceleration(double u, PointLanes<S>& value) const {
    for (std::size_t a = 0; a < dimension(); ++a) {
      value[a] = (S::degree - 1.0) * velocity_[a][S::degree - 1];
      for (std::size_t m = S::degree - 1; m-- > 1;)
        value[a] = value[a] * u + static_cast<double>(m) * velocity_[a][m];
    }
  }

  void move_to(double u) {
    for (std::size_t a = 0; a < dimension(); ++a) {
      last_tangent_[a] = tangent_[a];
      tangent_[a] = velocity_[a][S::degree - 1];
      for (std::size_t m = S::degree - 1; m-- > 0;) tangent_[a] = tangent_[a] * u + velocity_[a][m];
    }
    last_u_ = std::exchange(u_, u);
    last_speed_ = speed_;
    speed_ = square_root(dot(tangent_, tangent_) + standstill);
    slowness_ = 1 / speed_;
    for (std::size_t a = 0; a < dimension(); ++a) tangent_[a] *= slowness_;
  }

  void curvature_here(PointLanes<S>& value) const {
    acceleration(u_, value);
    keep_across(tangent_, slowness_ * slowness_, value);
  }

  /// Over the last move, which turned by t: 2 tan(t / 2) over its length. That grows without bound
  /// towards a cusp, which could otherwise hide between two samples.
  void curvature_behind(PointLanes<S>& value) const {
    PointLanes<S> middle;
    for (std::size_t a = 0; a < dimension(); ++a) {
      middle[a] = tangent_[a] + last_tangent_[a];
      value[a] = tangent_[a] - last_tangent_[a];
    }
    const Lanes squared = dot(middle, middle) + standstill;
    const Lanes length = (speed_ + last_speed_) * ((u_ - last_u_) / 2);
    if (dimension() == 2) return keep_across(middle, 2 / (squared * length), value);
    const Lanes factor = 2 / (square_root(squared) * length);
    for (std::size_t a = 0; a < dimension(); ++a) value[a] *= factor;
  }

  [[nodiscard]] Lanes slowness() const { return slowness_; }

  /// Over the last move, about that of the logarithm.
  [[nodiscard]] Lanes change_of_speed() const {
    return 2 * (speed_ - last_speed_) / (speed_ + last_speed_);
  }

 private:
  /// Keeps the curvature finite where a curve stands still. In squared tolerances for each unit of
  /// u.
  static constexpr double standstill = 1e-12;

  [[nodiscard]] std::size_t dimension() const { return S::dimension(dimension_); }

  [[nodiscard]] Lanes dot(const PointLanes<S>& p, const PointLanes<S>& q) const {
    Lanes sum = p[0] * q[0];
    for (std::size_t a = 1; a < dimension(); ++a) sum += p[a] * q[a];
    return sum;
  }

  void keep_across(const PointLanes<S>& tangent, const Lanes& factor, PointLanes<S>& value) const {
    if (dimension() == 2) {
      value[0] = (tangent[0] * value[1] - tangent[1] * value[0]) * factor;
      return;
    }
    const Lanes along = dot(tangent, value);
    for (std::size_t a = 0; a < dimension(); ++a)
      value[a] = (value[a] - along * tangent[a]) * factor;
  }

  std::size_t dimension_;
  /// The coefficients of the first derivative in u.
  std::array<std::array<Lanes, S::degree>, S::capacity> velocity_;
  // Here, and before the last move.
  double u_ = 0;
  double last_u_ = 0;
  Lanes speed_ = 1;
  Lanes last_speed_ = 1;
  Lanes slowness_ = 1;
  PointLanes<S> tangent_;
  PointLanes<S> last_tangent_;
};

}  // namespace batten
