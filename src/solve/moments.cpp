#include "solve/moments.hpp"

#include <algorithm>
#include <array>

#include "solve/sample_lanes.hpp"

namespace batten {
namespace {

/// On a very short span the drag would forbid sliding altogether. This caps it.
constexpr double max_drag = 0.3;

}  // namespace

// The tangent distance. If the curve moves by d, a site that may also slide by s along the unit
// tangent T misses by e - d - s T, to first order. Charging for the slide, so that the least of
// |e - d - s T|^2 + k s^2 counts, leaves (e - d)' P (e - d) with P as below and drag = k / (1 + k).
// With no drag that is the tangent distance of Wang, Pottmann and Liu (2006), who show that it
// makes a Gauss-Newton step, which can be unstable; with a drag of 1 it is their point distance.
//
// With weight w, miss e and unit tangent T, a sliding sample sees only the part of a movement that
// lies across the curve, plus a little drag along it:
//
//     P = I - (1 - drag) T T',   g = w f' P e,   W = w f' P + 2 w^2 f'' (P e)(P e)'.
//
// A held sample has P = I.
template <class S>
void Moments::accumulate_span(const PowerForm& form, const Objective& objective, std::size_t span,
                              Range range) {
  const SampleLanes<S> lanes(form, span, objective.samples);
  const std::size_t dimension = lanes.dimension();
  const std::size_t columns = column_count(S::degree, dimension);
  std::array<Lanes, column_count(S::degree, S::capacity)> sums;
  // Unrolled, or it becomes a string instruction that takes longer to start than a span to sum.
#pragma GCC unroll 64
  for (std::size_t c = 0; c < columns; ++c) sums[c] = 0;

  const bool sliding = S::capacity > 1 && objective.slides != nullptr;
  const double length = sliding ? 2 * norm(form.coefficient(span, 1)) : 0;
  const double drag = objective.drag < max_drag * length ? objective.drag / length : max_drag;

  for (std::size_t i = range.first; i < range.last; i += Lanes::width) {
    std::array<Lanes, 2 * S::degree + 1> powers;
    powers[0] = 1;
    powers[1] = lanes.u(i);
    for (std::size_t m = 2; m < powers.size(); ++m) powers[m] = powers[m / 2] * powers[m - m / 2];

    PointLanes<S> miss;
    PointLanes<S> velocity;
    lanes.evaluate(i, powers[1], miss, velocity);
    const Lanes weight = Lanes::load(objective.weights + i) * Lanes::first(range.last - i);
    const auto loss = objective.loss(weight * lanes.dot(miss, miss));
    const Lanes firmness = weight * loss.slope;
    const Lanes hardening = 2 * weight * weight * loss.bend;

    Lanes release = 0;
    if (sliding) {
      release = Lanes::load(objective.slides + i) * (1 - drag) /
                (lanes.dot(velocity, velocity) + least_squared_speed);
      const Lanes along = release * lanes.dot(miss, velocity);
      for (std::size_t a = 0; a < dimension; ++a) miss[a] -= along * velocity[a];
    }

    for (std::size_t a = 0; a < dimension; ++a) {
      const Lanes pull = firmness * miss[a];
      for (std::size_t m = 0; m < S::order; ++m) {
        sums[pull_column(S::degree, a) + m] += pull * powers[m];
      }
      for (std::size_t b = 0; b <= a; ++b) {
        const Lanes across = (a == b ? 1 : 0) - release * velocity[a] * velocity[b];
        const Lanes stiffness = firmness * across + hardening * miss[a] * miss[b];
        for (std::size_t m = 0; m < powers.size(); ++m) {
          sums[stiffness_column(S::degree, dimension, a, b) + m] += stiffness * powers[m];
        }
      }
    }
  }
  for (std::size_t c = 0; c < columns; ++c) table_[c][span] = sums[c].sum();
}

void Moments::accumulate(const PowerForm& form, const Objective& objective) {
  degree_ = form.degree();
  dimension_ = form.dimension();
  table_.reset(column_count(degree_, dimension_), form.spans());
  vectorised(form.instruction_set(), degree_, dimension_, [&]<class S>(S) {
    Range range;
    for (std::size_t span = 0; span < form.spans(); ++span) {
      range = form.within(span, objective.samples.parameters, range.last);
      accumulate_span<S>(form, objective, span, range);
    }
  });
}

}  // namespace batten
