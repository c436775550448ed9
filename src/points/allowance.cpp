#include "points/allowance.hpp"

#include <algorithm>

#include "support/parallel.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

/// A turn says nothing about a chord this many times longer than the two chords beyond that turn.
constexpr double edge_ratio = 8;

/// The turn between two directions of length 1 that are so far `apart`, or 0 if it is a corner.
double bending_turn(double apart) {
  if (apart > 2 * std::sin(corner_turn / 2) - turn_rounding) return 0;
  // The series for 2 asin(apart / 2), cut short so that it errs on the low side.
  const double turn = apart * (1 + square(apart) * (1.0 / 24 + square(apart) * (3.0 / 640)));
  return std::max(0.0, turn - turn_rounding);
}

/// The chords that have a length.
class Moves {
 public:
  Moves(const Points& points, std::span<const double> chords, bool closed)
      : points_(points), chords_(chords), closed_(closed) {
    rows_.reserve(points.size());
    for (std::size_t row = 0; row < points.size(); ++row) {
      if (chords[row] > 0) rows_.push_back(row);
    }
  }

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t row(std::size_t move) const { return rows_[move]; }
  [[nodiscard]] double length(std::size_t move) const { return chords_[row(move)]; }

  // At an end of an open curve, a move is its own neighbour.
  [[nodiscard]] std::size_t before(std::size_t move) const {
    if (move > 0) return move - 1;
    return closed_ ? size() - 1 : move;
  }
  [[nodiscard]] std::size_t after(std::size_t move) const {
    if (move + 1 < size()) return move + 1;
    return closed_ ? 0 : move;
  }

  template <std::size_t D>
  [[nodiscard]] Vector<D> direction(std::size_t move) const {
    const std::span<const double> from = points_[row(move)];
    const std::span<const double> to = points_[row(move) + 1 < points_.size() ? row(move) + 1 : 0];
    const double reciprocal = 1 / length(move);
    return {from.size(), [&](std::size_t a) { return reciprocal * (to[a] - from[a]); }};
  }

 private:
  const Points& points_;
  std::span<const double> chords_;
  bool closed_;
  std::vector<std::size_t> rows_;
};

}  // namespace

std::vector<double> chord_lengths(const Points& points, bool closed, unsigned threads) {
  const std::size_t end = points.size() - 1;
  std::vector<double> lengths(points.size());
  for_each_block(end, threads, [&](std::size_t first, std::size_t last) {
    with_dimension(points.dimension(), [&]<std::size_t D>(Constant<D>) {
      for (std::size_t i = first; i < last; ++i)
        lengths[i] = distance(Vector<D>(points[i]), Vector<D>(points[i + 1]));
    });
  });
  if (closed) lengths[end] = distance(Vec(points[end]), Vec(points[0]));
  return lengths;
}

std::vector<double> curve_bulges(const Points& points, std::span<const double> chords, bool closed,
                                 unsigned threads) {
  const Moves moves(points, chords, closed);
  std::vector<double> bulges(points.size());
  const auto measure = [&]<std::size_t D>(Constant<D>, std::size_t first, std::size_t last) {
    Vector<D> heading = moves.direction<D>(first);
    double turn_in = bending_turn(distance(moves.direction<D>(moves.before(first)), heading));
    for (std::size_t move = first; move < last; ++move) {
      const std::size_t before = moves.before(move);
      const std::size_t after = moves.after(move);
      const auto bulge = [&](double turn, std::size_t beside, std::size_t beyond) {
        const double longer = std::max(moves.length(beside), moves.length(beyond));
        return moves.length(move) <= edge_ratio * longer ? moves.length(move) * turn / 8 : 0;
      };
      const Vector<D> next = moves.direction<D>(after);
      const double turn_out = bending_turn(distance(heading, next));
      bulges[moves.row(move)] =
          bulge(turn_in, before, moves.before(before)) + bulge(turn_out, after, moves.after(after));
      turn_in = turn_out;
      heading = next;
    }
  };
  for_each_block(moves.size(), threads, [&](std::size_t first, std::size_t last) {
    with_dimension(points.dimension(), [&](auto d) { measure(d, first, last); });
  });
  return bulges;
}

std::vector<double> function_bulges(const Points& heights, std::span<const std::size_t> starts) {
  const std::size_t gaps = starts.size() - 2;
  std::vector<double> rises(gaps + 2);  // With a zero at each end.
  for (std::size_t gap = 0; gap < gaps; ++gap) {
    const auto [low, high] = std::ranges::minmax(
        std::span(heights.values()).subspan(starts[gap], starts[gap + 2] - starts[gap]));
    rises[gap + 1] = high - low;
  }
  std::vector<double> bulges(heights.size());
  for (std::size_t gap = 0; gap < gaps; ++gap) {
    bulges[starts[gap + 1] - 1] = std::max({rises[gap], rises[gap + 1], rises[gap + 2]}) / 4;
  }
  return bulges;
}

}  // namespace batten
