#include "fit/optimise/stretch.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

template <class T>
auto at(std::vector<T>& values, std::size_t index) {
  return values.begin() + static_cast<std::ptrdiff_t>(index);
}

template <class T>
void copy_range(const std::vector<T>& values, Range range, std::vector<T>& copy) {
  copy.assign(values.data() + range.first, values.data() + range.last);
}

/// Puts `replacement`, less `skip` values at each end, in the place of `range`.
template <class T>
void replace(std::vector<T>& values, Range range, const std::vector<T>& replacement,
             std::size_t skip) {
  const auto place = values.erase(at(values, range.first), at(values, range.last));
  values.insert(place, replacement.data() + skip, replacement.data() + replacement.size() - skip);
}

/// Appends the values from `skip` on, after dropping the last `drop` of those already there.
template <class T>
void extend(std::vector<T>& values, std::size_t drop, const std::vector<T>& more,
            std::size_t skip) {
  values.resize(values.size() - drop);
  values.insert(values.end(), more.data() + skip, more.data() + more.size());
}

/// Rotates one lap of `values`, and repeats its start to fill the rest.
template <class T>
void rotate_lap(std::span<T> values, std::size_t lap, std::size_t shift) {
  std::ranges::rotate(values.first(lap), values.begin() + static_cast<std::ptrdiff_t>(shift));
  for (std::size_t i = lap; i < values.size(); ++i) values[i] = values[i - lap];
}

}  // namespace

bool Stretch::is_consistent() const {
  return errors.size() == sites() && tried.size() == draft.knot_values.size() &&
         draft.control_values.size() == draft.knots().controls() * draft.dimension &&
         std::ranges::is_sorted(draft.knot_values) && std::ranges::is_sorted(parameters);
}

void Stretch::note_errors(const Padded& squared_distances, const Corridor& corridor) {
  for (std::size_t i = 0; i < sites(); ++i) {
    errors[i] = static_cast<float>(squared_distances[i] * corridor.weights[first_site + i]);
  }
}

void Stretch::cut(Range spans, Stretch& part) const {
  assert(spans.first < spans.last && spans.last <= draft.spans());
  const std::size_t degree = draft.degree;
  const bool at_head = spans.first == 0;
  const bool at_tail = spans.last == draft.spans();
  const bool opened = draft.periodic() && !(at_head && at_tail);
  part.draft.degree = degree;
  part.draft.dimension = draft.dimension;
  part.draft.knot_copies = draft.knot_copies;
  part.draft.head = at_head && !opened ? draft.head : End::joined;
  part.draft.tail = at_tail && !opened ? draft.tail : End::joined;
  const Range knots{spans.first, spans.last + 2 * degree + 1};
  copy_range(draft.knot_values, knots, part.draft.knot_values);
  copy_range(tried, knots, part.tried);
  copy_range(draft.control_values,
             {spans.first * draft.dimension, (spans.last + degree) * draft.dimension},
             part.draft.control_values);

  if (degree == 1 && draft.dimension == 1) {
    const auto slope = [&](std::size_t span) {
      return (draft.control_values[span + 1] - draft.control_values[span]) /
             draft.knots().width(span);
    };
    part.end_slopes = {slope(spans.first), slope(spans.last - 1)};
  }

  const Knots range = part.draft.knots();
  const Range inside{at_head ? 0 : count_below(parameters, range.start()),
                     at_tail ? sites() : count_below(parameters, range.end())};
  part.first_site = first_site + inside.first;
  part.parameters.assign({parameters.data() + inside.first, inside.size()});
  copy_range(errors, inside, part.errors);
  assert(part.is_consistent());
}

void Stretch::paste(Range spans, const Stretch& part) {
  assert(part.is_consistent());
  assert(part.first_site >= first_site && part.first_site + part.sites() <= first_site + sites());
  const std::size_t degree = draft.degree;
  const Range inner_knots{spans.first + degree + 1, spans.last + degree};
  replace(draft.knot_values, inner_knots, part.draft.knot_values, degree + 1);
  replace(tried, inner_knots, part.tried, degree + 1);
  replace(draft.control_values,
          {spans.first * draft.dimension, (spans.last + degree) * draft.dimension},
          part.draft.control_values, 0);
  const std::size_t offset = part.first_site - first_site;
  std::ranges::copy(part.parameters, parameters.begin() + offset);
  std::ranges::copy(part.errors, at(errors, offset));
}

void Stretch::drop_knot(std::size_t knot) {
  assert(draft.free_knots().contains(knot));
  const Range free = draft.free_controls();
  const std::size_t first = draft.periodic() ? draft.degree : free.first;
  const std::size_t control = std::clamp(knot - (draft.degree + 1) / 2, first, free.last - 1);
  draft.control_values.erase(at(draft.control_values, control * draft.dimension),
                             at(draft.control_values, (control + 1) * draft.dimension));
  draft.knot_values.erase(at(draft.knot_values, knot));
  tried.erase(at(tried, knot));
}

