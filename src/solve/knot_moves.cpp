#include "solve/knot_moves.hpp"

#include <array>

#include "solve/dispatch.hpp"

namespace batten {
namespace {

/// A span this much narrower than its neighbours together resists shrinking twice as hard, and
/// one that is narrower still hardly shrinks. That keeps distinct knots apart.
constexpr double narrow_span = 0.02;

}  // namespace

// A control point is the blossom of the curve at its knots, so it follows one of them, t, at the
// rate r_i of that blossom. The blossom is linear in each argument, which ties the rates together:
//
//     c_i - c_(i - 1) = (t_(i + degree) - t) r_(i - 1) + (t - t_i) r_i.
//
// The first term vanishes at the first control point, and the second after the last. Starting from
// the one gives the rates for the curve on the left, and from the other those for the right. Beside
// a copy of the knot a rate is not finite, but it acts only on the empty span between them.
void KnotMoves::find_rates(const Draft& draft, std::size_t knot) {
  with_shape(degree_, dimension_, [&]<class S>(S) {
    const std::size_t dimension = S::dimension(dimension_);
    const double* const t = &draft.knot_values[knot - S::degree];
    const double* const controls = &draft.control_values[(knot - S::degree - 1) * dimension];
    std::array<double, S::order> before;
    std::array<double, S::order> after;
    std::array<double, S::degree> over_before;
    std::array<double, S::degree> over_after;
    for (std::size_t k = 0; k < S::order; ++k) {
      before[k] = t[S::degree] - t[k];
      after[k] = t[S::degree + k] - t[S::degree];
    }
    for (std::size_t k = 0; k < S::degree; ++k) {
      over_before[k] = 1 / before[k];
      over_after[k] = 1 / after[k + 1];
    }
    double* const rates = &rates_[knots_.size() * S::degree * dimension];
    for (std::size_t a = 0; a < dimension; ++a) {
      const auto leg = [&](std::size_t k) {
        return controls[(k + 1) * dimension + a] - controls[k * dimension + a];
      };
      std::array<double, S::degree> left;
      double rate = 0;
      for (std::size_t k = 0; k < S::degree; ++k)
        left[k] = rate = (leg(k) - after[k] * rate) * over_before[k];
      rate = 0;
      for (std::size_t k = S::degree; k-- > 0;) {
        rate = (leg(k + 1) - before[k + 1] * rate) * over_after[k];
        const bool keeps_left = k < left_keepers(S::degree);
        rates[k * dimension + a] = keeps_left ? left[k] : rate;
        excesses_[k * dimension + a][knot] = keeps_left ? left[k] - rate : rate - left[k];
      }
    }
  });
  knots_.push_back(knot);
}

void KnotMoves::find_spring(const Draft& draft, std::size_t span, double stiffness) {
  const double* const left = &draft.knot_values[span + degree_];
  const double over_width = 1 / (left[1] - left[0]);
  const double around = *(left + 1 + draft.knot_copies) - *(left - draft.knot_copies);
  const double narrowness = narrow_span * around * over_width;
  springs_[0][span] = stiffness * (1 + square(square(narrowness))) * square(over_width);
}

void KnotMoves::assign(const Draft& draft, double stiffness) {
  degree_ = draft.degree;
  dimension_ = draft.dimension;
  excesses_.assign_zeros(degree_ * dimension_, draft.knot_values.size());
  springs_.assign_zeros(1, draft.spans());
  const Range free = draft.free_knots();
  rates_.resize(free.size() * degree_ * dimension_);
  knots_.clear();
  for (std::size_t knot = free.first; knot < free.last; ++knot) {
    if (!draft.is_movable(knot)) continue;
    if (knots_.empty() || knots_.back() + 1 < knot)
      find_spring(draft, knot - degree_ - 1, stiffness);
    for (std::size_t copy = 0; copy < draft.knot_copies; ++copy) find_rates(draft, knot + copy);
    find_spring(draft, knots_.back() - degree_, stiffness);
  }
}

void KnotMoves::add_following(std::span<const double> knot_moves,
                              std::span<double> control_moves) const {
  const std::size_t count = degree_ * dimension_;
  const double* rate = rates_.data();
  for (const std::size_t knot : knots_) {
    for (double& move : control_moves.subspan((knot - degree_) * dimension_, count))
      move += *rate++ * knot_moves[knot];
  }
}

}  // namespace batten
