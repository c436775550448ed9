#include "fit/assemble.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "fit/certify.hpp"
#include "spline/knot_vectors.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// The point that a pinned site stands for: exactly its row, unless it has several that differ.
Vec pinned_point(const Corridor& corridor, const Points& points, std::size_t site) {
  const Vec row(points[corridor.row_number(site) - 1]);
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

}  // namespace

SiteFit assemble(const Corridor& corridor, const Points& points, std::span<const Stretch> pieces) {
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
    if (draft.periodic()) {
      // Turning the ring has moved its parameters, all by the same amount.
      const double shift = corridor.given_parameters[first_site] - pieces.front().parameters[0];
      for (double& knot : breaks) knot += shift;
    }
  }
  std::vector<double> knots =
      (draft.periodic() ? periodic_knots : clamped_knots)(breaks, draft.degree);
  return {Spline(static_cast<int>(draft.degree), std::move(knots),
                 join_controls(corridor, points, pieces), corridor.closed),
          std::move(parameters)};
}

void certify_result(const Corridor& corridor, const SiteFit& fit) {
  const Spline& spline = fit.spline;
  Draft draft{knots_of(spline).degree, spline.dimension(), spline.knots(),
              spline.control_points().values()};
  for (std::size_t i = 0; i < spline.control_points().size(); ++i) {
    draft.set_control(i, corridor.frame.inward(spline.control_points()[i]));
  }
  PowerForm form;
  form.assign(draft);

  // Half of the margin is for the rounding so far, and half for that of whoever evaluates it.
  Certifier certifier(corridor, corridor.margin / 2);
  const double period = spline.end() - spline.start();
  const std::vector<double>& parameters = fit.parameters;
  Padded part;
  std::size_t first = 0;
  // The parameters of a closed spline may lie in the laps before and after its range.
  for (const double shift : {-period, 0.0, period}) {
    if (!spline.closed() && shift != 0) continue;
    const std::size_t last = count_up_to(parameters, spline.end() + shift, first);
    part.assign(std::span(parameters).subspan(first, last - first));
    for (double& t : part) t = std::clamp(t - shift, spline.start(), spline.end());
    const double from = first == 0 ? (part.empty() ? spline.end() : part[0]) : spline.start();
    const double to = last == parameters.size()
                          ? (part.empty() ? spline.start() : part[part.size() - 1])
                          : spline.end();
    const auto breaches = certifier.check(form, {part, corridor.sites, first}, from, to);
    if (!breaches.empty()) {
      throw Infeasible(
          fmt::format("near row {}, rounding takes the spline outside a tolerance of {}",
                      corridor.row_number(breaches.front().site), corridor.frame.unit));
    }
    first = last;
  }
}

FitResult result_for_rows(const Corridor& corridor, const Points& points, SiteFit fit) {
  FitResult result{std::move(fit.spline)};
  result.parameters.reserve(points.size());
  for (const std::size_t site : corridor.site_of_row)
    result.parameters.push_back(fit.parameters[site]);

  constexpr std::size_t batch = 4096;
  const std::size_t first_column = corridor.is_function() ? 1 : 0;
  double largest = 0;
  double sum = 0;
  for (std::size_t first = 0; first < points.size(); first += batch) {
    const Points fitted = result.spline.evaluate(
        std::span(result.parameters).subspan(first, std::min(batch, points.size() - first)));
    for (std::size_t i = 0; i < fitted.size(); ++i) {
      const Vec miss = Vec(fitted[i]) - Vec(points[first + i].subspan(first_column));
      largest = std::max(largest, dot(miss, miss));
      sum += dot(miss, miss);
    }
  }
  result.report.max_error = std::sqrt(largest);
  result.report.rms_error = std::sqrt(sum / static_cast<double>(points.size()));
  return result;
}

}  // namespace batten