void Stretch::insert_knot(std::size_t knot, double t) {
  std::vector<double>& knots = draft.knot_values;
  assert(knots[knot - 1] <= t && t <= knots[knot]);
  draft.control_values.insert(at(draft.control_values, knot * draft.dimension), draft.dimension, 0);
  draft.set_control(knot, draft.control(knot - 1));
  // Boehm's rule, from the back so that each point is mixed with one that has not moved yet.
  for (std::size_t i = knot - 1; i >= knot - draft.degree; --i) {
    const double share = (t - knots[i]) / (knots[i + draft.degree] - knots[i]);
    draft.set_control(i, lerp(draft.control(i - 1), draft.control(i), share));
  }
  knots.insert(at(knots, knot), t);
  tried.insert(at(tried, knot), 0);
}

bool Stretch::split_span(std::size_t span) {
  const std::size_t knot = span + draft.degree + 1;
  const double left = draft.knots().left(span);
  const double right = draft.knots().right(span);
  const double middle = left + (right - left) / 2;
  const Range free = draft.free_knots();
  if (knot < free.first || knot > free.last || !(left < middle && middle < right)) return false;
  for (std::size_t copy = 0; copy < draft.knot_copies; ++copy) insert_knot(knot + copy, middle);
  return true;
}

void Stretch::reopen(Range knots) {
  std::fill(at(tried, knots.first), at(tried, std::min(knots.last, tried.size())), 0);
}

void Stretch::replace_knots(Range knots, const std::vector<double>& others) {
  const Draft old = draft;
  replace(draft.knot_values, knots, others, 0);
  tried.assign(draft.knot_values.size(), 0);
  const Knots from = old.knots();
  const std::size_t count = draft.knots().controls();
  draft.control_values.resize(count * draft.dimension);
  const Points controls(old.dimension, old.control_values);
  const Range free{draft.periodic() ? draft.degree : draft.free_controls().first,
                   draft.free_controls().last};
  // The other control points are shaped by the same knots as before.
  const Range changed{std::max(free.first, knots.first - draft.degree),
                      std::min(free.last, knots.first + others.size())};
  for (std::size_t i = 0; i < count; ++i) {
    if (!changed.contains(i)) {
      draft.set_control(i, old.control(i < changed.first ? i : i + from.controls() - count));
      continue;
    }
    const double place = std::clamp(draft.knots().greville(i), from.start(), from.end());
    const std::size_t span = from.span_at(place);
    draft.set_control(i, combine(controls, span, from.degree, from.basis(span, place)));
  }
}

std::size_t Stretch::site_near(std::size_t span) const {
  return first_site + std::min(count_below(parameters, draft.knots().left(span)), sites() - 1);
}

std::size_t Stretch::rotate(std::size_t span, std::size_t lap) {
  assert(draft.periodic() && sites() == lap);
  while (span > 0 && draft.knots().width(span - 1) == 0) --span;
  const std::size_t spans = draft.spans();
  const double start = draft.knots().start();
  const double end = draft.knots().end();
  const double seam = draft.knots().left(span);
  // The range stays where it is. Far from 0 that rounds nothing, whereas moving it back there
  // would.
  const auto shifted = [&](double t) {
    return std::min(start + (t >= seam ? t - seam : (t - start) + (end - seam)), end);
  };

  std::vector<double> breaks(spans + 1, end);
  for (std::size_t k = 0; k < spans; ++k)
    breaks[k] = shifted(draft.knots().left((span + k) % spans));
  // Rounding must not close a span that is only a few doubles wide.
  const auto is_open = [&](std::size_t k) { return draft.knots().width((span + k) % spans) > 0; };
  for (std::size_t k = 0; k + 1 < spans; ++k)
    breaks[k + 1] =
        is_open(k) ? std::max(breaks[k + 1], std::nextafter(breaks[k], HUGE_VAL)) : breaks[k];
  for (std::size_t k = spans; k-- > 1;)
    breaks[k] =
        is_open(k) ? std::min(breaks[k], std::nextafter(breaks[k + 1], -HUGE_VAL)) : breaks[k + 1];
  draft.knot_values = periodic_knots(breaks, draft.degree);
  rotate_lap(std::span(draft.control_values), spans * draft.dimension, span * draft.dimension);
  rotate_lap(std::span(tried).subspan(draft.degree), spans, span);

  const std::size_t behind = count_below(parameters, seam);
  for (double& t : parameters) t = shifted(t);
  rotate_lap(std::span(parameters), lap, behind);
  rotate_lap(std::span(errors), lap, behind);
  first_site = (first_site + behind - 1) % lap + 1;
  return span;
}

void concatenate(std::span<const Stretch> parts, Stretch& whole, unsigned threads) {
  const std::size_t degree = whole.draft.degree;
  whole.draft.knot_values = parts.front().draft.knot_values;
  whole.draft.control_values = parts.front().draft.control_values;
  whole.tried = parts.front().tried;
  for (const Stretch& part : parts.subspan(1)) {
    extend(whole.draft.knot_values, degree, part.draft.knot_values, degree + 1);
    extend(whole.tried, degree, part.tried, degree + 1);
    extend(whole.draft.control_values, 0, part.draft.control_values, degree * part.draft.dimension);
  }
  parallel_for(parts.size(), whole.sites() > block_rows ? threads : 1, [&](std::size_t i) {
    const std::size_t offset = parts[i].first_site - whole.first_site;
    std::ranges::copy(parts[i].parameters, &whole.parameters[offset]);
    std::ranges::copy(parts[i].errors, at(whole.errors, offset));
  });
}

}  // namespace batten
