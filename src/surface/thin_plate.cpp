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

std::size_t pair_index(std::size_t k, std::size_t l) {
  return k < l ? l * (l + 1) / 2 + k : k * (k + 1) / 2 + l;
}

template <class Order, class Product>
Pairs pairs_of(Order order, const Product& product) {
  Pairs pairs{};
  for (std::size_t k = 0; k < order; ++k) {
    for (std::size_t l = 0; l <= k; ++l) pairs[k * (k + 1) / 2 + l] = product(k, l);
  }
  return pairs;
}

}  // namespace

/// A point, and each part of the energy, adds to its cell a product of pairs along x and pairs
/// along y. Those are well under half as many as the entries of the matrix that they stand for.
class ThinPlate::Cells {
 public:
  Cells(std::size_t order, std::size_t count)
      : pairs_(order * (order + 1) / 2), width_(width_for(order)), sums_(count * pairs_ * width_) {}

  [[nodiscard]] std::size_t size() const { return sums_.size() / (pairs_ * width_); }

  template <class Order>
  void add(Order order, std::size_t cell, const Pairs& in_x, const Pairs& in_y) {
    const std::size_t width = width_for(order);
    const std::size_t pairs = order * (order + 1) / 2;
    double* sums = &sums_[cell * pairs * width];
    for (std::size_t pair = 0; pair < pairs; ++pair, sums += width) {
      for (std::size_t k = 0; k < width; k += Lanes::width)
        (Lanes::load(sums + k) + in_x[pair] * Lanes::load(&in_y[k])).store(sums + k);
    }
  }

  /// The sums for two basis functions along x, by `pair_index` along y.
  [[nodiscard]] const double* row(std::size_t cell, std::size_t k, std::size_t l) const {
    return &sums_[(cell * pairs_ + pair_index(k, l)) * width_];
  }

 private:
  static constexpr std::size_t width_for(std::size_t order) {
    return Lanes::needed_for(order * (order + 1) / 2) * Lanes::width;
  }

  std::size_t pairs_;
  std::size_t width_;
  std::vector<double> sums_;
};

ThinPlate::ThinPlate(const Field& field, const Net& net, const Strip& strip, const Survey& survey,
                     double stretch)
    : field_(field),
      strip_(strip),
      survey_(survey),
      order_(net.degree + 1),
      columns_(net.controls(1)),
      strides_(strip.lines.size() < columns_ ? std::array<std::size_t, 2>{1, strip.lines.size()}
                                             : std::array<std::size_t, 2>{columns_, 1}),
      spans_{strip.lines.first - std::min(strip.lines.first, net.degree),
             std::min(strip.lines.last, net.knots(0).spans())},
      // With v = stretch * y, these turn the integral of f_xx^2 + 2 f_xv^2 + f_vv^2 into one over
      // y.
      factors_{stretch, 2 / stretch, 1 / (stretch * stretch * stretch)} {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Knots knots = net.knots(axis);
    for (const double place : net.breaks(axis))
      starts_[axis].push_back(field.share_along(axis, place));
    integrals_[axis].resize(knots.spans());
    for (std::size_t span = 0; span < knots.spans(); ++span) {
      for (std::size_t derivative = 0; derivative < 3 && (axis == 1 || spans_.contains(span));
           ++derivative) {
        const SpanMatrix products = product_integrals(knots, span, derivative);
        integrals_[axis][span][derivative] =
            pairs_of(order_, [&](std::size_t k, std::size_t l) { return products[k][l]; });
      }
    }
  }
}

Skyline ThinPlate::outline() const {
  return Skyline::banded(strip_.lines.size() * columns_,
                         (order_ - 1) * (strides_[0] + strides_[1]));
}

double ThinPlate::hole_weight(double typical_error) const {
  return hole_stiffness * field_.extent(0) * field_.extent(1) * factors_[0] *
         square(typical_error / std::max(field_.relief, typical_error));
}

ThinPlate::Cells ThinPlate::energy_cells(const Bending& bending, std::size_t span) const {
  Cells cells(order_, integrals_[1].size());
  const std::array<Pairs, 3>& in_x = integrals_[0][span];
  const double tension =
      1 / (square(hole_reach) * field_.extent(0) * field_.extent(1) * factors_[0]);
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const double in_hole =
        bending.in_holes * field_.holes.share({starts_[0][span], starts_[1][cell]},
                                              {starts_[0][span + 1], starts_[1][cell + 1]});
    const double plate = bending.everywhere + in_hole;
    const std::array pulled{in_hole * tension * factors_[0], in_hole * tension / factors_[0]};
    for (std::size_t in_y = 0; in_y < 3; ++in_y) {
      Pairs sum{};
      add_multiple(plate * factors_[in_y], in_x[2 - in_y].data(), sum.data(), sum.size());
      if (in_y < 2) add_multiple(pulled[in_y], in_x[1 - in_y].data(), sum.data(), sum.size());
      cells.add(order_, cell, sum, integrals_[1][cell][in_y]);
    }
  }
  return cells;
}

