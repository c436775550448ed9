#include "fit/row_subset.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "points/bounds.hpp"
#include "points/weights.hpp"

namespace batten {
namespace {

/// The parameter from `low` to `high` at which the spline is about nearest to `point`.
double nearest_between(const Spline& spline, const Vec& point, double low, double high) {
  return std::lerp(low, high, Segment{Vec(spline(low)), Vec(spline(high))}.share_nearest(point));
}

}  // namespace

RowSubset::RowSubset(const Request& whole, std::span<const std::size_t> left_out)
    : options(whole.options), whole_(whole), points_(whole.points.dimension()) {
  const std::size_t count = whole.points.size();
  for (std::size_t row = 0; row < count; ++row) {
    if (std::ranges::binary_search(left_out, row)) continue;
    kept_.push_back(row);
    user_rows_.push_back(whole.rows.empty() ? row : whole.rows[row]);
    points_.push_back(whole.points[row]);
  }
  if (kept_.size() < 2) throw InvalidInput("fewer than 2 rows are left to fit");
  for (std::vector<double>* column : {&options.parameters, &options.weights, &options.tolerances})
    *column = picked(*column, kept_);
  for (std::vector<std::size_t>* rows : {&options.pins, &options.corner_rows}) {
    for (std::size_t& row : *rows)
      row = static_cast<std::size_t>(std::ranges::lower_bound(kept_, row) - kept_.begin());
  }
  // Whether it is a loop, and how long, must not depend on which rows are left.
  options.closed = is_closed(whole);
  if (options.kind == Kind::function && is_closed(whole) && !options.period) {
    const Bounds bounds = bounds_of(whole.points);
    options.period = bounds.high[0] - bounds.low[0];
  }
}

FitResult RowSubset::widen(FitResult result) const {
  const Points& points = whole_.points;
  const std::vector<double> known = std::exchange(result.parameters, whole_.options.parameters);
  if (!result.parameters.empty()) return result;
  const Spline& spline = result.spline;
  const double last =
      spline.closed() ? known.front() + (spline.end() - spline.start()) : known.back();
  for (std::size_t row = 0, next = 0; row < points.size(); ++row) {
    if (spline.kind() == Kind::function) {
      result.parameters.push_back(points[row][0]);
    } else if (next < kept_.size() && kept_[next] == row) {
      result.parameters.push_back(known[next++]);
    } else {
      result.parameters.push_back(nearest_between(
          spline, Vec(points[row]), row > 0 ? result.parameters.back() : known.front(),
          next < known.size() ? known[next] : std::max(last, known.back())));
    }
  }
  return result;
}

std::vector<std::size_t> weightless_rows(std::span<const double> weights) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < weights.size(); ++row) {
    if (weights[row] == 0) rows.push_back(row);
  }
  return rows;
}

}  // namespace batten
