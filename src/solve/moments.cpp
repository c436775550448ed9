#include "solve/moments.hpp"

#include <algorithm>
#include <array>

#include "solve/sample_lanes.hpp"
#include "support/room.hpp"

namespace batten {
namespace {

/// On a very short span the drag would forbid sliding altogether. This caps it.
constexpr double max_drag = 0.3;

/// For four spans.
template <class S>
Lanes drag_along(SpanForm spans, std::size_t dimension, double drag) {
  Lanes squared_speed = 0;
  for (std::size_t a = 0; a < dimension; ++a) {
    const Lanes speed = spans.lanes(SpanForm::of_coefficient(S::degree, a, 1));
    squared_speed += speed * speed;
  }
  return clamp(drag / (2 * square_root(squared_speed)), 0, max_drag);
}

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
void Moments::accumulate_batch(const PowerForm& form, const Objective objective,
                               const SampleBatch& batch) {
  const SampleLanes<S> lanes(objective.samples);
  const std::size_t dimension = lanes.dimension();
  const std::size_t columns = columns_;
  const Range spans = batch.spans();
  const bool isotropic = isotropic_;
  const bool sliding = S::capacity > 1 && objective.slides != nullptr;
  std::array<double, SampleBatch::most_spans> freedoms;
  for (std::size_t k = 0; sliding && k < spans.size(); k += Lanes::width)
    (1 - drag_along<S>(form[spans.first + k], dimension, objective.drag)).store(&freedoms[k]);

  Lanes* const zeros = sums_.data();
  batch.for_each_block(form, [&](const SampleBlock& block) {
    const Lanes real = Lanes::first(block.count);
    std::array<Lanes, 2 * S::degree + 1> powers;  // From the first on.
    powers[1] = lanes.u(block) * real;
    for (std::size_t m = 2; m < powers.size(); ++m) powers[m] = powers[m / 2] * powers[m - m / 2];
    const std::size_t row = (block.span + 1) * columns;
    Lanes* const sums = zeros + row;
    // The first block of a span adds to zeros. A product picks them, where a test would branch.
    const Lanes* const before = zeros + row * std::size_t{!block.starts_span};
    const auto add = [&](std::size_t column, std::size_t count, const Lanes& value) {
      sums[column] = before[column] + value;
#pragma GCC unroll 11
      for (std::size_t m = 1; m < count; ++m)
        sums[column + m] = before[column + m] + value * powers[m];
    };

    PointLanes<S> miss;
    PointLanes<S> velocity;
    lanes.evaluate(block, powers[1], miss, velocity);
    const Lanes weight = Lanes::load(objective.weights + block.first) * real;
    if (isotropic) {
#pragma GCC unroll 3
      for (std::size_t a = 0; a < dimension; ++a)
        add(pull_column(S::degree, a), S::order, weight * miss[a]);
      return add(stiffness_column(S::degree, dimension, 0, 0), powers.size(), weight);
    }
    const auto loss = objective.loss(weight * lanes.dot(miss, miss));
    const Lanes firmness = weight * loss.slope;
    const Lanes hardening = 2 * weight * weight * loss.bend;

    Lanes release = 0;
    if (sliding) {
      release = Lanes::load(objective.slides + block.first) * freedoms[block.span] /
                (lanes.dot(velocity, velocity) + least_squared_speed);
      const Lanes along = release * lanes.dot(miss, velocity);
      for (std::size_t a = 0; a < dimension; ++a) miss[a] -= along * velocity[a];
    }

#pragma GCC unroll 3
    for (std::size_t a = 0; a < dimension; ++a) {
      add(pull_column(S::degree, a), S::order, firmness * miss[a]);
      const Lanes hardened = hardening * miss[a];
      const Lanes released = firmness * release * velocity[a];
#pragma GCC unroll 3
      for (std::size_t b = 0; b <= a; ++b) {
        const Lanes change = hardened * miss[b] - released * velocity[b];
        add(stiffness_column(S::degree, dimension, a, b), powers.size(),
            a == b ? firmness + change : change);
      }
    }
  });

  for (std::size_t k = 0; k < spans.size(); k += Lanes::width) {
    const Lanes* const sums = zeros + (k + 1) * columns;
    Lanes* const totals = &table_[(spans.first + k) / Lanes::width * columns];
    for (std::size_t c = 0; c < columns; ++c)
      totals[c] = sums_of(sums[c], sums[c + columns], sums[c + 2 * columns], sums[c + 3 * columns]);
  }
}

void Moments::accumulate(const PowerForm& form, const Objective& objective) {
  isotropic_ = objective.slides == nullptr && objective.loss.sharpness == 0;
  const std::size_t columns = columns_ =
      stiffness_column(form.degree(), form.dimension(), isotropic_ ? 1 : form.dimension(), 0);
  const std::size_t groups = Lanes::needed_for(form.spans());
  grow_to(table_, groups * columns);
  const std::size_t rows = 1 + std::min(groups * Lanes::width, SampleBatch::most_spans);
  grow_to(sums_, rows * columns);
  std::fill_n(sums_.begin(), columns, 0);
  vectorised(form.instruction_set(), form.degree(), form.dimension(), [&]<class S>(S) {
    for (SampleBatch batch(form.breaks(), objective.samples.parameters); batch.advance();)
      accumulate_batch<S>(form, objective, batch);
  });
}

}  // namespace batten
