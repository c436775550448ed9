// Noisy points are gathered into beads, until those lie on thin curves. The beads are threaded, and
// each point takes its turn from where it falls along a thread.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include <batten/error.hpp>
#include <batten/strands.hpp>

#include "patch/neighbours.hpp"
#include "points/bounds.hpp"
#include "points/checks.hpp"
#include "strands/threading.hpp"
#include "strands/unordered.hpp"

namespace batten {
namespace freeform {
namespace {

/// Beads are on thin curves if each and so many neighbours are typically this slender.
constexpr std::size_t judged = 5;
constexpr double slender = 0.17;
/// If half of them are this slender there is no noise, and the rest are only near another curve.
constexpr double exact = 0.04;
/// Fewer beads than this are too few to judge, or to gather further.
constexpr std::size_t fewest_beads = 24;
/// Each gathering reaches this much farther than the last.
constexpr double reach_growth = 1.4;
/// A thread of so few beads is a speck, and its points join the nearest longer one.
constexpr std::size_t speck_beads = 3;

/// The means of the points within `reach` of some of them, which are farther apart than that.
std::vector<Xyz> gathered(std::span<const Xyz> points, const Neighbours& neighbours, double reach) {
  std::vector<bool> taken(points.size());
  std::vector<Xyz> seeds;
  for (std::size_t i = 0, count = judged; i < points.size(); ++i) {
    if (taken[i]) continue;
    seeds.push_back(points[i]);
    const auto within = [&](std::size_t k) { return norm(points[k] - points[i]) <= reach; };
    Indices near = neighbours.nearest(points[i], count);
    while (near.size() < points.size() && within(near.back()))
      near = neighbours.nearest(points[i], 2 * near.size());
    std::erase_if(near, std::not_fn(within));
    for (const std::size_t k : near) taken[k] = true;
    count = near.size() + judged;
    // A seed at the edge of a band is drawn to its middle.
    seeds.back() = spread_of(points, near).centre;
    if (reach == 0) continue;
    for (const std::size_t k : neighbours.nearest(seeds.back(), 2 * count)) {
      if (norm(points[k] - seeds.back()) <= reach) taken[k] = true;
    }
  }
  return seeds;
}

struct Texture {
  /// The width of a few neighbours over their length, which three in four are within.
  double thickness;
  double spacing;
};

Texture texture_of(std::span<const Xyz> beads) {
  constexpr std::size_t most_judged = 2000;
  const Neighbours neighbours(beads);
  std::vector<double> thicknesses;
  std::vector<double> spacings;
  for (std::size_t i = 0; i < beads.size(); i += beads.size() / most_judged + 1) {
    const Indices near = neighbours.nearest(beads[i], judged);
    const Spread spread = spread_of(beads, near);
    thicknesses.push_back(spread.deviations[1] / spread.deviations[0]);
    spacings.push_back(norm(beads[near[2]] - beads[i]));
  }
  const double middle = middle_of(thicknesses);
  std::erase_if(thicknesses, [&](double thickness) { return thickness < middle; });
  return {middle < exact ? middle : middle_of(std::move(thicknesses)),
          middle_of(std::move(spacings))};
}

/// Nothing if the points fill an area.
std::optional<std::vector<Xyz>> beads_of(std::span<const Xyz> all) {
  // More points than this add little to the means of a noisy band.
  constexpr std::size_t most_gathered = 30'000;
  std::vector<Xyz> beads = gathered(all, Neighbours(all), 0);
  if (beads.size() < 2 * fewest_beads) return beads;
  Texture texture = texture_of(beads);
  std::vector<Xyz> points;
  const double stride = std::max(1.0, real(beads.size()) / most_gathered);
  for (std::size_t k = 0; real(k) * stride < real(beads.size()); ++k)
    points.push_back(beads[static_cast<std::size_t>(real(k) * stride)]);
  const Neighbours neighbours(points);
  for (double reach = texture.spacing; texture.thickness > slender; reach *= reach_growth) {
    std::vector<Xyz> fewer = gathered(points, neighbours, reach);
    // Few beads are thick from the bends of their curve, but never as thick as those of an area.
    constexpr double thickest_curve = 0.55;
    if (fewer.size() < fewest_beads)
      return texture.thickness < thickest_curve ? std::optional(beads) : std::nullopt;
    beads = std::move(fewer);
    texture = texture_of(beads);
  }
  return beads;
}

/// How far along a thread a point falls, in steps from bead to bead, given the bead nearest to it.
double turn_along(const Thread& thread, std::span<const Xyz> beads, std::size_t k,
                  const Xyz& point) {
  const std::size_t count = thread.beads.size();
  const auto bead = [&](std::size_t i) { return beads[thread.beads[i % count]]; };
  const Xyz in = k > 0 || thread.closed ? bead(k) - bead(k + count - 1) : bead(1) - bead(0);
  const Xyz out = k + 1 < count || thread.closed ? bead(k + 1) - bead(k) : in;
  const double ahead = dot(point - bead(k), unit(unit(in) + unit(out)));
  return real(k) + ahead / norm(ahead > 0 ? out : in);
}

std::vector<Strand> strands_on(const Points& rows, std::span<const Xyz> points,
                               std::span<const Xyz> beads) {
  std::vector<Thread> threads = thread_beads(beads);
  const auto is_speck = [](const Thread& thread) { return thread.beads.size() <= speck_beads; };
  const bool all_specks = std::ranges::all_of(threads, is_speck);
  std::erase_if(threads,
                [&](const Thread& t) { return all_specks ? t.beads.size() < 2 : is_speck(t); });
  std::vector<Xyz> threaded;
  std::vector<std::array<std::size_t, 2>> seats;
  for (std::size_t t = 0; t < threads.size(); ++t) {
    for (std::size_t k = 0; k < threads[t].beads.size(); ++k) {
      threaded.push_back(beads[threads[t].beads[k]]);
      seats.push_back({t, k});
    }
  }
  const Neighbours neighbours(threaded);
  Indices homes;
  std::vector<double> turns;
  for (const Xyz& point : points) {
    const auto [t, k] = seats[neighbours.nearest(point, 1)[0]];
    homes.push_back(t);
    turns.push_back(turn_along(threads[t], beads, k, point));
  }
  std::vector<Strand> strands(threads.size());
  std::vector<double> keys(threads.size());
  for (const std::size_t row : order_by(turns)) {
    Strand& strand = strands[homes[row]];
    strand.rows.push_back(row);
    strand.points.push_back(rows[row]);
    strand.closed = threads[homes[row]].closed;
    --keys[homes[row]];
  }
  std::vector<Strand> ordered;
  for (const std::size_t t : order_by(keys)) {
    if (!strands[t].rows.empty()) ordered.push_back(std::move(strands[t]));
  }
  return ordered;
}

/// Nothing if the points fill an area. They must not all be the same.
std::optional<std::vector<Strand>> strands_of(const Points& rows) {
  const Bounds bounds = bounds_of(rows);
  std::vector<Xyz> points;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Vec p = (1 / bounds.diagonal()) * (Vec(rows[row]) - bounds.low);
    points.push_back({p[0], p[1], p.size() > 2 ? p[2] : 0});
  }
  const std::optional<std::vector<Xyz>> beads = beads_of(points);
  return beads ? std::optional(strands_on(rows, points, *beads)) : std::nullopt;
}

double length_of(const Points& points) {
  double length = 0;
  for (std::size_t row = 1; row < points.size(); ++row)
    length += distance(Vec(points[row]), Vec(points[row - 1]));
  return length;
}

bool has_usable_size(const Points& points) {
  return std::isnormal(square(bounds_of(points).diagonal()));
}

}  // namespace
}  // namespace freeform

