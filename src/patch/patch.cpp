#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <batten/error.hpp>
#include <batten/patch.hpp>

#include "patch/polygon.hpp"
#include "spline/basis.hpp"

namespace batten {
namespace {

using freeform::Xyz;
using freeform::xyz;

Knots knots_along(const Patch& patch, std::size_t axis) {
  return {patch.knots().at(axis), static_cast<std::size_t>(patch.degree()[axis])};
}

std::size_t control_index(std::size_t axis, std::size_t along, std::size_t line,
                          std::size_t columns) {
  return axis == 0 ? along * columns + line : line * columns + along;
}

/// The curve of one line of control points that runs along `axis`.
Spline line_of(const Patch& patch, std::size_t axis, std::size_t line) {
  Points controls;
  for (std::size_t k = 0; k < patch.controls()[axis]; ++k)
    controls.push_back(patch.control_points()[control_index(axis, k, line, patch.controls()[1])]);
  return {patch.degree()[axis], patch.knots()[axis], std::move(controls), patch.closed()[axis]};
}

Patch clamped_along(const Patch& patch, std::size_t axis) {
  std::vector<Spline> lines;
  for (std::size_t line = 0; line < patch.controls()[1 - axis]; ++line)
    lines.push_back(line_of(patch, axis, line).clamped());
  std::array knots = patch.knots();
  knots[axis] = lines[0].knots();
  const std::size_t count = lines[0].control_points().size();
  Points controls(3, std::vector<double>(3 * count * lines.size()));
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t index = control_index(axis, k, line, axis == 0 ? lines.size() : count);
      std::ranges::copy(lines[line].control_points()[k], controls[index].begin());
    }
  }
  return {patch.degree(), std::move(knots), std::move(controls), patch.closed(), patch.trims()};
}

}  // namespace

Patch::Patch(std::array<int, 2> degree, std::array<std::vector<double>, 2> knots,
             Points control_points, std::array<bool, 2> closed, std::vector<Spline> trims)
    : degree_(degree),
      knots_(std::move(knots)),
      control_points_(std::move(control_points)),
      closed_(closed),
      trims_(std::move(trims)) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    // A function on the same knots makes every check that they need.
    const auto count = std::ssize(knots_[axis]) - std::clamp(degree[axis], 0, max_degree) - 1;
    const std::vector<double> zeros(static_cast<std::size_t>(std::max<std::ptrdiff_t>(count, 0)));
    static_cast<void>(Spline(degree[axis], knots_[axis], Points(1, zeros)));
  }
  if (const auto [nu, nv] = controls();
      control_points_.size() != nu * nv || control_points_.dimension() != 3) {
    throw InvalidInput(fmt::format(
        "the knots need {} x {} control points of 3 coordinates, and there are {} of {}", nu, nv,
        control_points_.size(), control_points_.dimension()));
  }
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t line = 0; line < controls()[1 - axis]; ++line)
      static_cast<void>(line_of(*this, axis, line));
  }
  for (const Spline& trim : trims_) {
    if (trim.dimension() != 2 || !trim.closed())
      throw InvalidInput("a trim must be a closed curve in (u, v)");
    for (const freeform::Uv& place : freeform::polygon_of(trim)) {
      for (std::size_t axis = 0; axis < 2; ++axis) {
        if (!(place[axis] >= range(axis)[0] && place[axis] <= range(axis)[1]))
          throw InvalidInput("a trim leaves the range of the parameters");
      }
    }
  }
}

std::array<std::size_t, 2> Patch::controls() const {
  return {knots_along(*this, 0).controls(), knots_along(*this, 1).controls()};
}

std::array<double, 2> Patch::range(std::size_t axis) const {
  return {knots_along(*this, axis).start(), knots_along(*this, axis).end()};
}

std::array<double, 3> Patch::operator()(double u, double v, int du, int dv) const {
  if (du < 0 || dv < 0)
    throw InvalidInput(fmt::format("derivative is {}; it must be 0 or more", std::min(du, dv)));
  const auto basis = [&](std::size_t axis, double t, int derivative) {
    const Knots knots = knots_along(*this, axis);
    const double period = knots.end() - knots.start();
    if (closed_[axis] && (t < knots.start() || t > knots.end()))
      t -= period * std::floor((t - knots.start()) / period);
    const std::size_t span = knots.span_at(t);
    return std::pair{span, knots.basis(span, t, static_cast<std::size_t>(derivative))};
  };
  const auto [i, in_u] = basis(0, u, du);
  const auto [j, in_v] = basis(1, v, dv);
  const std::size_t columns = controls()[1];
  Xyz sum;
  for (std::size_t k = 0; std::cmp_less_equal(k, degree_[0]); ++k) {
    Xyz row;
    for (std::size_t l = 0; std::cmp_less_equal(l, degree_[1]); ++l)
      row += in_v[l] * xyz(control_points_[(i + k) * columns + j + l]);
    sum += in_u[k] * row;
  }
  return {sum.x, sum.y, sum.z};
}

Points Patch::evaluate(const Points& parameters, int du, int dv) const {
  if (!parameters.empty() && parameters.dimension() != 2)
    throw InvalidInput("each row of parameters needs a u and a v");
  Points values(3);
  for (std::size_t i = 0; i < parameters.size(); ++i)
    values.push_back((*this)(parameters[i][0], parameters[i][1], du, dv));
  return values;
}

std::array<double, 3> Patch::normal(double u, double v) const {
  const Xyz area = cross(xyz((*this)(u, v, 1, 0)), xyz((*this)(u, v, 0, 1)));
  const double size = norm(area);
  return {area.x / size, area.y / size, area.z / size};
}

// From the two fundamental forms: (E, F, G) of the tangents, and (L, M, N) along the normal.
PatchCurvature Patch::curvature(double u, double v) const {
  const auto partial = [&](int du, int dv) { return xyz((*this)(u, v, du, dv)); };
  const Xyz su = partial(1, 0);
  const Xyz sv = partial(0, 1);
  const Xyz up = xyz(normal(u, v));
  const double l = dot(partial(2, 0), up);
  const double m = dot(partial(1, 1), up);
  const double n = dot(partial(0, 2), up);
  const double determinant = squared(cross(su, sv));
  const double mean = (squared(su) * n - 2 * dot(su, sv) * m + squared(sv) * l) / (2 * determinant);
  const double apart = std::sqrt(std::max(mean * mean - (l * n - m * m) / determinant, 0.0));
  return {mean - apart, mean + apart};
}

Patch Patch::clamped() const { return clamped_along(clamped_along(*this, 0), 1); }

}  // namespace batten
