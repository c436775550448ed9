#include "tests/cpp/promise.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace batten::testing {
namespace {

/// Parameters in every part that the knots cut from a gap.
std::vector<Real> between(const Spline& spline, Real from, Real to) {
  constexpr int samples = 7;
  std::vector<Real> cuts{from, to};
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  for (const Real shift :
       spline.closed() ? std::vector{-period, 0.0L, period} : std::vector{0.0L}) {
    auto knot = std::ranges::upper_bound(spline.knots(), from - shift);
    for (; knot != spline.knots().end() && *knot + shift < to; ++knot)
      cuts.push_back(*knot + shift);
  }
  std::ranges::sort(cuts);
  std::vector<Real> values;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    for (int k = 0; k < samples && cuts[i] > cuts[i - 1]; ++k)
      values.push_back(cuts[i - 1] + (cuts[i] - cuts[i - 1]) * (k + 0.5L) / samples);
  }
  return values;
}

std::vector<Real> bulges(const std::vector<Point>& path, const std::vector<bool>& rounded,
                         bool closed) {
  std::vector<std::size_t> moves;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    if (path[i] != path[i + 1]) moves.push_back(i);
  }
  std::vector<Real> room(path.size());
  for (std::size_t k = closed ? 0 : 1; k < moves.size(); ++k) {
    const std::array gaps{moves[(k + moves.size() - 1) % moves.size()], moves[k]};
    const Point in = minus(path[gaps[0] + 1], path[gaps[0]]);
    const Point out = minus(path[gaps[1] + 1], path[gaps[1]]);
    const Real turn = std::acos(std::clamp(inner(in, out) / length(in) / length(out), -1.0L, 1.0L));
    if (turn > 1 && !rounded[k > 0 ? gaps[0] + 1 : 0]) continue;
    room[gaps[0]] += length(in) * turn / 8;
    room[gaps[1]] += length(out) * turn / 8;
  }
  return room;
}

/// The rows with a weight that are no outliers, each with the tolerance that the guide gives it.
template <class Options>
std::vector<KeptRow> kept_rows(const Points& points, const Options& options, const Report& report) {
  const auto weight = [&](std::size_t i) -> Real {
    return options.weights.empty() ? 1 : options.weights[i];
  };
  // Folding the x of a periodic function rounds it, which its slope magnifies.
  constexpr Real roundings = 256;
  const Real reported = report.tolerance
                            ? *report.tolerance
                            : report.max_error + roundings * double_spacing * magnitude_of(points);
  std::vector<KeptRow> rows;
  Real lightest = HUGE_VALL;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (weight(i) == 0 || std::ranges::count(report.outliers, i) > 0) continue;
    rows.push_back({i, reported});
    lightest = std::min(lightest, weight(i));
  }
  if (!options.repair || (!options.tolerance && options.tolerances.empty())) return rows;
  for (auto& [i, tolerance] : rows) {
    tolerance = std::min(options.tolerance.value_or(HUGE_VAL),
                         options.tolerances.empty() ? HUGE_VAL : options.tolerances[i]) *
                std::max(std::sqrt(lightest / weight(i)), 1e-3L);
  }
  return rows;
}

Real diagonal_of(const Points& points, const std::vector<KeptRow>& rows) {
  Point sides;
  for (std::size_t a = 0; a < points.dimension(); ++a) {
    const auto coordinate = [&](const KeptRow& row) { return points[row.index][a]; };
    const auto [low, high] = std::ranges::minmax(rows, {}, coordinate);
    sides.push_back(coordinate(high) - coordinate(low));
  }
  return length(sides);
}

