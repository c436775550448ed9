#include "tests/cpp/point.hpp"

#include <array>
#include <utility>

namespace batten::testing {

Real distance_to_segment(const Point& point, const Point& from, const Point& to) {
  Real along = 0;
  Real chord = 0;
  for (std::size_t a = 0; a < point.size(); ++a) {
    along += (point[a] - from[a]) * (to[a] - from[a]);
    chord += (to[a] - from[a]) * (to[a] - from[a]);
  }
  const Real share = chord > 0 ? std::clamp(along / chord, 0.0L, 1.0L) : 0;
  Real sum = 0;
  for (std::size_t a = 0; a < point.size(); ++a) {
    const Real offset = point[a] - from[a] - share * (to[a] - from[a]);
    sum += offset * offset;
  }
  return std::sqrt(sum);
}

Real magnitude_of(const Points& points) {
  const auto [least, most] = std::ranges::minmax(points.values());
  return std::max(-least, most);
}

Point blossom(const Spline& spline, std::size_t span, std::span<const Real> parameters) {
  const std::vector<double>& knots = spline.knots();
  const std::size_t degree = parameters.size();
  Point point(spline.dimension());
  for (std::size_t a = 0; a < point.size(); ++a) {
    std::array<Real, max_degree + 1> d{};
    for (std::size_t k = 0; k <= degree; ++k) d[k] = spline.control_points()[span - degree + k][a];
    for (std::size_t level = 1; level <= degree; ++level) {
      for (std::size_t k = degree; k >= level; --k) {
        const Real low = knots[span - degree + k];
        const Real share = (parameters[level - 1] - low) / (knots[span + 1 + k - level] - low);
        d[k] = (1 - share) * d[k - 1] + share * d[k];
      }
    }
    point[a] = d[degree];
  }
  return point;
}

Real folded(const Spline& spline, Real t) {
  if (!spline.closed() || (t >= spline.start() && t <= spline.end())) return t;
  const Real period = static_cast<Real>(spline.end()) - spline.start();
  // The remainder is exact, however many periods away `t` is.
  const Real rest = std::fmod(t - spline.start(), period);
  return spline.start() + (rest < 0 ? rest + period : rest);
}

Point de_boor(const Spline& spline, Real t) {
  const std::vector<double>& knots = spline.knots();
  t = folded(spline, t);
  const auto after = std::ranges::upper_bound(knots, std::max<Real>(t, spline.start()));
  auto span = static_cast<std::size_t>(after - knots.begin()) - 1;
  while (span >= spline.control_points().size() || knots[span] == knots[span + 1]) --span;
  std::array<Real, max_degree> parameters{};
  parameters.fill(t);
  return blossom(spline, span,
                 std::span(parameters).first(static_cast<std::size_t>(spline.degree())));
}

}  // namespace batten::testing
