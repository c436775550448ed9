#include "tests/cpp/random_case.hpp"

#include <cmath>
#include <numbers>

#include "support/vec.hpp"

namespace batten::testing {
namespace {

Vec random_vector(Dice& dice, std::size_t dimension) {
  return {dimension, [&](std::size_t) { return dice.normal(); }};
}

/// Most inputs have none of a feature, and some have it at every few points.
double rate(Dice& dice) { return dice.chance(0.4) ? dice.spread(0.003, 0.3) : 0; }

}  // namespace

double Dice::spread(double low, double high) {
  return std::exp(between(std::log(low), std::log(high)));
}

double Dice::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

Points random_path(Dice& dice, std::size_t count, std::size_t dimension) {
  const double corners = rate(dice);
  const double gaps = rate(dice);
  const double repeats = rate(dice);
  const double pauses = rate(dice);
  const double reversals = rate(dice) / 3;
  const double noise = dice.chance(0.4) ? dice.spread(1e-6, 1e-2) : 0;
  const double agility = dice.chance(0.1) ? 0 : dice.spread(1e-3, 0.2);
  const double step = 3 / static_cast<double>(count);
  Vec place(dimension);
  Vec heading = unit(random_vector(dice, dimension));
  Vec bend(dimension);
  Points points;
  while (points.size() < count) {
    const Vec point = place + noise * random_vector(dice, dimension);
    points.push_back(point.span());
    if (points.size() > 1 && dice.chance(repeats)) points.push_back(point.span());
    if (points.size() > 1 && dice.chance(pauses)) continue;
    if (dice.chance(corners)) heading = random_vector(dice, dimension);
    if (dice.chance(reversals)) heading = -1 * heading;
    bend = 0.95 * bend + 0.3 * agility * random_vector(dice, dimension);
    heading = unit(unit(heading) + bend);
    place = place + (dice.chance(gaps) ? dice.spread(1e-4, 50) : 1) * step * heading;
  }
  return points;
}

Points random_winding(Dice& dice, std::size_t count, std::size_t dimension) {
  const double pace = dice.spread(0.005, 0.1);
  const double noise = dice.chance(0.3) ? dice.spread(1e-7, 1e-4) : 0;
  const Vec slow = pace * random_vector(dice, dimension);
  const Vec quick = pace * random_vector(dice, dimension);
  Points points;
  while (points.size() < count) {
    const auto t = static_cast<double>(points.size());
    const Vec point{dimension, [&](std::size_t a) {
                      return std::sin(slow[a] * t / 2) + std::cos(quick[a] * t) / 2 +
                             noise * dice.normal();
                    }};
    points.push_back(point.span());
  }
  return points;
}

Points random_signal(Dice& dice, std::size_t count) {
  const double kinks = rate(dice);
  const double jumps = rate(dice) / 3;
  const double gaps = rate(dice);
  const double noise = dice.chance(0.5) ? dice.spread(1e-5, 0.1) : 0;
  const double waves = dice.spread(0.5, 30);
  double x = 0;
  double level = 0;
  double slope = dice.normal();
  Points rows;
  while (rows.size() < count) {
    rows.push_back({x, level + 0.3 * std::sin(waves * x) + noise * dice.normal()});
    const double step =
        (dice.chance(gaps) ? dice.spread(1e-3, 30) : 1) / static_cast<double>(count);
    if (dice.chance(kinks)) slope = 2 * dice.normal();
    x += step;
    level += slope * step + (dice.chance(jumps) ? dice.normal() : 0);
  }
  return rows;
}

Points random_terrain(Dice& dice) {
  const std::size_t rows = 2 + dice.below(14);
  const std::size_t columns = 2 + dice.below(14);
  const double jitter = dice.chance(0.3) ? 0.7 : 0;
  const double hole = dice.chance(0.3) ? 0.25 : 0;
  const double noise = dice.chance(0.3) ? dice.spread(1e-4, 0.05) : 0;
  const double waves = dice.spread(0.5, 8);
  Points points;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      const double x =
          (static_cast<double>(i) + jitter * dice.uniform()) / static_cast<double>(rows - 1);
      const double y =
          (static_cast<double>(j) + jitter * dice.uniform()) / static_cast<double>(columns - 1);
      if (std::hypot(x - 0.5, y - 0.5) >= hole)
        points.push_back({x, y, std::sin(waves * x + y) * std::cos(3 * y) + noise * dice.normal()});
    }
  }
  return points;
}

std::vector<double> random_column(Dice& dice, std::size_t count, double low, double high) {
  std::vector<double> values(count);
  for (double& value : values) value = dice.spread(low, high);
  return values;
}

std::vector<double> random_tangent(Dice& dice, std::size_t dimension) {
  std::vector<double> tangent{1};
  while (tangent.size() < dimension) tangent.push_back(dice.normal());
  return tangent;
}

Spline random_spline(Dice& dice, int degree, std::size_t dimension, std::size_t breaks,
                     std::size_t most_repeats) {
  const std::size_t order = static_cast<std::size_t>(degree) + 1;
  std::vector<double> knots(order, 0);
  for (std::size_t k = 1; k <= breaks; ++k) {
    const double knot =
        (static_cast<double>(k) + dice.between(-0.3, 0.3)) / static_cast<double>(breaks + 1);
    knots.insert(knots.end(), 1 + dice.below(most_repeats), knot);
  }
  knots.insert(knots.end(), order, 1);
  Points controls;
  while (controls.size() + order < knots.size())
    controls.push_back(random_vector(dice, dimension).span());
  return {degree, knots, controls};
}

Points transformed(const Points& points, double scale, double offset) {
  std::vector<double> values = points.values();
  for (double& value : values) value = scale * value + offset;
  return Points(points.dimension(), values);
}

}  // namespace batten::testing