std::vector<Passage> curve_passages(const Points& points, const FitResult& result,
                                    std::vector<KeptRow> rows, bool polyline) {
  const Spline& spline = result.spline;
  std::vector<Real> t;
  std::vector<Point> path;
  std::vector<bool> rounded;
  for (const KeptRow& row : rows) {
    rounded.push_back(std::ranges::binary_search(result.report.rounded, row.index));
    t.push_back(result.parameters[row.index]);
    path.push_back(point_of(points[row.index]));
  }
  if (spline.closed()) {
    rows.push_back(rows.front());
    path.push_back(path.front());
    t.push_back(std::max(t.back(), t.front() + spline.end() - spline.start()));
  }
  const std::vector<Real> room = bulges(path, rounded, spline.closed());
  std::vector<Passage> passages;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    passages.push_back(
        {rows[i].index, t[i], t[i + 1], path[i], path[i + 1],
         std::max(rows[i].tolerance, rows[i + 1].tolerance) + (polyline ? 0 : room[i])});
  }
  return passages;
}

/// The rows of a function that have one x.
struct Place {
  std::size_t row;
  Real x;
  Real low;
  Real high;
  Real tolerance;
};

std::vector<Place> places_of(const Points& points, const Spline& spline,
                             const std::vector<KeptRow>& rows) {
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  std::vector<Place> all;
  // Folding leaves rounding between x that are whole periods apart.
  Real blur = 0;
  for (const auto& [i, tolerance] : rows) {
    all.push_back({i, folded(spline, points[i][0]), points[i][1], points[i][1], tolerance});
    if (spline.closed())
      blur = std::max(blur, 2e-12L * period + 8 * double_spacing * std::abs(points[i][0]));
  }
  for (Place& place : all) {
    if (spline.closed() && place.x >= spline.end() - blur) place.x -= period;
  }
  std::ranges::sort(all, {}, &Place::x);
  std::vector<Place> places{all.front()};
  for (std::size_t k = 1; k < all.size(); ++k) {
    if (all[k].x - all[k - 1].x > blur) places.push_back(all[k]);
    Place& last = places.back();
    last.low = std::min(last.low, all[k].low);
    last.high = std::max(last.high, all[k].high);
    last.tolerance = std::max(last.tolerance, all[k].tolerance);
  }
  if (spline.closed()) {
    places.push_back(places.front());
    places.back().x += period;
  }
  return places;
}

std::vector<Passage> function_passages(const std::vector<Place>& places, bool closed) {
  std::vector<Passage> passages;
  for (std::size_t i = 0; i + 1 < places.size(); ++i) {
    const Place& left = places[i];
    const Place& right = places[i + 1];
    passages.push_back({left.row, left.x, right.x, Point{std::min(left.low, right.low)},
                        Point{std::max(left.high, right.high)},
                        std::max(left.tolerance, right.tolerance)});
  }
  const std::size_t count = passages.size();
  const auto rise = [&](std::size_t i) {
    return passages[i % count].to[0] - passages[i % count].from[0];
  };
  for (std::size_t i = 0; i < count; ++i) {
    passages[i].room += std::max({closed || i > 0 ? rise(i + count - 1) : 0, rise(i),
                                  closed || i + 1 < count ? rise(i + 1) : 0}) /
                        4;
  }
  return passages;
}

/// As batten and SciPy fold it. That differs from the exact place only where a given tangent makes
/// the function so steep that the last digit of x matters.
Real folded_in_doubles(const Spline& spline, Real t) {
  if (!spline.closed() || t <= spline.end()) return t;
  return spline.start() +
         std::fmod(static_cast<double>(t) - spline.start(), spline.end() - spline.start());
}

const char* broken_order(const FitResult& result, const Terms& terms) {
  const Spline& spline = result.spline;
  if (spline.kind() == Kind::function) return nullptr;
  if (!std::ranges::is_sorted(result.parameters)) return "the parameters decrease";
  const Real first = result.parameters[terms.rows.front().index];
  const Real last = result.parameters[terms.rows.back().index];
  if (spline.closed() && last - first > (spline.end() - spline.start()) * most_tolerances)
    return "the parameters cover more than a period";
  if (!spline.closed() && (first != spline.start() || last != spline.end()))
    return "the curve does not run from the first point to the last";
  return nullptr;
}

}  // namespace

