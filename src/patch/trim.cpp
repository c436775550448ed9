#include "patch/trim.hpp"

#include <utility>

#include <batten/fit.hpp>

#include "spline/knot_vectors.hpp"

namespace batten::freeform {
namespace {

/// A trim follows its rim to this share of the tolerance, or of the raggedness of a cloud.
constexpr double trim_share = 0.4;
/// The outline of a cloud is a guess, in which only a sharper turn than this is a corner.
constexpr double ragged_corner = 75;

/// The parameters times the typical speeds along the rims, so that distances are about true.
struct Plane {
  Uv speeds{};

  explicit Plane(const Skin& skin) {
    const Indices& rim = skin.chart->rims[0];
    for (const std::size_t i : rim) {
      for (std::size_t a = 0; a < 2; ++a)
        speeds[a] += norm(skin.samples[i].jet.tangents[a]) / real(rim.size());
    }
  }
  [[nodiscard]] Xyz operator()(const Uv& p) const {
    return {speeds[0] * p[0], speeds[1] * p[1], 0};
  }
};

/// The places round a rim. A long step, across a bay or a notch, is followed in space: its straight
/// line in the parameters may swing far out on the surface.
Polygon places_round(const Skin& skin, const Indices& rim) {
  constexpr double least_long = 2;  // In usual steps.
  constexpr double most_pieces = 8;
  constexpr int landing_steps = 12;
  const auto sample = [&](std::size_t k) -> const Sample& {
    return skin.samples[rim[k % rim.size()]];
  };
  std::vector<double> lengths(rim.size());
  for (std::size_t k = 0; k < rim.size(); ++k)
    lengths[k] = norm(sample(k + 1).point - sample(k).point);
  const double usual = middle_of(lengths);
  Polygon places;
  for (std::size_t k = 0; k < rim.size(); ++k) {
    const Sample& from = sample(k);
    const Sample& to = sample(k + 1);
    places.push_back(from.place);
    if (!(lengths[k] > least_long * usual)) continue;
    const auto pieces = static_cast<std::size_t>(std::min(lengths[k] / usual, most_pieces));
    for (std::size_t piece = 1; piece < pieces; ++piece) {
      const double share = real(piece) / real(pieces);
      Sample between{no_index,
                     from.jet.point + share * (to.jet.point - from.jet.point),
                     {std::lerp(from.place[0], to.place[0], share),
                      std::lerp(from.place[1], to.place[1], share)}};
      between.jet = skin.net.at(between.place);
      project(skin.net, skin.margin(), landing_steps, between);
      places.push_back(between.place);
    }
  }
  return without_loops(std::move(places));
}

/// Moves the vertices of a rim outwards, by `spare` and by what it takes to enclose the `strays`.
Polygon widened(const Polygon& rim, const Plane& plane, std::span<const Uv> strays, double reach,
                double spare) {
  const std::size_t count = rim.size();
  std::vector<double> pushes(count);
  const bool outline = signed_area(rim) > 0;
  for (const Uv& stray : strays) {
    if (encloses({&rim, 1}, stray) == outline) continue;  // It is beyond another rim.
    std::pair nearest{reach, no_index};
    for (std::size_t k = 0; k < count; ++k) {
      nearest = std::min(
          nearest, {segment_distance(plane(stray), plane(rim[k]), plane(rim[(k + 1) % count])), k});
    }
    if (nearest.second == no_index) continue;
    for (const std::size_t k : {nearest.second, (nearest.second + 1) % count})
      pushes[k] = std::max(pushes[k], nearest.first);
  }
  Polygon wider;
  for (std::size_t k = 0; k < count; ++k) {
    const Xyz in = unit(plane(rim[k]) - plane(rim[(k + count - 1) % count]));
    const Xyz out = unit(plane(rim[(k + 1) % count]) - plane(rim[k]));
    // At a corner the vertex moves farther than its edges, but at most twice as far.
    const double mitre = 1 / std::max(norm(in + out) / 2, 0.5);
    const Xyz push = mitre * (pushes[k] + spare) * cross(unit(in + out), {0, 0, 1});
    Uv& place = wider.emplace_back();
    for (std::size_t a = 0; a < 2; ++a)
      place[a] =
          std::clamp(rim[k][a] + push[a] / plane.speeds[a], trim_margin / 2, 1 - trim_margin / 2);
  }
  return without_loops(std::move(wider));
}

/// The rows near a rim that lie outside the rims.
std::vector<Uv> strays_of(const Scan& scan, const Chart& chart, std::span<const Polygon> rims,
                          std::span<const Uv> places) {
  std::vector<bool> on_rim(chart.vertices.size());
  for (const Indices& rim : chart.rims) {
    for (const std::size_t i : rim) on_rim[i] = true;
  }
  std::vector<bool> near = on_rim;
  for (const auto& [a, b] : chart.edges) {
    if (on_rim[a] || on_rim[b]) near[a] = near[b] = true;
  }
  std::vector<Uv> strays;
  for (std::size_t row = 0; row < places.size(); ++row) {
    if (near[chart.owners[row]] && !scan.left_out[row] && !encloses(rims, places[row]))
      strays.push_back(places[row]);
  }
  return strays;
}

Spline polyline_of(const Polygon& polygon) {
  Points vertices;
  std::vector<double> breaks;
  for (std::size_t k = 0; k <= polygon.size(); ++k) {
    vertices.push_back(polygon[k % polygon.size()]);
    breaks.push_back(real(k) / real(polygon.size()));
  }
  return {1, clamped_knots(breaks, 1), std::move(vertices), true};
}

/// A smooth curve if one stays simple and within the square, and otherwise the polygon itself.
Spline curve_along(const Polygon& polygon, const Plane& plane, FitOptions options) {
  constexpr std::size_t fewest_smoothed = 8;
  constexpr int attempts = 3;
  Points points;
  for (const Uv& place : polygon) points.push_back({plane(place).x, plane(place).y});
  for (int attempt = 0; attempt < attempts && polygon.size() >= fewest_smoothed; ++attempt) {
    const Spline fitted = fit(points, options).spline.clamped();
    Points controls = fitted.control_points();
    for (std::size_t i = 0; i < controls.size(); ++i) {
      for (std::size_t a = 0; a < 2; ++a) controls[i][a] /= plane.speeds[a];
    }
    Spline curve(fitted.degree(), fitted.knots(), std::move(controls), true);
    const Polygon followed = polygon_of(curve);
    const bool within = std::ranges::all_of(
        followed, [](const Uv& p) { return std::min(p[0], p[1]) > 0 && std::max(p[0], p[1]) < 1; });
    if (within && !find_crossing(followed)) return curve;
    options.tolerance = options.tolerance.value_or(0) / 3;
    options.polyline = attempt > 0;
  }
  return polyline_of(polygon);
}

}  // namespace

std::vector<Spline> trims_of(const Scan& scan, const Skin& skin, std::span<const Uv> places,
                             double tolerance) {
  const Chart& chart = *skin.chart;
  if (chart.rims.empty()) return {};
  const Plane plane(skin);
  std::vector<Polygon> rims;
  for (const Indices& rim : chart.rims) rims.push_back(places_round(skin, rim));
  const std::vector<Uv> strays = strays_of(scan, chart, rims, places);

  FitOptions options{.closed = true, .effort = Effort::fast, .threads = 1};
  const double finest = 1e-6;  // Of the diagonal. No edge of a scan is known better.
  options.tolerance = std::max(trim_share * std::max(tolerance, chart.raggedness), finest);
  if (chart.raggedness > 0) options.corner_angle = ragged_corner;
  const double reach = 2 * tolerance + 4 * chart.raggedness;
  std::vector<Spline> trims;
  for (const Polygon& rim : rims) {
    const Polygon wider = widened(rim, plane, strays, reach, trim_share * chart.raggedness);
    if (wider.size() >= 3) trims.push_back(curve_along(wider, plane, options));
  }
  return trims;
}

}  // namespace batten::freeform
