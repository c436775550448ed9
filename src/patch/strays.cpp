#include "patch/strays.hpp"

#include <utility>

#include "patch/neighbours.hpp"
#include "solve/skyline.hpp"
#include "support/parallel.hpp"

namespace batten::freeform {
namespace {

/// A row is judged by a quadric through so many neighbours, or by so many on each side in a
/// section.
constexpr std::size_t judges = 24;
constexpr std::size_t side_judges = 6;
/// A stray stands off by this many times the median, both nearby and overall. For normal noise that
/// is 4.7 standard deviations.
constexpr double stray_medians = 7;
/// An offset below this share of the diagonal is rounding.
constexpr double least_offset = 1e-7;

/// From a row to the quadric through its neighbours, refitted without those that are far from it.
Xyz offset_from_quadric(std::span<const Xyz> points, const Indices& near, const Xyz& point) {
  const Spread spread = spread_of(points, near);
  if (spread.deviations[1] == 0) return {};
  using Terms = std::array<double, 6>;
  const auto terms_of = [&](const Xyz& p) {
    const double x = dot(p - spread.centre, spread.axes[0]) / spread.deviations[0];
    const double y = dot(p - spread.centre, spread.axes[1]) / spread.deviations[0];
    return Terms{1, x, y, x * x, x * y, y * y};
  };
  Terms quadric{};
  const auto height_over = [&](const Xyz& p) {
    double height = dot(p - spread.centre, spread.axes[2]);
    const Terms terms = terms_of(p);
    for (std::size_t k = 0; k < terms.size(); ++k) height -= quadric[k] * terms[k];
    return height;
  };
  constexpr int passes = 3;
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<double> sizes;
    for (const std::size_t i : near) sizes.push_back(std::abs(height_over(points[i])));
    const double limit = stray_medians / 2 * middle_of(sizes);
    Skyline matrix = Skyline::banded(quadric.size(), quadric.size());
    Terms change{};
    for (std::size_t n = 0; n < near.size(); ++n) {
      if (sizes[n] > limit) continue;
      const Terms terms = terms_of(points[near[n]]);
      const double height = height_over(points[near[n]]);
      for (std::size_t k = 0; k < terms.size(); ++k) {
        change[k] += terms[k] * height;
        for (std::size_t l = 0; l <= k; ++l) matrix(k, l) += terms[k] * terms[l];
      }
    }
    matrix.add_ridge(1e-6);
    if (!matrix.factor()) break;
    matrix.solve(change);
    for (std::size_t k = 0; k < change.size(); ++k) quadric[k] += change[k];
  }
  return -height_over(point) * spread.axes[2];
}

/// From a row to the nearest of the lines through two of its neighbours in a section. A corner lies
/// on the lines from either side.
Xyz offset_from_lines(std::span<const Xyz> section, std::size_t k) {
  Xyz least{endless, 0, 0};
  // An index below 0 wraps, and is then too large.
  for (const auto& [a, b] : {std::array{k - 1, k + 1}, {k - 2, k - 1}, {k + 1, k + 2}}) {
    if (a >= section.size() || b >= section.size()) continue;
    const Xyz way = unit(section[b] - section[a]);
    const Xyz offset = section[a] - section[k] - dot(section[a] - section[k], way) * way;
    if (squared(offset) < squared(least)) least = offset;
  }
  return least.x < endless ? least : Xyz{};
}

}  // namespace

void leave_out_strays(const PatchOptions& options, double tolerance, Scan& scan) {
  const std::span<const Xyz> points = scan.points;
  Indices starts{0};
  for (const std::size_t size : options.sections) starts.push_back(starts.back() + size);
  const Neighbours neighbours(options.sections.empty() ? points : points.first(0));
  const auto section_at = [&](std::size_t row) {
    const auto next = std::ranges::upper_bound(starts, row);
    return std::pair{*(next - 1), *next};
  };
  const auto judges_of = [&](std::size_t row) {
    Indices near = neighbours.nearest(points[row], judges + 1);
    if (!options.sections.empty()) {
      const auto [first, last] = section_at(row);
      for (std::size_t k = row - std::min(row - first, side_judges);
           k <= row + side_judges && k < last; ++k)
        near.push_back(k);
    }
    std::erase(near, row);
    return near;
  };
  std::vector<Xyz> offsets(points.size());
  std::vector<double> sizes(points.size());
  for_each_block(points.size(), options.threads, [&](std::size_t from, std::size_t to) {
    for (std::size_t row = from; row < to; ++row) {
      if (options.sections.empty()) {
        offsets[row] = offset_from_quadric(points, judges_of(row), points[row]);
      } else {
        const auto [first, last] = section_at(row);
        offsets[row] = offset_from_lines(points.subspan(first, last - first), row - first);
      }
      sizes[row] = norm(offsets[row]);
    }
  });
  const double limit = std::max({tolerance, stray_medians * middle_of(sizes), least_offset});
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (sizes[row] <= limit) continue;
    std::vector<double> nearby;
    for (const std::size_t other : judges_of(row)) nearby.push_back(sizes[other]);
    // The nearby median is of few rows, so it only vetoes where the surface is plainly rougher.
    scan.left_out[row] = sizes[row] > stray_medians / 2 * middle_of(std::move(nearby));
  }
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!scan.left_out[row]) continue;
    scan.points[row] += offsets[row];
    if (options.sections.empty()) continue;
    // The foot of a far stray on a line may lie beyond its neighbours.
    const auto [first, last] = section_at(row);
    if (row > first && row + 1 < last && !scan.left_out[row + 1])
      scan.points[row] = 0.5 * (points[row - 1] + points[row + 1]);
  }
}

}  // namespace batten::freeform
