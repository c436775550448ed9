#include "surface/thin_plate.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include <batten/error.hpp>

#include "solve/cross_validation.hpp"
#include "spline/energy.hpp"

namespace batten {
namespace {

/// The powers of ten that are searched. The least smoothing that cross-validation may choose still
/// governs the holes.
constexpr int lowest_power = -4;
constexpr int highest_power = 4;
/// See `hole_weight`.
constexpr double hole_stiffness = 1;
/// A plate alone would carry every slope on across a hole. Under tension (Smith and Wessel 1990) it
/// levels off towards the plane of the data within about this share of the rectangle.
constexpr double hole_reach = 0.05;

Sampling sampling_of(const Field& field, const Net& net, const Strip& strip, std::size_t axis) {
  std::vector<double> places(strip.points.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    places[i] = field.place(axis, strip.points.first + i);
  return {net.knots(axis), places};
}

Skyline integrals_of(const Knots& knots, Range controls, std::size_t derivative) {
  Skyline matrix = Skyline::banded(knots.controls(), knots.degree);
  for (std::size_t span = controls.first - std::min(controls.first, knots.degree);
       span < std::min(controls.last, knots.spans()); ++span) {
    const SpanMatrix integrals = product_integrals(knots, span, derivative);
    for (std::size_t k = 0; k <= knots.degree; ++k) {
      for (std::size_t l = 0; l <= k; ++l) matrix(span + k, span + l) += integrals[k][l];
    }
  }
  return matrix;
}

}  // namespace

ThinPlate::ThinPlate(const Field& field, const Net& net, const Strip& strip, double stretch)
    : field_(field),
      strip_(strip),
      degree_(net.degree),
      knots_(net.knot_values),
      controls_{net.controls(0), net.controls(1)},
      strides_(strip.lines.size() < controls_[1] ? std::array<std::size_t, 2>{1, strip.lines.size()}
                                                 : std::array<std::size_t, 2>{controls_[1], 1}),
      x_(sampling_of(field, net, strip, 0)),
      y_(sampling_of(field, net, strip, 1)),
      // With v = stretch * y, these turn the integral of f_xx^2 + 2 f_xv^2 + f_vv^2 into one over
      // y.
      factors_{stretch, 2 / stretch, 1 / (stretch * stretch * stretch)} {
  for (std::size_t order = 0; order < 3; ++order) {
    integrals_[0][order] = integrals_of(net.knots(0), strip.lines, order);
    integrals_[1][order] = integrals_of(net.knots(1), {0, controls_[1]}, order);
  }
}

Skyline ThinPlate::outline() const {
  return Skyline::banded(strip_.lines.size() * controls_[1], degree_ * (strides_[0] + strides_[1]));
}

Skyline ThinPlate::gram() const {
  Skyline matrix = outline();
  std::array<std::size_t, max_order * max_order> rows{};
  std::array<double, max_order * max_order> values{};
  for (std::size_t i = 0; i < strip_.points.size(); ++i) {
    // The loops run in the order of the unknowns, so each entry falls below the diagonal.
    std::size_t count = 0;
    for (std::size_t major = 0; major <= degree_; ++major) {
      for (std::size_t minor = 0; minor <= degree_; ++minor) {
        const auto [k, l] =
            strides_[0] > strides_[1] ? std::pair(major, minor) : std::pair(minor, major);
        if (!strip_.lines.contains(x_.spans[i] + k)) continue;
        rows[count] = unknown(x_.spans[i] + k, y_.spans[i] + l);
        assert(count == 0 || rows[count] > rows[count - 1]);
        values[count++] = x_.weights(i)[k] * y_.weights(i)[l];
      }
    }
    for (std::size_t a = 0; a < count; ++a) {
      const double weighted = field_.weight(strip_.points.first + i) * values[a];
      double* row = &matrix(rows[a], rows[0]) - rows[0];
      for (std::size_t b = 0; b <= a; ++b) row[rows[b]] += weighted * values[b];
    }
  }
  return matrix;
}

double ThinPlate::hole_weight(double typical_error) const {
  return hole_stiffness * field_.extent(0) * field_.extent(1) * factors_[0] *
         square(typical_error / std::max(field_.relief, typical_error));
}

template <class Visit>
void ThinPlate::for_each_hole_entry(double weight, const Visit& visit) const {
  const std::array<Knots, 2> knots{{{knots_[0], degree_}, {knots_[1], degree_}}};
  const auto integrals = [&](std::size_t axis, std::size_t span) {
    return std::array{product_integrals(knots[axis], span, 0),
                      product_integrals(knots[axis], span, 1),
                      product_integrals(knots[axis], span, 2)};
  };
  const auto corner = [&](std::size_t i, std::size_t j) {
    return std::array{field_.share_along(0, knots[0].left(i)),
                      field_.share_along(1, knots[1].left(j))};
  };
  std::vector<std::array<SpanMatrix, 3>> in_y;
  for (std::size_t j = 0; j < knots[1].spans(); ++j) in_y.push_back(integrals(1, j));
  const std::size_t order = degree_ + 1;
  const double tension =
      1 / (square(hole_reach) * field_.extent(0) * field_.extent(1) * factors_[0]);
  for (std::size_t i = strip_.lines.first - std::min(strip_.lines.first, degree_);
       i < std::min(strip_.lines.last, knots[0].spans()); ++i) {
    const std::array<SpanMatrix, 3> in_x = integrals(0, i);
    for (std::size_t j = 0; j < in_y.size(); ++j) {
      const double share = weight * field_.holes.share(corner(i, j), corner(i + 1, j + 1));
      for (std::size_t p = 0; p < order * order && share > 0; ++p) {
        const auto [a, b] = std::pair(p / order, p % order);
        for (std::size_t q = 0; q < order * order && strip_.lines.contains(i + a); ++q) {
          const auto [c, d] = std::pair(q / order, q % order);
          double entry = tension * (factors_[0] * in_x[1][a][c] * in_y[j][0][b][d] +
                                    in_x[0][a][c] * in_y[j][1][b][d] / factors_[0]);
          for (std::size_t k = 0; k < 3; ++k)
            entry += factors_[k] * in_x[2 - k][a][c] * in_y[j][k][b][d];
          visit(i + a, j + b, i + c, j + d, share * entry);
        }
      }
    }
  }
}

template <class Visit>
void ThinPlate::for_each_energy_entry(const Bending& bending, const Visit& visit) const {
  if (bending.in_holes > 0 && field_.holes.share({0, 0}, {1, 1}) > 0)
    for_each_hole_entry(bending.in_holes, visit);
  const auto near = [&](std::size_t axis, std::size_t i) {
    return Range{i - std::min(i, degree_), std::min(i + degree_ + 1, controls_[axis])};
  };
  const auto integral = [&](std::size_t axis, std::size_t order, std::size_t i, std::size_t k) {
    return integrals_[axis][order](std::max(i, k), std::min(i, k));
  };
  for (std::size_t i = strip_.lines.first; i < strip_.lines.last; ++i) {
    for (std::size_t k = near(0, i).first; k < near(0, i).last; ++k) {
      const std::array along{factors_[0] * integral(0, 2, i, k), factors_[1] * integral(0, 1, i, k),
                             factors_[2] * integral(0, 0, i, k)};
      for (std::size_t j = 0; j < controls_[1]; ++j) {
        for (std::size_t l = near(1, j).first; l < near(1, j).last; ++l) {
          visit(i, j, k, l,
                bending.everywhere *
                    (along[0] * integral(1, 0, j, l) + along[1] * integral(1, 1, j, l) +
                     along[2] * integral(1, 2, j, l)));
        }
      }
    }
  }
}

void ThinPlate::add_energy(const Bending& bending, Skyline& matrix) const {
  for_each_energy_entry(
      bending, [&](std::size_t i, std::size_t j, std::size_t k, std::size_t l, double entry) {
        if (strip_.lines.contains(k)) matrix.add_lower(unknown(i, j), unknown(k, l), entry);
      });
}

void ThinPlate::add_energy_pull(const Bending& bending, const Net& net,
                                std::vector<double>& pull) const {
  for_each_energy_entry(
      bending, [&](std::size_t i, std::size_t j, std::size_t k, std::size_t l, double entry) {
        pull[unknown(i, j)] -= entry * net.heights[k * controls_[1] + l];
      });
}

std::vector<double> ThinPlate::pull(std::span<const double> changes) const {
  assert(changes.size() == strip_.points.size());
  std::vector<double> sums(strip_.lines.size() * controls_[1]);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const double force = field_.weight(strip_.points.first + i) * changes[i];
    for (std::size_t k = 0; k <= degree_; ++k) {
      if (!strip_.lines.contains(x_.spans[i] + k)) continue;
      double* sum = &sums[unknown(x_.spans[i] + k, y_.spans[i])];
      for (std::size_t l = 0; l <= degree_; ++l)
        sum[l * strides_[1]] += force * x_.weights(i)[k] * y_.weights(i)[l];
    }
  }
  return sums;
}

void ThinPlate::apply(std::span<const double> step, Net& net) const {
  assert(step.size() == strip_.lines.size() * controls_[1]);
  assert(net.heights.size() == controls_[0] * controls_[1]);
  for (std::size_t i = strip_.lines.first; i < strip_.lines.last; ++i) {
    for (std::size_t j = 0; j < controls_[1]; ++j)
      net.heights[i * controls_[1] + j] += step[unknown(i, j)];
  }
}

void ThinPlate::find_errors(const Net& net, std::span<double> errors) const {
  for (std::size_t i = 0; i < errors.size(); ++i) {
    double sum = 0;
    for (std::size_t k = 0; k <= degree_; ++k) {
      const double* heights = &net.heights[(x_.spans[i] + k) * controls_[1] + y_.spans[i]];
      double along = 0;
      for (std::size_t l = 0; l <= degree_; ++l) along += y_.weights(i)[l] * heights[l];
      sum += x_.weights(i)[k] * along;
    }
    errors[i] = sum - field_.heights[strip_.points.first + i];
  }
}

double smooth(const Field& field, const Smoothing& smoothing, Net& net) {
  const ThinPlate plate(field, net, Strip::whole(field, net));
  Skyline gram = plate.gram();
  Skyline energy = plate.outline();
  plate.add_energy({1}, energy);
  const std::vector<double> pull = plate.pull(field.heights);
  std::vector<double> errors(field.size());
  const auto solve = [&](double /*epsilon*/, const Skyline& factors) {
    std::vector<double> heights = pull;
    factors.solve(heights);
    std::ranges::fill(net.heights, 0);
    plate.apply(heights, net);
    plate.find_errors(net, errors);
    double sum = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) sum += field.weight(i) * errors[i] * errors[i];
    return sum;
  };
  double epsilon = smoothing.epsilon.value_or(0);
  if (!smoothing.epsilon) {
    const Validated best = cross_validate({gram, energy, static_cast<double>(field.size()), solve},
                                          lowest_power, highest_power);
    epsilon = best.epsilon;
    if (std::isfinite(best.score))
      plate.add_energy({.in_holes = plate.hole_weight(std::sqrt(best.score))}, gram);
  }
  gram.add(epsilon, energy);
  if (!gram.factor())
    throw GaveUp(
        "the points and the smoothing do not determine a surface; do they lie on one line?");
  solve(epsilon, gram);
  return epsilon;
}

}  // namespace batten
