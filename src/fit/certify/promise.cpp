#include "fit/certify/promise.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "points/allowance.hpp"
#include "points/bounds.hpp"
#include "points/period.hpp"
#include "points/weights.hpp"
#include "spline/geometry.hpp"

namespace batten {

Promise::Promise(const Points& points, const FitOptions& options, const FitResult& result)
    : points_(points),
      function_(options.kind == Kind::function),
      closed_(result.spline.closed()),
      polyline_(options.polyline),
      rows_(counted_rows(points.size(), options.weights, result.report.outliers)),
      rounded_(result.report.rounded) {
  assert(result.parameters.size() == points.size());
  const Spline& spline = result.spline;
  if (function_) {
    const auto place = [&](std::size_t row) { return wrap(spline, points[row][0]); };
    if (!std::ranges::is_sorted(rows_, {}, place)) std::ranges::stable_sort(rows_, {}, place);
    for (const std::size_t row : rows_) parameters_.push_back(place(row));
  } else {
    parameters_ = picked(result.parameters, rows_);
  }
  if (closed_) {
    parameters_.push_back(
        std::max(parameters_.back(), parameters_.front() + (spline.end() - spline.start())));
  }
  if (closed_ && function_) {
    const Bounds bounds = bounds_of(points);
    blur_ = 2 * Period(bounds.low[0], bounds.high[0], options.period).blur();
  }
  if (!result.report.tolerance) return;
  tolerance_ = *result.report.tolerance;
  tolerances_ =
      row_tolerances(tolerance_, picked(options.tolerances, rows_), picked(options.weights, rows_));
}

std::optional<std::size_t> Promise::step(std::size_t& index, int direction) const {
  if (!closed_ && index == (direction > 0 ? size() - 1 : 0)) return {};
  if (direction > 0) return std::exchange(index, after(index));
  return index = (index > 0 ? index : size()) - 1;
}

template <class Visit>
void Promise::for_each_end_row(std::size_t gap, const Visit& visit) const {
  for (const int direction : {-1, 1}) {
    std::size_t index = direction < 0 ? gap : after(gap);
    std::optional<std::size_t> crossed;
    do {
      visit(index);
      crossed = step(index, direction);
    } while (crossed && crossed != gap && is_empty(*crossed));
  }
}

std::optional<std::size_t> Promise::next_move(std::size_t gap, int direction) const {
  std::size_t index = direction < 0 ? gap : after(gap);
  std::optional<std::size_t> crossed = step(index, direction);
  const auto stands = [&](std::size_t other) {
    return function_ ? is_empty(other) : std::ranges::equal(target(other), target(after(other)));
  };
  while (crossed && crossed != gap && stands(*crossed)) crossed = step(index, direction);
  return crossed;
}

Segment Promise::spine_of(std::size_t gap) const {
  if (!function_) return {Vec(target(gap)), Vec(target(after(gap)))};
  Bounds range{Vec(target(gap)), Vec(target(gap))};
  for_each_end_row(gap, [&](std::size_t index) { range.include(Vec(target(index))); });
  return {range.low, range.high};
}

bool Promise::is_rounded(std::size_t arriving, std::size_t leaving) const {
  for (std::size_t index = after(arriving);; index = after(index)) {
    if (std::ranges::binary_search(rounded_, rows_[index])) return true;
    if (index == leaving) return false;
  }
}

double Promise::function_bulge(std::size_t gap) const {
  const auto rise_of = [&](std::size_t other) {
    const Segment spine = spine_of(other);
    return spine.to[0] - spine.from[0];
  };
  double rise = rise_of(gap);
  for (const int direction : {-1, 1}) {
    if (const auto beside = next_move(gap, direction)) rise = std::max(rise, rise_of(*beside));
  }
  return rise / 4;
}

template <std::size_t D>
double Promise::curve_bulge(std::size_t gap) const {
  const auto chord_of = [&](std::size_t other) {
    return Vector<D>(target(after(other))) - Vector<D>(target(other));
  };
  const Vector<D> chord = chord_of(gap);
  const double length = norm(chord);
  if (polyline_ || length == 0) return 0;
  double turns = 0;
  for (const int direction : {-1, 1}) {
    const std::optional<std::size_t> beside = next_move(gap, direction);
    if (!beside) continue;
    const double turn = angle(chord, chord_of(*beside));
    if (turn <= corner_turn ||
        (direction < 0 ? is_rounded(*beside, gap) : is_rounded(gap, *beside)))
      turns += turn;
  }
  return length * turns / 8;
}

double Promise::radius_of(std::size_t gap) const {
  double largest = std::max(tolerance(gap), tolerance(after(gap)));
  if (function_ && !tolerances_.empty())
    for_each_end_row(gap, [&](std::size_t i) { largest = std::max(largest, tolerances_[i]); });
  if (function_) return largest + function_bulge(gap);
  return largest + with_dimension(points_.dimension(),
                                  [&]<std::size_t D>(Constant<D>) { return curve_bulge<D>(gap); });
}

}  // namespace batten
