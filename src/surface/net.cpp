#include "surface/net.hpp"

#include <algorithm>
#include <cmath>

#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"
#include "surface/rows.hpp"

namespace batten {
namespace {

/// Spans narrower than this many cells would let a surface ripple unseen between the lines of a
/// grid.
constexpr double narrowest_cells = 0.8;

/// Pushes the inner breaks apart, with their places counted in lines of the grid.
void keep_apart(std::span<const double> lines, std::vector<double>& breaks) {
  std::vector<double> cells;
  for (const double x : breaks) {
    const std::size_t line =
        std::clamp<std::size_t>(count_below(lines, x), 1, lines.size() - 1) - 1;
    cells.push_back(static_cast<double>(line) +
                    (x - lines[line]) / (lines[line + 1] - lines[line]));
  }
  const std::size_t spans = breaks.size() - 1;
  const double gap =
      std::min(narrowest_cells, (cells.back() - cells.front()) / static_cast<double>(spans));
  for (std::size_t k = 0; k <= spans; ++k) cells[k] -= gap * static_cast<double>(k);
  std::vector<double> ordered(cells.size());
  put_in_order(cells, ordered);
  for (std::size_t k = 1; k < spans; ++k) {
    const double cell =
        std::min(std::max(ordered[k], cells.front()), cells.back()) + gap * static_cast<double>(k);
    const std::size_t line =
        std::min(static_cast<std::size_t>(std::max(cell, 0.0)), lines.size() - 2);
    breaks[k] = std::lerp(lines[line], lines[line + 1], cell - static_cast<double>(line));
  }
}

}  // namespace

Net Net::flat(const Field& field, std::size_t degree,
              const std::array<std::vector<double>, 2>& inner) {
  Net net{degree, {}, {}};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    std::vector<double>& knots = net.knot_values[axis] =
        clamped_knots(std::array{field.low[axis], field.high[axis]}, degree);
    knots.insert(knots.begin() + std::ssize(knots) / 2, inner[axis].begin(), inner[axis].end());
  }
  net.heights.resize(net.controls(0) * net.controls(1));
  return net;
}

Net Net::with_breaks(std::size_t axis, std::span<const double> breaks) const {
  Net net{degree, knot_values, {}};
  net.knot_values[axis] = clamped_knots(breaks, degree);
  net.heights.resize(net.controls(0) * net.controls(1));
  return net;
}

Net Net::transposed() const {
  return {degree, {knot_values[1], knot_values[0]}, transposed_table(heights, controls(1))};
}

Net Net::part(Range spans) const {
  const auto values = std::span(knot_values[0]).subspan(spans.first, spans.size() + 2 * degree + 1);
  const auto lines =
      std::span(heights).subspan(spans.first * controls(1), (spans.size() + degree) * controls(1));
  return {degree, {{{values.begin(), values.end()}, knot_values[1]}}, {lines.begin(), lines.end()}};
}

void Net::follow(const Net& other, Range free) {
  const Knots along = knots(0);
  const std::size_t width = controls(1);
  std::vector<double> places;
  for (std::size_t span = 0; span < along.spans(); ++span) {
    for (std::size_t k = 0; k <= degree; ++k) {
      places.push_back(along.left(span) + along.width(span) * (static_cast<double>(k) + 0.5) /
                                              static_cast<double>(degree + 1));
    }
  }
  const Sampling sampling(along, places);
  std::vector<double> gaps(places.size() * width);
  std::vector<double> own(gaps.size());
  evaluate_rows(sampling, heights, width, gaps, own);
  evaluate_rows({other.knots(0), places}, other.heights, width, own, gaps);
  // Far from the origin, rounding can merge the places in a narrow span.
  if (const RowFit fit(along, sampling, free); fit.determined()) {
    const std::vector<double> step = fit.solve(gaps, width);
    add_multiple(1, step.data(), &heights[free.first * width], step.size());
  }
}

Surface Net::surface(const Field& field) const {
  std::vector<double> z = heights;
  for (std::size_t k = 0; k < z.size(); ++k)
    z[k] = field.plane_at(knots(0).greville(k / controls(1)), knots(1).greville(k % controls(1))) +
           field.unit * z[k];
  return {{static_cast<int>(degree), static_cast<int>(degree)}, knot_values, std::move(z)};
}

std::vector<double> equalised_breaks(const Field& field, std::size_t axis,
                                     std::span<const double> breaks, std::span<const double> masses,
                                     std::size_t count) {
  std::vector<double> placed = equal_shares(breaks, masses, count);
  if (field.gridded) keep_apart(field.places[axis], placed);
  // Rounding can merge breaks that are very near, far from the origin.
  placed.erase(std::ranges::unique(placed, std::greater_equal()).begin(), placed.end());
  placed.back() = breaks.back();
  return placed;
}

}  // namespace batten
