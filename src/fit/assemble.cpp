#include "fit/assemble.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "points/errors.hpp"
#include "points/round_ends.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// The point that a pinned site stands for: exactly its row, unless it has several that differ.
Vec pinned_point(const Corridor& corridor, const Points& points, std::size_t site) {
  const Vec row(points[corridor.first_row(site)]);
  const bool alone = distance(corridor.frame.inward(row.span()), corridor.site(site)) == 0;
  return alone ? row : corridor.frame.outward(corridor.site(site));
}

Points join_controls(const Corridor& corridor, const Points& points,
                     std::span<const Stretch> pieces) {
  Points controls(corridor.dimension());
  for (const Stretch& piece : pieces) {
    const std::size_t count = piece.draft.knots().controls();
    for (std::size_t i = controls.empty() ? 0 : 1; i < count; ++i) {
      const bool pinned = piece.draft.head == End::pinned && (i == 0 || i + 1 == count);
      const std::size_t site = piece.first_site + (i == 0 ? 0 : piece.sites() - 1);
      const Vec point = pinned ? pinned_point(corridor, points, site)
                               : corridor.frame.outward(piece.draft.control(i));
      controls.push_back(point.span());
    }
  }
  return controls;
}

std::vector<double> join_breaks(std::span<const Stretch> pieces) {
  std::vector<double> breaks;
  for (const Stretch& piece : pieces) {
    const std::span<const double> own = piece.draft.breaks();
    if (!breaks.empty()) {
      breaks.pop_back();
      breaks.insert(breaks.end(), piece.draft.degree - 1, own.front());
    }
    breaks.insert(breaks.end(), own.begin(), own.end());
  }
  return breaks;
}

/// Turns the ring of a function until it starts where its period does.
void move_seam_home(const Period& period, std::size_t lap, Stretch& ring) {
  Draft& draft = ring.draft;
  const double last = std::nextafter(draft.knots().end(), -HUGE_VAL);
  double& first_site = ring.parameters[lap - ring.first_site];
  first_site = std::min(first_site, last);
  double home = first_site - (period.first() - period.start());
  if (home < draft.knots().start()) home = std::min(home + period.length(), last);
  if (!std::ranges::binary_search(draft.breaks(), home)) {
    const Spline finer = Spline(static_cast<int>(draft.degree), draft.knot_values,
                                Points(1, draft.control_values), true)
                             .insert_knot(home);
    draft.knot_values = finer.knots();
    draft.control_values = finer.control_points().values();
    ring.tried.resize(draft.knot_values.size());
  }
  ring.rotate(draft.knots().span_at(home), lap);
}

/// Takes out the rounding that is left in the conditions on a function's rise and bounds.
void make_shape_exact(const FitOptions& options, Points& controls) {
  for (std::size_t i = 0; i < controls.size(); ++i) {
    double& y = controls[i][0];
    if (i > 0 && options.monotone == Monotone::up) y = std::max(y, controls[i - 1][0]);
    if (i > 0 && options.monotone == Monotone::down) y = std::min(y, controls[i - 1][0]);
    y = std::clamp(y, options.lower_bound.value_or(-HUGE_VAL),
                   options.upper_bound.value_or(HUGE_VAL));
  }
}

}  // namespace

SiteFit assemble(const Request& request, const Corridor& corridor, std::span<Stretch> pieces) {
  if (corridor.period) move_seam_home(*corridor.period, corridor.lap, pieces.front());
  const Draft& draft = pieces.front().draft;
  std::vector<double> breaks = join_breaks(pieces);
  const double start = breaks.front();
  const double length = breaks.back() - start;
  const std::size_t first_site = pieces.front().first_site;

  std::vector<double> parameters(corridor.lap + (corridor.closed ? 1 : 0));
  if (corridor.sliding()) {
    for (double& knot : breaks) knot = (knot - start) / length;
    for (const Stretch& piece : pieces) {
      for (std::size_t i = 0; i < piece.sites(); ++i) {
        const std::size_t site = piece.first_site + i;
        const double t = (piece.parameters[i] - start) / length;
        // Where the seam is not at site 0, the sites from the seam on come a period later.
        if (site >= corridor.lap) {
          parameters[site - corridor.lap] = t;
        } else {
          parameters[site] = first_site > 0 ? t + 1 : t;
        }
      }
    }
    if (corridor.closed && first_site == 0) parameters[0] = 0;
    if (corridor.closed) parameters.back() = parameters.front() + 1;
  } else {
    std::copy_n(corridor.given_parameters.begin(), parameters.size(), parameters.begin());
    if (corridor.period) {
      const double end = corridor.period->start() + corridor.period->length();
      for (double& knot : breaks) knot = std::min(knot + (corridor.period->start() - start), end);
      breaks.front() = corridor.period->start();
      breaks.back() = end;
    } else if (draft.periodic()) {
      // Turning the ring has moved its parameters, all by the same amount.
      const double shift =
          corridor.given_parameters[first_site % corridor.lap] - pieces.front().parameters[0];
      for (double& knot : breaks) knot += shift;
    }
  }
  std::vector<double> knots =
      (draft.periodic() ? periodic_knots : clamped_knots)(breaks, draft.degree);
  Points controls = join_controls(corridor, request.points, pieces);
  if (corridor.constraints.on_shape()) make_shape_exact(request.options, controls);
  return {Spline(static_cast<int>(draft.degree), std::move(knots), std::move(controls),
                 corridor.closed),
          std::move(parameters)};
}

FitResult placed_at_rows(const Request& request, const Corridor& corridor, const SiteFit& fit) {
  const Points& points = request.points;
  FitResult result{fit.spline};
  result.parameters.reserve(points.size());
  for (std::size_t row = 0; row < points.size(); ++row) {
    result.parameters.push_back(corridor.is_function() ? points[row][0]
                                                       : fit.parameters[corridor.site_of_row[row]]);
  }
  result.report.rounded = rounded_rows(corridor);
  return result;
}

FitResult result_for_rows(const Request& request, const Corridor& corridor, const SiteFit& fit) {
  FitResult result = placed_at_rows(request, corridor, fit);
  report_errors(request.points, request.options.weights, result);
  return result;
}

}  // namespace batten
