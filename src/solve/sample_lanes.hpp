// Evaluation at four samples of one span at once, one in each lane.
#pragma once

#include <array>
#include <cstddef>

#include "solve/lanes.hpp"
#include "solve/sample_blocks.hpp"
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
  explicit SampleLanes(const Samples& samples)
      : dimension_(samples.targets.columns()),
        parameters_(samples.parameters.data()),
        targets_(samples.targets[0] + samples.first),
        stride_(samples.targets.stride()) {}

  [[nodiscard]] std::size_t dimension() const { return S::dimension(dimension_); }

  /// The values of u. Those of samples that belong to later spans may be of any size.
  [[nodiscard]] Lanes u(const SampleBlock& block) const {
    return (Lanes::load(parameters_ + block.first) - block.form[SpanForm::of_centre]) *
           block.form[SpanForm::of_scale];
  }

  /// The vectors from the curve to the targets, and the curve's derivatives with respect to u.
  void evaluate(const SampleBlock& block, const Lanes& u, PointLanes<S>& miss,
                PointLanes<S>& velocity) const {
    for (std::size_t a = 0; a < dimension(); ++a) {
      const auto coefficient = [&](std::size_t power) {
        return block.form[SpanForm::of_coefficient(S::degree, a, power)];
      };
      Lanes slope = coefficient(S::degree);
      Lanes value = slope;
      for (std::size_t m = S::degree - 1; m > 0; --m) {
        value = value * u + coefficient(m);
        slope = slope * u + value;
      }
      miss[a] = Lanes::load(targets_ + a * stride_ + block.first) - coefficient(0) - value * u;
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
  const double* parameters_;
  const double* targets_;
  std::size_t stride_;
};

}  // namespace batten