std::vector<Strand> find_strands(const Points& points) {
  if (points.dimension() != 2 && points.dimension() != 3)
    throw InvalidInput(
        fmt::format("unordered points need 2 or 3 coordinates, not {}", points.dimension()));
  check_points(points, Kind::curve);
  if (!freeform::has_usable_size(points))
    throw InvalidInput("the points are all the same, or too near or far to measure");
  if (auto strands = freeform::strands_of(points)) return std::move(*strands);
  throw Infeasible(
      "the points fill an area, and lie along no curves; for a surface, fit a patch (--patch)");
}

std::optional<std::string> note_on_order(const Points& points) {
  using freeform::real;
  // The first rows tell. Ordered ones, however noisy, take short steps and seldom turn back on a
  // long one; that is quick to see, and spares nearly every fit the search for strands.
  constexpr std::size_t fewest_rows = 20;
  constexpr std::size_t most_rows = 2000;
  constexpr double least_step = 0.03;
  constexpr double least_reversals = 0.1;
  constexpr double least_detour = 3;
  constexpr std::size_t most_strands = 8;
  const std::size_t count = std::min(points.size(), most_rows);
  if (count < fewest_rows || points.dimension() > 3) return {};
  double reversals = 0;
  with_dimension(points.dimension(), [&]<std::size_t D>(Constant<D>) {
    const auto at = [&](std::size_t row) { return Vector<D>(points[row]); };
    for (std::size_t row = 2; row < count; ++row)
      reversals += dot(at(row) - at(row - 1), at(row - 1) - at(row - 2)) < 0 ? 1 : 0;
  });
  if (reversals < least_reversals * real(count)) return {};
  const std::span<const double> values =
      std::span(points.values()).first(count * points.dimension());
  const Points first(points.dimension(), {values.begin(), values.end()});
  const double length = freeform::length_of(first);
  if (length < least_step * real(count) * bounds_of(points).diagonal() ||
      !freeform::has_usable_size(first))
    return {};
  const std::vector<Strand> strands = freeform::strands_of(first).value_or(std::vector<Strand>());
  double ordered = 0;
  for (const Strand& strand : strands) ordered += freeform::length_of(strand.points);
  if (strands.empty() || strands.size() > most_strands || length < least_detour * ordered)
    return {};
  return fmt::format(
      "the rows look unordered: their path is {:.0f} times as long as the curves that they lie on; "
      "--unordered (find_strands) puts them in order",
      length / ordered);
}

}  // namespace batten
