#include "surface/disputes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include <batten/error.hpp>

namespace batten {
namespace {

/// Points nearer than this share of the mean spacing are at one place.
constexpr double place_share = 0.02;
/// Each point is compared with at most this many others, so that a crowd costs linear time.
constexpr std::size_t most_compared = 64;

/// In mean spacings.
double distance_between(const Field& field, std::size_t i, std::size_t j) {
  return std::sqrt(static_cast<double>(field.size())) *
         std::hypot((field.place(0, i) - field.place(0, j)) / field.extent(0),
                    (field.place(1, i) - field.place(1, j)) / field.extent(1));
}

/// Only rows at the very same place prove that no surface will do. Between others, enough knots
/// would make room for a cliff.
[[noreturn]] void refuse(const Field& field, std::size_t i, std::size_t j,
                         std::string_view how_near) {
  assert(i != j);
  const auto [first, last] = std::minmax(field.rows[i], field.rows[j]);
  const double least = field.unit * std::abs(field.heights[i] - field.heights[j]) / 2;
  const std::string message = fmt::format(
      "rows {} and {} are {} ({}, {}) and disagree by {:.6g}, which "
      "allows no less than {:.6g}; "
      "choose a tolerance above that, or a robust fit with none",
      first + 1, last + 1, how_near, field.place(0, i), field.place(1, i), 2 * least, least);
  if (distance_between(field, i, j) > 0) throw GaveUp(message, least);
  throw Infeasible(message, least);
}

}  // namespace

void check_disputes(const Field& field) {
  if (field.gridded) return;
  const auto [lowest, highest] = std::ranges::minmax(field.heights);
  const double relief = highest - lowest;
  const double cells = std::sqrt(static_cast<double>(field.size())) / (2 * place_share);
  double worst = 0;
  std::array<std::size_t, 2> pair{};
  // Two points at one place share a column in one of two sets of columns, half a width apart.
  for (const double shift : {0.0, 0.5}) {
    std::vector<std::tuple<double, double, double, std::size_t>> order;
    for (std::size_t i = 0; i < field.size(); ++i) {
      order.emplace_back(
          std::floor((field.place(0, i) - field.low[0]) / field.extent(0) * cells + shift),
          field.place(1, i), field.heights[i], i);
    }
    std::ranges::sort(order);
    for (std::size_t a = 0, same = 0; a < order.size(); ++a) {
      const std::size_t i = std::get<3>(order[a]);
      const auto compare = [&](std::size_t j) {
        const double apart = distance_between(field, i, j);
        const double rise = std::abs(field.heights[i] - field.heights[j]);
        // No real slope spans all the heights within one spacing.
        if (apart > place_share || rise <= field.radius(i) + field.radius(j) + apart * relief ||
            rise <= worst)
          return;
        worst = rise;
        pair = {i, j};
      };
      if (distance_between(field, i, std::get<3>(order[same])) > 0) same = a;
      compare(std::get<3>(order[same]));
      for (std::size_t back = 1; back <= std::min(a, most_compared); ++back) {
        const auto& [column, y, height, j] = order[a - back];
        if (column != std::get<0>(order[a]) || (field.place(1, i) - y) * cells > field.extent(1))
          break;
        compare(j);
      }
    }
  }
  if (worst > 0) refuse(field, pair[0], pair[1], "at one place");
}

void refuse_near(const Field& field, std::size_t point) {
  std::size_t rival = point;
  double steepest = 0;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const double beyond =
        std::abs(field.heights[i] - field.heights[point]) - field.radius(i) - field.radius(point);
    if (const double slope = beyond / distance_between(field, i, point); slope > steepest) {
      steepest = slope;
      rival = i;
    }
  }
  if (rival != point)
    refuse(field, point, rival, "too near for the most knots that a surface may have, at");
  throw GaveUp(
      fmt::format("near row {} no surface was found within the tolerance", field.rows[point] + 1));
}

}  // namespace batten