void ThinPlate::add_cells(const Cells& cells, std::size_t span, Skyline& matrix) const {
  with_order(order_, [&](auto order) {
    for (std::size_t kl = 0; kl < order * order; ++kl) {
      const auto [k, l] = std::pair(kl / order, kl % order);
      if (!strip_.lines.contains(span + k) || !strip_.lines.contains(span + l)) continue;
      for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const double* sums = cells.row(cell, k, l);
        const auto [row, column] = std::pair(unknown(span + k, cell), unknown(span + l, cell));
        for (std::size_t a = 0; a < order; ++a) {
          for (std::size_t b = 0; b < order; ++b)
            matrix.add_lower(row + a * strides_[1], column + b * strides_[1],
                             sums[pair_index(a, b)]);
        }
      }
    }
  });
}

void ThinPlate::add_equations(const Bending& bending, Skyline& matrix) const {
  const Sampling& x = survey_.x();
  const Sampling& y = survey_.y();
  std::size_t i = 0;
  for (std::size_t span = spans_.first; span < spans_.last; ++span) {
    Cells cells = energy_cells(bending, span);
    with_order(order_, [&](auto order) {
      for (; i < strip_.points.size(); ++i) {
        const auto [at_x, at_y] = survey_.entries(i);
        assert(x.spans[at_x] >= span && "the points are in order of x");
        if (x.spans[at_x] > span) break;
        const double weight = field_.weight(strip_.points.first + i);
        const double* in_x = x.weights(at_x);
        const double* in_y = y.weights(at_y);
        cells.add(order, y.spans[at_y],
                  pairs_of(order, [&](auto k, auto l) { return weight * in_x[k] * in_x[l]; }),
                  pairs_of(order, [&](auto k, auto l) { return in_y[k] * in_y[l]; }));
      }
    });
    add_cells(cells, span, matrix);
  }
}

void ThinPlate::add_energy(const Bending& bending, Skyline& matrix) const {
  for (std::size_t span = spans_.first; span < spans_.last; ++span)
    add_cells(energy_cells(bending, span), span, matrix);
}

void ThinPlate::add_energy_pull(const Bending& bending, const Net& net,
                                std::vector<double>& pull) const {
  for (std::size_t span = spans_.first; span < spans_.last; ++span) {
    const Cells cells = energy_cells(bending, span);
    for (std::size_t kl = 0; kl < order_ * order_; ++kl) {
      const auto [k, l] = std::pair(kl / order_, kl % order_);
      for (std::size_t cell = 0; cell < cells.size() && strip_.lines.contains(span + k); ++cell) {
        const double* sums = cells.row(cell, k, l);
        const double* heights = &net.heights[(span + l) * columns_ + cell];
        for (std::size_t a = 0; a < order_; ++a) {
          double force = 0;
          for (std::size_t b = 0; b < order_; ++b) force += sums[pair_index(a, b)] * heights[b];
          pull[unknown(span + k, cell + a)] -= force;
        }
      }
    }
  }
}

std::vector<double> ThinPlate::pull(std::span<const double> changes) const {
  assert(changes.size() == strip_.points.size());
  const Sampling& x = survey_.x();
  const Sampling& y = survey_.y();
  // These are laid out as the heights are, for all the lines that the points reach.
  std::vector<double> sums((spans_.size() + order_) * columns_);
  with_order(order_, [&](auto order) {
    for (std::size_t i = 0; i < changes.size(); ++i) {
      const auto [at_x, at_y] = survey_.entries(i);
      const double force = field_.weight(strip_.points.first + i) * changes[i];
      double* sum = &sums[(x.spans[at_x] - spans_.first) * columns_ + y.spans[at_y]];
      for (std::size_t k = 0; k < order; ++k)
        add_in_lanes(order, force * x.weights(at_x)[k], y.weights(at_y), sum + k * columns_);
    }
  });
  std::vector<double> pull(strip_.lines.size() * columns_);
  for (std::size_t i = strip_.lines.first; i < strip_.lines.last; ++i) {
    for (std::size_t j = 0; j < columns_; ++j)
      pull[unknown(i, j)] = sums[(i - spans_.first) * columns_ + j];
  }
  return pull;
}

void ThinPlate::apply(std::span<const double> step, Net& net) const {
  assert(step.size() == strip_.lines.size() * columns_ && net.controls(1) == columns_);
  for (std::size_t i = strip_.lines.first; i < strip_.lines.last; ++i) {
    for (std::size_t j = 0; j < columns_; ++j) net.heights[i * columns_ + j] += step[unknown(i, j)];
  }
}

double smooth(const Field& field, const Smoothing& smoothing, Net& net) {
  const Survey survey(field, net, {0, field.size()});
  const ThinPlate plate(field, net, Strip::whole(field, net), survey);
  Skyline gram = plate.outline();
  plate.add_equations({}, gram);
  Skyline energy = plate.outline();
  plate.add_energy({1}, energy);
  const std::vector<double> pull = plate.pull(field.heights);
  std::vector<double> errors(field.size());
  const auto solve = [&](double /*epsilon*/, const Skyline& factors) {
    std::vector<double> heights = pull;
    factors.solve(heights);
    std::ranges::fill(net.heights, 0);
    plate.apply(heights, net);
    survey.find_errors(net, errors);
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