Terms terms_of(const Points& points, const FitOptions& options, const FitResult& result) {
  const Spline& spline = result.spline;
  const Report& report = result.report;
  Terms terms{kept_rows(points, options, report), {}};
  if (spline.kind() == Kind::function) {
    if (report.tolerance)
      terms.passages = function_passages(places_of(points, spline, terms.rows), spline.closed());
    return terms;
  }
  std::vector<KeptRow> rows = terms.rows;
  if (!report.tolerance) {
    // A curve that all but interpolates has no corridor to speak of, so a millionth of its size
    // passes.
    const Real bound = 2 * rows.front().tolerance + 1e-6L * diagonal_of(points, rows);
    for (KeptRow& row : rows) row.tolerance = std::max<Real>(bound, report.stray.value_or(0));
  }
  terms.passages = curve_passages(points, result, std::move(rows), options.polyline);
  return terms;
}

std::string broken_promise(const Points& points, const FitResult& result, const Terms& terms) {
  const Spline& spline = result.spline;
  if (const char* fault = broken_order(result, terms)) return fault;
  for (const auto& [i, tolerance] : terms.rows) {
    const Real t = spline.kind() == Kind::function ? points[i][0] : result.parameters[i];
    const auto error_at = [&, row = points[i]](Real at) {
      return length(minus(de_boor(spline, at), point_of(row.last(spline.dimension()))));
    };
    const Real error = std::min(error_at(t), error_at(folded_in_doubles(spline, t)));
    if (!(error <= tolerance * most_tolerances)) {
      return fmt::format("row {} is {} {} away", i + 1, error / tolerance,
                         result.report.tolerance ? "tolerances" : "reported errors");
    }
  }
  if (result.report.max_error > result.report.tolerance.value_or(HUGE_VAL))
    return "the report is beyond the tolerance";
  for (const Passage& passage : terms.passages) {
    for (const Real t : between(spline, passage.start, passage.end)) {
      if (const Real ratio = passage.excursion(de_boor(spline, t)); !(ratio <= most_tolerances))
        return fmt::format("after row {} it strays {} times too far", passage.after + 1, ratio);
    }
  }
  return "";
}

std::string broken_promise(const Points& points, const FitResult& result, double tolerance,
                           bool polyline) {
  if (result.parameters.size() != points.size()) return "there is not one parameter for each row";
  FitResult claimed = result;
  claimed.report.tolerance = tolerance;
  return broken_promise(points, claimed,
                        terms_of(points, {.tolerance = tolerance, .polyline = polyline}, claimed));
}

std::string broken_promise(const Points& points, const SurfaceResult& result,
                           const SurfaceOptions& options) {
  const Surface& surface = result.surface;
  const Spline rows(surface.degree()[0], surface.knots()[0],
                    Points(1, std::vector<double>(surface.controls()[0])));
  std::vector<Spline> lines;
  for (auto first = surface.heights().begin(); first != surface.heights().end();) {
    const auto last = first + static_cast<std::ptrdiff_t>(surface.controls()[1]);
    lines.emplace_back(surface.degree()[1], surface.knots()[1],
                       Points(1, {std::exchange(first, last), last}));
  }
  for (const auto& [i, tolerance] : kept_rows(points, options, result.report)) {
    Points column(1);
    for (const Spline& line : lines)
      column.push_back({static_cast<double>(de_boor(line, points[i][1])[0])});
    const Real error =
        de_boor(Spline(rows.degree(), rows.knots(), column), points[i][0])[0] - points[i][2];
    if (!(std::abs(error) <= tolerance * most_tolerances))
      return fmt::format("row {} is {} tolerances away", i + 1, error / tolerance);
  }
  return "";
}

}  // namespace batten::testing
