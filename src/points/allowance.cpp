#include "points/allowance.hpp"

#include <algorithm>

#include "points/bounds.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

/// A turn says nothing about a chord this many times longer than the two chords beyond that turn.
constexpr double edge_ratio = 8;

/// Taken off every turn, so that a check that finds turns less exactly (by acos) still agrees.
constexpr double turn_rounding = 1e-7;

}  // namespace

std::vector<double> chord_lengths(const Points& points, bool closed) {
  const std::size_t last = points.size() - 1;
  std::vector<double> lengths(points.size());
  for (std::size_t i = 0; i < last; ++i) lengths[i] = distance(Vec(points[i]), Vec(points[i + 1]));
  if (closed) lengths[last] = distance(Vec(points[last]), Vec(points[0]));
  return lengths;
}

std::vector<double> curve_bulges(const Points& points, std::span<const double> chords,
                                 bool closed) {
  std::vector<std::size_t> moves;  // The rows whose chord has a length.
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (chords[row] > 0) moves.push_back(row);
  }
  const std::size_t count = moves.size();
  const auto wrapped = [&](std::size_t k) { return k < count ? k : k - count; };
  const auto direction = [&](std::size_t row) {
    const std::size_t next = row + 1 < points.size() ? row + 1 : 0;
    return (1 / chords[row]) * (Vec(points[next]) - Vec(points[row]));
  };

  std::vector<double> bulges(points.size());
  Vec incoming = direction(moves[closed ? count - 1 : 0]);
  for (std::size_t k = closed ? 0 : 1; k < count; ++k) {
    const std::size_t previous = wrapped(k + count - 1);
    const std::size_t before = moves[previous];
    const std::size_t after = moves[k];
    const Vec outgoing = direction(after);
    // The series for 2 asin(apart / 2), cut short so that it errs on the low side.
    const double apart = distance(incoming, outgoing);
    const double turn = apart * (1 + square(apart) * (1.0 / 24 + square(apart) * (3.0 / 640)));
    incoming = outgoing;
    if (turn < turn_rounding || apart > 2 * std::sin(corner_turn / 2) - turn_rounding) continue;

    const std::size_t earlier =
        closed || previous > 0 ? moves[wrapped(previous + count - 1)] : before;
    const std::size_t later = closed || k + 1 < count ? moves[wrapped(k + 1)] : after;
    const auto add = [&](std::size_t row, double beyond) {
      if (chords[row] <= edge_ratio * beyond)
        bulges[row] += chords[row] * (turn - turn_rounding) / 8;
    };
    add(before, std::max(chords[after], chords[later]));
    add(after, std::max(chords[before], chords[earlier]));
  }
  return bulges;
}

std::vector<double> function_bulges(const Points& heights, std::span<const std::size_t> starts) {
  const std::size_t gaps = starts.size() - 2;
  std::vector<double> rises(gaps + 2);  // With a zero at each end.
  for (std::size_t gap = 0; gap < gaps; ++gap) {
    const Bounds range = bounds_of(heights, starts[gap], starts[gap + 2]);
    rises[gap + 1] = range.high[0] - range.low[0];
  }
  std::vector<double> bulges(heights.size());
  for (std::size_t gap = 0; gap < gaps; ++gap) {
    bulges[starts[gap + 1] - 1] = std::max({rises[gap], rises[gap + 1], rises[gap + 2]}) / 4;
  }
  return bulges;
}

}  // namespace batten
