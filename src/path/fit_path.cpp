// The way in for paths: cuts the corridor at its corners, and fits the pieces on threads.
#include "path/fit_path.hpp"

#include <algorithm>
#include <utility>

#include "path/chain_prune.hpp"
#include "path/chain_seed.hpp"
#include "path/mixed.hpp"
#include "path/path_result.hpp"
#include "path/true_joints.hpp"
#include "points/bounds.hpp"
#include "points/round_ends.hpp"
#include "points/weights.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// Short pieces go to a thread in batches of at least this many sites.
constexpr std::size_t batch_sites = 256;
/// The segments are gathered after so many batches, so that they are never all held twice.
constexpr std::size_t wave_batches = 256;

bool is_level(const Points& points) {
  if (points.dimension() != 3) return false;
  const Bounds bounds = bounds_of(points);
  return bounds.low[2] == bounds.high[2];
}

/// Sites in order, of the first lap and perhaps the second.
struct Cuts {
  /// The ends of the pieces.
  std::vector<std::size_t> corners;
  /// Those, and the other sites that the path must pass through.
  std::vector<std::size_t> stops;
  bool smooth_loop = false;

  /// From one corner to the next.
  [[nodiscard]] std::span<const std::size_t> stops_of(std::size_t piece) const {
    const auto first = std::ranges::lower_bound(stops, corners[piece]);
    return {first, std::find(first, stops.end(), corners[piece + 1]) + 1};
  }
};

Cuts cuts_of(const Corridor& corridor, const FitOptions& options) {
  Cuts cuts{corners_of(corridor, options), {}};
  std::vector<std::size_t>& corners = cuts.corners;
  cuts.smooth_loop = corridor.closed && corners.empty();
  // A machine starts a loop where its input does.
  if ((!corridor.closed || corners.empty() || options.segments == Segments::arcs) &&
      (corners.empty() || corners.front() > 0))
    corners.insert(corners.begin(), 0);
  corners.push_back(corridor.closed ? corners.front() + corridor.lap : corridor.lap - 1);
  cuts.stops = corners;
  const auto stop_at = [&](std::size_t site) {
    cuts.stops.push_back(site < corners.front() ? site + corridor.lap : site);
  };
  for (const Pin& pin : corridor.constraints.pins) stop_at(pin.site);
  if (corridor.is_anchor(0)) stop_at(0);
  std::ranges::sort(cuts.stops);
  cuts.stops.erase(std::ranges::unique(cuts.stops).begin(), cuts.stops.end());
  return cuts;
}

/// Ranges of pieces.
std::vector<Range> batches_of(std::span<const std::size_t> corners) {
  std::vector<Range> batches;
  for (std::size_t first = 0, last = 1; last < corners.size(); ++last) {
    if (corners[last] - corners[first] >= batch_sites || last + 1 == corners.size())
      batches.push_back({std::exchange(first, last), last});
  }
  return batches;
}

void fit_piece(const PathSearch& search, Segments segments, std::span<const std::size_t> stops,
               bool smooth_loop, unsigned threads, PathPart& part) {
  if (segments == Segments::arcs) {
    part.start_at(Track(search.corridor).joint_at(stops.front()));
    for (std::size_t k = 1; k < stops.size(); ++k) {
      std::vector<Leg> legs = fewest_moves(search, stops[k - 1], stops[k], threads);
      restore_true_joints(search, stops[k - 1], legs);
      for (const Leg& leg : legs) part.add(leg);
    }
    return;
  }
  for (Chain& chain : seed_chains(search, stops, smooth_loop, threads)) {
    prune_chain(search, threads, chain);
    if (segments == Segments::mixed) {
      add_mixed(search, std::move(chain), threads, part);
    } else {
      part.add(chain);
    }
  }
}

FitResult fit_in_own_space(const Request& request, std::optional<double> level) {
  const FitOptions& options = request.options;
  const Corridor corridor = promised_corridor(request);
  const Cuts cuts = cuts_of(corridor, options);
  Meter meter(options.progress, static_cast<double>(cuts.stops.back() - cuts.stops.front()));
  const PathSearch search{corridor, 1, largest_radius(1, size_of(request) / corridor.frame.unit),
                          options.effort, meter};

  PathDraft draft{corridor, request.points, level};
  PathPart whole(draft);
  whole.reserve(corridor.lap);
  const std::vector<Range> batches = batches_of(cuts.corners);
  for (std::size_t done = 0; done < batches.size(); done += wave_batches) {
    const auto wave =
        std::span(batches).subspan(done, std::min(wave_batches, batches.size() - done));
    std::vector<std::size_t> sizes;
    for (const Range& pieces : wave)
      sizes.push_back(cuts.corners[pieces.last] - cuts.corners[pieces.first]);
    std::vector parts(wave.size(), PathPart(draft));
    share_threads(sizes, options.threads, [&](std::size_t i, unsigned threads) {
      for (std::size_t piece = wave[i].first; piece < wave[i].last; ++piece)
        fit_piece(search, options.segments, cuts.stops_of(piece), cuts.smooth_loop, threads,
                  parts[i]);
    });
    for (PathPart& part : parts) whole.add(std::move(part));
  }
  auto [path, parameters] = std::move(whole).finish();
  Report report{.tolerance = largest_tolerance(options.tolerance, options.tolerances)};
  report.rounded = rounded_rows(corridor);
  return path_result(std::move(path), std::move(parameters), std::move(report));
}

}  // namespace

const char* obstacle_to_segments(const Points& points, const FitOptions& options) {
  if (options.segments == Segments::spline) return nullptr;
  if (!options.tolerance && options.tolerances.empty()) return "need a tolerance";
  if (options.kind == Kind::function) return "are for curves, not functions";
  if (options.degree != 3) return "take no degree";
  if (options.method != Method::automatic) return "take no method";
  if (!makes_path(options.segments)) return nullptr;
  if (!options.parameters.empty()) return "cannot keep given parameters";
  if (points.dimension() > 3) return "have at most 3 dimensions";
  if (options.segments != Segments::arcs)
    return points.dimension() == 2 || is_level(points) ? nullptr
                                                       : "must lie in a plane of constant z";
  const bool tangents = !options.start_tangent.empty() || !options.end_tangent.empty();
  return tangents ? "take no tangents; tangent-arcs do" : nullptr;
}

FitResult fit_path(const Request& request) {
  FitOptions options = request.options;
  // The spline that stands in for the path should keep the promise too.
  options.reserve = std::max(options.reserve, 1.1 * stand_in_share);
  const Points& points = request.points;
  const bool level = is_level(points);
  Points flat;
  for (std::size_t row = 0; level && row < points.size(); ++row)
    flat.push_back(points[row].first(2));
  for (std::vector<double>* tangent : {&options.start_tangent, &options.end_tangent})
    tangent->resize(std::min<std::size_t>(tangent->size(), 2));
  return fit_in_own_space({level ? flat : points, options, request.rows},
                          level ? std::optional(points[0][2]) : std::nullopt);
}

}  // namespace batten
