#include "patch/polygon.hpp"

#include "spline/basis.hpp"

namespace batten::freeform {

double signed_area(const Polygon& polygon) {
  double area = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    area += turn(polygon[0], polygon[i - 1], polygon[i]) / 2;
  return area;
}

bool encloses(std::span<const Polygon> polygons, const Uv& place) {
  bool inside = polygons.empty();
  for (const Polygon& polygon : polygons) {
    for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
      const Uv& a = polygon[before];
      const Uv& b = polygon[i];
      if ((a[1] > place[1]) != (b[1] > place[1]) && (turn(a, b, place) > 0) == (b[1] > a[1]))
        inside = !inside;
    }
  }
  return inside;
}

std::optional<std::array<std::size_t, 2>> find_crossing(const Polygon& polygon) {
  const std::size_t count = polygon.size();
  for (std::size_t i = 0; i + 2 < count; ++i) {
    const Uv& a = polygon[i];
    const Uv& b = polygon[i + 1];
    for (std::size_t j = i + 2; j < count - (i == 0 ? 1 : 0); ++j) {
      const Uv& c = polygon[j];
      const Uv& d = polygon[j + 1 < count ? j + 1 : 0];
      if (a == c || (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0))
        return std::array{i, j};
    }
  }
  return {};
}

Polygon without_loops(Polygon polygon) {
  while (const auto crossing = find_crossing(polygon)) {
    const auto first = polygon.begin() + static_cast<std::ptrdiff_t>((*crossing)[0] + 1);
    const auto last = polygon.begin() + static_cast<std::ptrdiff_t>((*crossing)[1] + 1);
    if (2 * (last - first) <= std::ssize(polygon)) {
      polygon.erase(first, last);
    } else {
      polygon = Polygon(first, last);
    }
  }
  return polygon;
}

std::vector<double> trim_steps(const Spline& trim) {
  // A span seldom turns by more than a radian, so a chord is within 1% of its length of the curve.
  constexpr std::size_t steps = 16;
  const Knots knots = knots_of(trim);
  std::vector<double> parameters;
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const std::size_t count = knots.degree == 1 ? 1 : steps;
    for (std::size_t k = 0; k < count && knots.width(span) > 0; ++k)
      parameters.push_back(knots.left(span) + knots.width(span) * real(k) / real(count));
  }
  return parameters;
}

Polygon polygon_of(const Spline& trim) {
  const Points places = trim.evaluate(trim_steps(trim));
  Polygon polygon;
  for (std::size_t i = 0; i < places.size(); ++i) polygon.push_back({places[i][0], places[i][1]});
  return polygon;
}

std::vector<Polygon> trim_polygons(const Patch& patch) {
  std::vector<Polygon> polygons;
  for (const Spline& trim : patch.trims()) polygons.push_back(polygon_of(trim));
  return polygons;
}

}  // namespace batten::freeform
