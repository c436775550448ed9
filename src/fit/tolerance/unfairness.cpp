#include "fit/tolerance/unfairness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "fit/tolerance/walker.hpp"
#include "solve/lanes.hpp"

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

/// The step for difference quotients: in tolerances, plus a share of the size of the span. It
/// leaves the quotient about seven digits.
constexpr double least_nudge = 1e-9;
constexpr double relative_nudge = 1e-7;

}  // namespace

// The curvature is taken at the start, over each move, and at the end.
template <class S>
void Unfairness::measure_spans(const PowerForm& form, std::size_t first, std::size_t nudged,
                               Columns& table) const {
  const double step = 2 / static_cast<double>(moves_);
  const std::size_t components =
      geometric_ && form.dimension() == 2 ? 1 : S::dimension(components_);
  Walker<S> walker(form[first], form.dimension(), nudged,
                   nudged == none ? 0 : Lanes::load(&nudges_[first]));
  PointLanes<S> bend;
  PointLanes<S> last_bend;
  for (std::size_t k = 0; k <= moves_ + 1; ++k) {
    const bool at_end = k == 0 || k > moves_;
    const double u = static_cast<double>(k) * step - 1;
    // du over the length that the curve covers, or for given parameters du/dt.
    const Lanes density = geometric_ ? walker.slowness() : form[first].lanes(SpanForm::of_scale);
    if (!geometric_) {
      walker.acceleration(std::clamp(u - step / 2, -1.0, 1.0), bend);
      for (std::size_t c = 0; c < components; ++c) bend[c] *= density * density;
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
    for (std::size_t c = 0; c < components; ++c) {
      if (k > 0) (factor * (bend[c] - last_bend[c])).store(table[(k - 1) * components + c] + first);
      if (jumps_ && at_end)
        bend[c].store(table[first_end() + (k > 0 ? components : 0) + c] + first);
      last_bend[c] = bend[c];
    }
  }
}

void Unfairness::measure(const PowerForm& form, Columns& table, std::size_t nudged) const {
  table.reset(terms(), form.spans());
  vectorised(form.instruction_set(), form.degree(), form.dimension(), [&]<class S>(S) {
    for (std::size_t first = 0; first < form.spans(); first += Lanes::width)
      measure_spans<S>(form, first, nudged, table);
  });
}

void Unfairness::open(const Draft& draft, const PowerForm& form) {
  pinned_ = {draft.head == End::pinned, draft.tail == End::pinned};
  form_ = PowerForm();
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
  measure(form, base_);
  for (std::size_t c = 0; c < components_; ++c) {
    if (draft.head == End::joined) outside_[0].push_back(base_[first_end() + c][spans_.front()]);
    if (draft.tail == End::joined)
      outside_[1].push_back(base_[first_end() + components_ + c][spans_.back()]);
  }
}

void Unfairness::find_residuals(const PowerForm& form) {
  if (form == form_) return;
  form_ = form;
  measure(form, base_);
  residuals_ = base_;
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

double Unfairness::reweigh(const PowerForm& form, double worth) {
  find_residuals(form);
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
    const bool at_end = (k == 0 && pinned_[0]) || (k + 1 == spans_.size() && pinned_[1]);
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

// The terms of a span depend on its polynomial alone, so all the spans are nudged at once.
void Unfairness::differentiate(const PowerForm& form) {
  find_residuals(form);
  const std::size_t spans = form.spans();
  nudges_.resize(spans);
  for (std::size_t span = 0; span < spans; ++span) {
    double size = 0;
    for (std::size_t a = 0; a < form.dimension(); ++a) {
      for (std::size_t m = 1; m <= form.degree(); ++m)
        size += std::abs(form.coefficient(span, a, m));
    }
    nudges_[span] = least_nudge + relative_nudge * size;
  }
  slopes_.resize(form.dimension() * form.degree());
  for (std::size_t p = 0; p < slopes_.size(); ++p) measure(form, slopes_[p], p);
  costs_.reset(slopes_.size(), spans);
  weighed_.resize(terms());
  vectorised(form.instruction_set(), [&] {
    for (std::size_t first = 0; first < spans; first += Lanes::width) find_stiffness(first);
  });
}

inline void Unfairness::find_stiffness(std::size_t first) {
  const Lanes rate = 1 / Lanes::load(&nudges_[first]);
  for (std::size_t p = 0; p < slopes_.size(); ++p) {
    for (std::size_t term = 0; term < weighed_.size(); ++term) {
      const Lanes slope =
          (Lanes::load(slopes_[p][term] + first) - Lanes::load(base_[term] + first)) * rate;
      slope.store(slopes_[p][term] + first);
      weighed_[term] = Lanes::load(weights_[term] + first) * slope;
    }
    for (std::size_t q = 0; q <= p; ++q)
      costs_.stiffness(first, p, q) = costs_.stiffness(first, q, p) =
          weighed_sum(slopes_[q], first);
  }
}

inline void Unfairness::weigh_residuals(std::size_t first) {
  for (std::size_t term = 0; term < weighed_.size(); ++term)
    weighed_[term] = Lanes::load(weights_[term] + first) * Lanes::load(residuals_[term] + first);
}

inline Lanes Unfairness::weighed_sum(const Columns& table, std::size_t first) const {
  Lanes sum = 0;
  for (std::size_t term = 0; term < weighed_.size(); ++term)
    sum += weighed_[term] * Lanes::load(table[term] + first);
  return sum;
}

double Unfairness::value(const PowerForm& form) {
  find_residuals(form);
  double sum = 0;
  for (const std::size_t span : spans_) {
    double of_span = 0;
    for (std::size_t term = 0; term < terms(); ++term)
      of_span += weights_[term][span] * square(residuals_[term][span]);
    sum += of_span;
  }
  return sum;
}

const CoefficientCosts& Unfairness::costs(const PowerForm& form) {
  find_residuals(form);
  vectorised(form.instruction_set(), [&] {
    for (std::size_t first = 0; first < form.spans(); first += Lanes::width) {
      weigh_residuals(first);
      for (std::size_t p = 0; p < slopes_.size(); ++p)
        costs_.pull(first, p) = -weighed_sum(slopes_[p], first);
    }
  });
  return costs_;
}

}  // namespace batten
