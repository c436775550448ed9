#include "points/staircase.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace batten {
namespace {

/// Values that were printed with few digits miss their lattice by up to this share of its spacing.
constexpr double lattice_slack = 0.15;
/// A move of more spacings than this says nothing about the lattice, as their errors add up.
constexpr double longest_telling_move = 8;
/// The usual move along a staircase is at most so many spacings: two for an outline that passes
/// between its pixels.
constexpr double longest_usual_move = 2.5;
/// Fewer stairs or levels than this may be the shape itself. A curve is less often meant to step.
constexpr std::size_t least_function_stairs = 6;
constexpr std::size_t least_curve_stairs = 3;
constexpr double least_levels = 5;

struct Axis {
  /// 0 if the values are all the same.
  double spacing = 0;
  /// The moves between two rests, and the rests between two moves. An exact polygon has neither.
  std::size_t stairs = 0;
};

std::optional<Axis> lattice_of(std::span<const double> values, double margin) {
  const auto move = [&](std::size_t i) { return std::abs(values[i] - values[i - 1]); };
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (move(i) > margin) least = std::min(least, move(i));
  }
  if (std::isinf(least)) return Axis{};
  double sum = 0;
  double count = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (move(i) < least || move(i) > (1 + 2 * lattice_slack) * least) continue;
    sum += move(i);
    ++count;
  }
  Axis axis{sum / count};
  std::size_t usual = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double spacings = move(i) / axis.spacing;
    if (spacings < longest_telling_move &&
        std::abs(spacings - std::round(spacings)) > lattice_slack)
      return {};
    usual += spacings < longest_usual_move ? 1U : 0U;
    const auto rests = [&](std::size_t k) { return move(k) <= margin; };
    if (i > 2 && rests(i) == rests(i - 2) && rests(i) != rests(i - 1) &&
        move(i - 1) < longest_usual_move * axis.spacing)
      ++axis.stairs;
  }
  return 2 * usual > values.size() ? std::optional(axis) : std::nullopt;
}

/// Raises each of `treads` to the length of the run of equal values that it lies in.
void note_treads(std::span<const double> values, double spacing, std::vector<double>& treads) {
  for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
    while (last < values.size() && std::abs(values[last] - values[first]) < spacing / 2) ++last;
    for (std::size_t i = first; i < last; ++i)
      treads[i] = std::max(treads[i], static_cast<double>(last - first));
  }
}

}  // namespace

std::optional<Staircase> find_staircase(const Corridor& corridor) {
  std::vector<double> treads(corridor.lap, 1);
  double squares = 0;
  double axes = 0;
  double levels = 0;
  std::size_t stairs = 0;
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    const std::span values(corridor.sites[a], corridor.lap);
    const std::optional<Axis> axis = lattice_of(values, corridor.margin);
    if (!axis) return {};
    if (axis->spacing == 0) continue;
    const auto [low, high] = std::ranges::minmax(values);
    levels = std::max(levels, (high - low) / axis->spacing);
    stairs += axis->stairs;
    squares += square(axis->spacing);
    ++axes;
    note_treads(values, axis->spacing, treads);
  }
  const std::size_t least_stairs =
      corridor.is_function() ? least_function_stairs : least_curve_stairs;
  if (stairs < least_stairs || levels < least_levels) return {};
  const auto middle = treads.begin() + std::ssize(treads) / 2;
  std::ranges::nth_element(treads, middle);
  return Staircase{std::sqrt(squares / axes), *middle};
}

}  // namespace batten
