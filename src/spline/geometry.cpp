#include "spline/geometry.hpp"

#include <cmath>
#include <utility>

#include "spline/basis.hpp"
#include "spline/log_axes.hpp"

namespace batten {

Vec geometry_at(const Spline& spline, std::size_t span, double t, std::size_t derivative) {
  const Knots knots = knots_of(spline);
  const Vec value =
      combine(spline.control_points(), span, knots.degree, knots.basis(span, t, derivative));
  if (spline.kind() == Kind::curve) return value;
  Vec graph(2);
  if (derivative <= 1) graph[0] = derivative == 0 ? t : 1;
  graph[1] = value[0];
  return graph;
}

Spline as_curve(const Spline& spline) {
  if (spline.kind() == Kind::curve) return spline;
  require_plain_axes(spline, "form as a curve");
  const Knots knots = knots_of(spline);
  Points graph(2);
  for (std::size_t i = 0; i < knots.controls(); ++i) {
    graph.push_back({knots.greville(i), spline.control_points()[i][0]});
  }
  return {spline.degree(), spline.knots(), std::move(graph)};
}

double wrap(const Spline& spline, double t) {
  if (!spline.closed() || (t >= spline.start() && t <= spline.end())) return t;
  const double period = spline.end() - spline.start();
  const double offset = std::fmod(t - spline.start(), period);
  return spline.start() + (offset < 0 ? offset + period : offset);
}

bool is_periodic(const Spline& spline) {
  return spline.closed() && spline.knots().front() < spline.start();
}

double Spline::curvature(double t) const {
  if (log_axes_ != LogAxes::none) return graph_curvature((*this)(t, 1)[0], (*this)(t, 2)[0]);
  t = wrap(*this, t);
  const std::size_t span = knots_of(*this).span_at(t);
  const Vec velocity = geometry_at(*this, span, t, 1);
  const Vec acceleration = geometry_at(*this, span, t, 2);
  const Vec tangent = unit(velocity);
  const double sideways = tangent.size() == 2
                              ? cross(tangent, acceleration)
                              : norm(acceleration - dot(acceleration, tangent) * tangent);
  const double squared_speed = dot(velocity, velocity);
  return squared_speed > 0 ? sideways / squared_speed : std::nan("");
}

std::vector<double> Spline::corners() const {
  if (log_range_) return exponentials(on_axes(LogAxes::none).corners());
  std::vector<double> corners;
  for (std::size_t first = 0, next = 0; first < knots_.size(); first = next) {
    const double knot = knots_[first];
    while (next < knots_.size() && knots_[next] == knot) ++next;
    const bool inside = (closed_ ? knot >= start() : knot > start()) && knot < end();
    if (inside && next - first >= degree_) corners.push_back(knot);
  }
  return corners;
}

}  // namespace batten
