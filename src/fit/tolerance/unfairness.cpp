#include "fit/tolerance/unfairness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "fit/tolerance/walker.hpp"
#include "solve/lanes.hpp"
#include "solve/normal_equations.hpp"

namespace batten {
namespace {

/// A span of a curve is walked in `degree` plus this many moves.
constexpr std::size_t extra_moves = 1;

/// E0 is that of a curvature which changes over a span of length L by this much over L^2.
constexpr double faint_wiggle = 2;

/// The weight of the squared changes in the logarithm of the speed, as a share of the worth.
constexpr double even_speed = 1;

/// The E of a span is judged together with this share of those beside it. Otherwise the logarithm
/// would reward gathering all the variation into a few spans.
constexpr double spill = 0.3;

/// At an end the points hold the curve from one side only, and fairness counts this much more.
constexpr double end_worth = 3;

/// The steps for difference quotients: in tolerances plus a share of the coordinate, and as a share
/// of the range of the knots around. Both leave the quotient about five digits.
constexpr double control_nudge = 1e-4;
constexpr double relative_nudge = 1e-12;
constexpr double knot_nudge = 1e-7;

}  // namespace

// The curvature is taken at the start, over each move, and at the end.
inline void Unfairness::measure_spans(const PowerForm& form, std::size_t first,
                                      Columns& table) const {
  const double step = 2 / static_cast<double>(moves_);
  Walker walker(form, first);
  std::array<VectorLanes, 2> bends;
  for (std::size_t k = 0; k <= moves_ + 1; ++k) {
    VectorLanes& bend = bends[k % 2];
    const bool at_end = k == 0 || k > moves_;
    const double u = static_cast<double>(k) * step - 1;
    // du over the length that the curve covers, or for given parameters du/dt.
    const Lanes density = geometric_ ? walker.slowness() : Lanes::load(form.scales() + first);
    if (!geometric_) {
      walker.derivative(2, std::clamp(u - step / 2, -1.0, 1.0), bend);
      for (std::size_t c = 0; c < components_; ++c) bend[c] *= density * density;
    } else if (at_end) {
      if (k == 0) walker.move_to(u);
      walker.curvature_here(bend);
    } else {
      walker.move_to(u);
      walker.curvature_behind(bend);
      walker.change_of_speed().store(table[first_speed() + k - 1] + first);
    }
    // Each change is squared and divided by the length that it took.
    const Lanes factor = square_root(density * (k == 1 || at_end ? 2 / step : 1 / step));
    for (std::size_t c = 0; k > 0 && c < components_; ++c)
      (factor * (bend[c] - bends[1 - k % 2][c])).store(table[(k - 1) * components_ + c] + first);
    const std::size_t end = first_end() + (k > 0 ? components_ : 0);
    for (std::size_t c = 0; jumps_ && at_end && c < components_; ++c)
      bend[c].store(table[end + c] + first);
  }
}

void Unfairness::measure(const PowerForm& form, Columns& table) const {
  table.reset(terms(), form.spans());
  vectorised(form.instruction_set(), [&] {
    for (std::size_t first = 0; first < form.spans(); first += Lanes::width)
      measure_spans(form, first, table);
  });
}

void Unfairness::open(const Draft& draft) {
  jumps_ = draft.degree < draft.knot_copies + 2;
  periodic_ = draft.periodic();
  moves_ = geometric_ ? draft.degree + extra_moves : std::max<std::size_t>(draft.degree, 3) - 2;
  components_ = geometric_ && draft.dimension == 2 ? 1 : draft.dimension;
  spans_.clear();
  for (std::size_t span = 0; span < draft.spans(); ++span) {
    if (draft.knots().width(span) > 0) spans_.push_back(span);
  }
  levels_.assign(2 * spans_.size() + 1, 0);
  outside_ = {};
  if (!jumps_) return;
  form_.assign(draft);
  measure(form_, base_);
  for (std::size_t c = 0; c < components_; ++c) {
    if (draft.head == End::joined) outside_[0].push_back(base_[first_end() + c][spans_.front()]);
    if (draft.tail == End::joined)
      outside_[1].push_back(base_[first_end() + components_ + c][spans_.back()]);
  }
}

void Unfairness::find_residuals(const PowerForm& form) {
  measure(form, residuals_);
  for (std::size_t c = 0; jumps_ && c < components_; ++c) {
    double* starts = residuals_[first_end() + c];
    double* ends = residuals_[first_end() + components_ + c];
    const auto share_jump = [](double& end, double& start) {
      start = (start - end) / 2;
      end = -start;
    };
    for (std::size_t k = 1; k < spans_.size(); ++k)
      share_jump(ends[spans_[k - 1]], starts[spans_[k]]);
    double& first = starts[spans_.front()];
    double& last = ends[spans_.back()];
    if (periodic_) {
      share_jump(last, first);
    } else {
      first = outside_[0].empty() ? 0 : first - outside_[0][c];
      last = outside_[1].empty() ? 0 : last - outside_[1][c];
    }
  }
}

double Unfairness::reweigh(const Draft& draft, double worth) {
  form_.assign(draft);
  find_residuals(form_);
  weights_.reset(terms(), form_.spans());
  for (std::size_t term = 0; term < terms(); ++term) std::fill_n(weights_[term], form_.spans(), 0);
  double fall = 1;
  const auto squares = [&](Range terms, std::size_t span) {
    double sum = 0;
    for (std::size_t term = terms.first; term < terms.last; ++term)
      sum += square(residuals_[term][span]);
    return sum;
  };
  const auto weigh = [&](Range terms, std::size_t span, double weight) {
    for (std::size_t term = terms.first; term < terms.last; ++term) weights_[term][span] = weight;
  };
  const auto weight_for = [&](std::size_t index, double level) {
    fall = std::max(fall, std::exchange(levels_[index], level) / level);
    return worth / level;
  };
  const auto length_of = [&](std::size_t span) {
    return geometric_ ? 2 * norm(form_.coefficient(span, 1)) + 1 : 2 / form_.scale(span);
  };
  const auto faint = [&](std::size_t span) {
    return square(faint_wiggle / square(length_of(span)));
  };
  const Range changes{0, first_speed()};
  const auto variation = [&](std::size_t k) {
    return k < spans_.size() ? squares(changes, spans_[k]) : 0;
  };
  const Range starts{first_end(), first_end() + components_};
  const Range ends{starts.last, terms()};
  for (std::size_t k = 0; k < spans_.size(); ++k) {
    const std::size_t span = spans_[k];
    const bool at_end = (k == 0 && draft.head == End::pinned) ||
                        (k + 1 == spans_.size() && draft.tail == End::pinned);
    weigh(changes, span,
          (at_end ? end_worth : 1) *
              weight_for(2 * k, variation(k) +
                                    (at_end ? 0 : spill) * (variation(k - 1) + variation(k + 1)) +
                                    faint(span) / length_of(span)));
    weigh({first_speed(), first_end()}, span, worth * even_speed);
    if (!jumps_) continue;
    if (k > 0 || periodic_) {
      const std::size_t before = k > 0 ? spans_[k - 1] : spans_.back();
      const double weight = 2 * weight_for(2 * k + 1, 4 * squares(starts, span) +
                                                          std::max(faint(span), faint(before)));
      weigh(starts, span, weight);
      weigh(ends, before, weight);
    }
  }
  // A joined end may move as much as the curvature does at the knot beside it.
  if (jumps_ && !outside_[0].empty())
    weigh(starts, spans_.front(), weights_[ends.first][spans_.front()]);
  if (jumps_ && !outside_[1].empty())
    weigh(ends, spans_.back(), weights_[starts.first][spans_.back()]);
  return fall;
}

template <class Nudge, class Column>
void Unfairness::differentiate_by(std::vector<double>& values, std::size_t first,
                                  std::size_t stride, const Nudge& nudge, const Column& column_of) {
  nudges_ = values;
  for (std::size_t i = first; i < values.size(); i += stride) values[i] += nudge(i);
  form_.assign(nudged_);
  measure(form_, moved_);
  for (const std::size_t span : spans_) {
    const auto [column, i] = column_of(span);
    const double rate = values[i] > nudges_[i] ? 1 / (values[i] - nudges_[i]) : 0;
    for (std::size_t term = 0; term < terms(); ++term)
      slopes_[column][term][span] = (moved_[term][span] - base_[term][span]) * rate;
  }
  values.swap(nudges_);
}

// A span depends on `degree + 1` control points in a row, and on `2 degree` knots. So values that
// lie that far apart can be nudged together, and each span still feels only one of them.
void Unfairness::differentiate(const Draft& draft) {
  const std::size_t degree = draft.degree;
  const std::size_t coordinates = (degree + 1) * draft.dimension;
  nudged_ = draft;
  form_.assign(draft);
  measure(form_, base_);
  slopes_.resize(coordinates + 2 * degree);
  for (Columns& table : slopes_) table.reset(terms(), draft.spans());
  const auto place = [](std::size_t first, std::size_t start, std::size_t stride) {
    return (first + stride - start % stride) % stride;
  };
  for (std::size_t first = 0; first < coordinates; ++first) {
    differentiate_by(
        nudged_.control_values, first, coordinates,
        [&](std::size_t i) {
          return control_nudge + relative_nudge * std::abs(draft.control_values[i]);
        },
        [&](std::size_t span) {
          const std::size_t k = place(first, span * draft.dimension, coordinates);
          return std::pair(k, span * draft.dimension + k);
        });
  }
  if (draft.free_knots().size() == 0) return;
  const std::vector<double>& knots = draft.knot_values;
  for (std::size_t first = 0; first < 2 * degree; ++first) {
    differentiate_by(
        nudged_.knot_values, first, 2 * degree,
        [&](std::size_t j) {
          return draft.free_knots().contains(j) ? knot_nudge * (knots[j + 2] - knots[j - 2]) : 0;
        },
        [&](std::size_t span) {
          const std::size_t k = place(first, span + 1, 2 * degree);
          return std::pair(coordinates + k, span + 1 + k);
        });
  }
}

double Unfairness::value(const PowerForm& form) {
  find_residuals(form);
  double sum = 0;
  for (std::size_t term = 0; term < terms(); ++term) {
    for (const std::size_t span : spans_)
      sum += weights_[term][span] * square(residuals_[term][span]);
  }
  return sum;
}

void Unfairness::add_to(const PowerForm& form, const Unknowns& unknowns,
                        NormalEquations& equations) {
  find_residuals(form);
  const SpanSlots slots{form.degree(), form.dimension()};
  slots_.clear();
  for (std::size_t k = 0; k <= slots.degree; ++k) {
    for (std::size_t a = 0; a < slots.dimension; ++a) slots_.push_back(slots.of_control(k) + a);
  }
  for (std::size_t j = 0; unknowns.has_knots() && j < 2 * slots.degree; ++j)
    slots_.push_back(slots.of_knot(j));
  weighed_.resize(terms());
  SpanBlock& block = equations.block;
  vectorised(form.instruction_set(), [&] {
    const std::span weighed(weighed_);
    for (std::size_t first = 0; first < form.spans(); first += Lanes::width) {
      const auto product = [&](const Columns& table) {
        Lanes sum = 0;
        for (std::size_t term = 0; term < weighed.size(); ++term)
          sum += weighed[term] * Lanes::load(table[term] + first);
        return sum;
      };
      for (std::size_t p = 0; p < slots_.size(); ++p) {
        for (std::size_t term = 0; term < weighed.size(); ++term)
          weighed[term] =
              Lanes::load(weights_[term] + first) * Lanes::load(slopes_[p][term] + first);
        block.pull(slots_[p]) = 0 - product(residuals_);
        for (std::size_t q = 0; q <= p; ++q)
          block.entry(slots_[p], slots_[q]) = product(slopes_[q]);
      }
      block.add_to(unknowns, form.breaks(), first, equations.matrix, equations.right_side);
    }
  });
}

}  // namespace batten
