// Evaluation at four samples of one span at once, one in each lane.
#pragma once

#include <array>
#include <cstddef>

#include "solve/lanes.hpp"
#include "solve/samples.hpp"

namespace batten {

template <class S>
using PointLanes = std::array<Lanes, S::capacity>;

/// Added to a squared speed before dividing by it. Coordinates are in units near the error that
/// matters, so this has no effect unless the curve stands still.
inline constexpr double least_squared_speed = 1e-30;

template <class S>
class SampleLanes {
 public:
  SampleLanes(const PowerForm& form, std::size_t span, const Samples& samples)
      : dimension_(form.dimension()),
        centre_(form.centre(span)),
        scale_(form.scale(span)),
        parameters_(samples.parameters.data()),
        targets_(samples.targets[0] + samples.first),
        stride_(samples.targets.stride()) {
    for (std::size_t a = 0; a < dimension(); ++a) {
      for (std::size_t m = 0; m < S::order; ++m) coefficients_[a][m] = form.coefficient(span, a, m);
    }
  }

  [[nodiscard]] std::size_t dimension() const { return S::dimension(dimension_); }

  /// The values of u for the samples from `i` on. Those that belong to later spans are held near
  /// this one, so that they stay finite until they are discarded.
  [[nodiscard]] Lanes u(std::size_t i) const {
    return clamp((Lanes::load(parameters_ + i) - centre_) * scale_, -2, 2);
  }

  /// The vectors from the curve to the targets, and the curve's derivatives with respect to u.
  void evaluate(std::size_t i, const Lanes& u, PointLanes<S>& miss, PointLanes<S>& velocity) const {
    for (std::size_t a = 0; a < dimension(); ++a) {
      Lanes slope = coefficients_[a][S::degree];
      Lanes value = slope;
      for (std::size_t m = S::degree - 1; m > 0; --m) {
        value = value * u + coefficients_[a][m];
        slope = slope * u + value;
      }
      miss[a] = Lanes::load(targets_ + a * stride_ + i) - coefficients_[a][0] - value * u;
      velocity[a] = slope;
    }
  }

  [[nodiscard]] Lanes dot(const PointLanes<S>& p, const PointLanes<S>& q) const {
    Lanes sum = p[0] * q[0];
    for (std::size_t a = 1; a < dimension(); ++a) sum += p[a] * q[a];
    return sum;
  }

 private:
  std::size_t dimension_;
  double centre_;
  double scale_;
  const double* parameters_;
  const double* targets_;
  std::size_t stride_;
  std::array<std::array<double, S::order>, S::capacity> coefficients_;
};

}  // namespace batten
