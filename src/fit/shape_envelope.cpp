#include "fit/shape_envelope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "fit/request.hpp"

namespace batten {
namespace {

/// The least share of each radius that the seed is left with.
constexpr double least_room = 1e-4;
/// Constraints that need this many tolerances conflict with each other, whatever the data.
constexpr double hopeless_share = 1e12;

/// Heights at the sites, each with the site whose limit set it.
struct Profile {
  std::vector<double> heights;
  std::vector<std::size_t> sources;
};

/// Lowers the profile to its lower convex hull.
void make_convex(std::span<const double> x, Profile& profile) {
  std::vector<double>& y = profile.heights;
  const auto on_line = [&](std::size_t from, std::size_t to, std::size_t i) {
    return std::lerp(y[from], y[to], (x[i] - x[from]) / (x[to] - x[from]));
  };
  std::vector<std::size_t> hull;
  for (std::size_t i = 0; i < y.size(); ++i) {
    while (hull.size() > 1 && y[hull.back()] >= on_line(hull[hull.size() - 2], i, hull.back()))
      hull.pop_back();
    hull.push_back(i);
  }
  for (std::size_t k = 1; k < hull.size(); ++k) {
    for (std::size_t i = hull[k - 1] + 1; i < hull[k]; ++i) {
      y[i] = on_line(hull[k - 1], hull[k], i);
      profile.sources[i] = profile.sources[hull[k]];
    }
  }
}

int convex_sign(const Corridor& corridor) { return corridor.constraints.bend < 0 ? -1 : 1; }

/// Works on `sign` times the function, so that concave becomes convex.
class Envelope {
 public:
  Envelope(const Corridor& corridor, int sign) : corridor_(corridor), sign_(sign) {}

  /// The highest profile of the right shape that is within `share` of each radius from above.
  [[nodiscard]] Profile highest(double share) const {
    const Constraints& shape = corridor_.constraints;
    Profile profile{limits(share, 1), std::vector<std::size_t>(corridor_.lap)};
    const std::size_t count = corridor_.lap;
    for (std::size_t i = 0; i < count; ++i) profile.sources[i] = i;
    const std::vector<double>& x = corridor_.given_parameters;
    const auto cap = [&](std::size_t i, std::size_t from, double slope) {
      if (const double limit = profile.heights[from] + slope * (x[i] - x[from]);
          limit < profile.heights[i]) {
        profile.heights[i] = limit;
        profile.sources[i] = profile.sources[from];
      }
    };
    // The slopes of a convex function lie between those at its ends.
    const auto slope_of = [&](const std::optional<Vec>& tangent, double otherwise) {
      return tangent && shape.bend != 0 ? sign_ * (*tangent)[0] : otherwise;
    };
    const double least = slope_of(shape.start_tangent, shape.rise == sign_ ? 0 : -HUGE_VAL);
    const double most = slope_of(shape.end_tangent, shape.rise == -sign_ ? 0 : HUGE_VAL);
    for (std::size_t i = 1; i < count; ++i) cap(i, i - 1, most);
    for (std::size_t i = count - 1; i > 0; --i) cap(i - 1, i, least);
    if (shape.bend != 0) make_convex(x, profile);
    return profile;
  }

  /// The site at which that profile falls farthest below its lower limit, if it does anywhere.
  [[nodiscard]] std::optional<std::size_t> conflict(double share) const {
    const std::vector<double> heights = highest(share).heights;
    const std::vector<double> lower = limits(share, -1);
    std::optional<std::size_t> worst;
    double deepest = 1e-9;
    for (std::size_t i = 0; i < heights.size(); ++i) {
      if (lower[i] - heights[i] <= deepest) continue;
      deepest = lower[i] - heights[i];
      worst = i;
    }
    return worst;
  }

 private:
  /// The upper limits for `side` 1, and the lower for -1.
  [[nodiscard]] std::vector<double> limits(double share, int side) const {
    const Constraints& shape = corridor_.constraints;
    const int outward = side * sign_;
    const std::optional<double> bound = outward > 0 ? shape.highest : shape.lowest;
    const auto limit = [&](double y, double radius) {
      return side * std::min(outward * y + radius, bound ? outward * *bound : HUGE_VAL);
    };
    std::vector<double> values;
    for (std::size_t i = 0; i < corridor_.lap; ++i)
      values.push_back(limit(corridor_.sites[0][i], share * corridor_.radius(i)));
    for (const Pin& pin : shape.pins) values[pin.site] = limit(pin.point[0], 0);
    return values;
  }

  const Corridor& corridor_;
  int sign_;
};

/// The least share of the radii that leaves no conflict.
double least_share(const Envelope& envelope) {
  double low = 0;
  double high = 1;
  while (high < hopeless_share && envelope.conflict(high)) low = std::exchange(high, 4 * high);
  for (int k = 0; k < 40; ++k)
    (envelope.conflict((low + high) / 2) ? low : high) = (low + high) / 2;
  return high;
}

Infeasible refusal(const Corridor& corridor, const Envelope& envelope, double share) {
  const double nearly = std::min(share, hopeless_share) * (1 - 1e-3);
  const std::size_t site = envelope.conflict(nearly).value_or(0);
  const std::size_t other = envelope.highest(nearly).sources[site];
  const auto [first, last] = std::minmax({corridor.row_number(site), corridor.row_number(other)});
  const std::string rows =
      first == last ? fmt::format("row {}", first) : fmt::format("rows {} and {}", first, last);
  const std::string names = names_of(corridor.constraints);
  if (share >= hopeless_share) return Infeasible(fmt::format("{} conflict at {}", names, rows));
  const double least = share * corridor.frame.unit * (1 - corridor.margin);
  return Infeasible(
      fmt::format("the tolerance conflicts with {} at {}; that allows no less than {:.6g}", names,
                  rows, least),
      least);
}

}  // namespace

std::optional<Infeasible> shape_conflict(const Corridor& corridor) {
  const Envelope envelope(corridor, convex_sign(corridor));
  if (envelope.conflict(hopeless_share)) return refusal(corridor, envelope, hopeless_share);
  if (!corridor.promised || !envelope.conflict(1 - least_room)) return {};
  return refusal(corridor, envelope, least_share(envelope));
}

Corridor shaped_corridor(const Corridor& corridor) {
  const int sign = convex_sign(corridor);
  const Envelope envelope(corridor, sign);
  const double share = least_share(envelope);
  assert(share < 1);
  std::vector<double> heights = envelope.highest(share).heights;
  for (double& y : heights) y *= sign;
  if (corridor.constraints.bend == 0) {
    // There is a lowest profile too, and the mean of the two stays nearer to the data.
    const std::vector<double> lowest = Envelope(corridor, -1).highest(share).heights;
    for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = (heights[i] - lowest[i]) / 2;
  }
  Corridor inner = corridor;
  const auto moved = [&](std::size_t i) {
    return std::abs(heights[i % corridor.lap] - corridor.sites[0][i]);
  };
  for (std::size_t i = 0; i < corridor.size(); ++i) {
    inner.sites[0][i] = heights[i % corridor.lap];
    inner.weights[i] = 1 / square(corridor.radius(i) - moved(i));
    if (i > 0) inner.gap_radii[i - 1] -= std::max(moved(i - 1), moved(i));
  }
  return inner;
}

}  // namespace batten
