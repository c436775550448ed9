// Long inputs are prepared in blocks, whose edges must leave no trace.
#include "points/corridor.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include <batten/error.hpp>

#include "fit/certify/flaws.hpp"
#include "points/corners.hpp"
#include "support/parallel.hpp"

namespace batten::testing {
namespace {

constexpr std::size_t rows = 2 * block_rows + 100;

TEST(Corridor, EveryGapOfARegularPolygonHasThePromisedRadius) {
  const double turn = 2 * std::numbers::pi / rows;
  Points points;
  for (std::size_t i = 0; i < rows; ++i) {
    const double angle = turn * static_cast<double>(i);
    points.push_back({std::cos(angle), std::sin(angle)});
  }
  const double tolerance = 1e-8;
  const Corridor corridor =
      curve_corridor(points, {.unit = tolerance, .closed = true, .threads = 3});
  const double promised = 1 + 2 * std::sin(turn / 2) * 2 * turn / 8 / tolerance;
  ASSERT_EQ(corridor.gap_radii.size(), 2 * rows);
  const auto [least, most] = std::ranges::minmax(corridor.gap_radii);
  EXPECT_LE(most, promised);
  EXPECT_GT(least, 0.999 * promised);
}

TEST(Corridor, CornersAreFoundAtTheEdgesOfBlocks) {
  const std::vector<std::size_t> planted{block_rows, 2 * block_rows + 1};
  Points points;
  for (std::size_t i = 0; i < rows; ++i) {
    points.push_back(
        {static_cast<double>(i), static_cast<double>(std::clamp(i, planted[0], planted[1]))});
  }
  EXPECT_EQ(find_corners(curve_corridor(points, {.unit = 0.01, .threads = 3}), {}, 3), planted);
}

TEST(Corridor, RowsThatDisagreeCountInEveryBlock) {
  Points points;
  for (std::size_t i = 0; i < rows; ++i) {
    points.push_back({static_cast<double>(i), 0});
    points.push_back({static_cast<double>(i), i == block_rows ? 6.0 : 2.0});
  }
  EXPECT_DOUBLE_EQ(function_corridor(points, {.promised = false, .threads = 3}).scatter,
                   2.0 * (rows - 1) + 18);
  const Corridor disputed = function_corridor(points, {.unit = 2, .threads = 3});
  EXPECT_EQ(disputed.conflict.value_or(Infeasible("")).least_tolerance(), 3);
}

TEST(Flaws, ACornerJutsOnlyByMoreThanItsNoise) {
  const auto flaws_with_noise = [](double noise) {
    Points points;
    for (const double k : {-3, -2, -1, 1, 2, 3}) points.push_back({k + noise, -10 * std::abs(k)});
    const Corridor corridor = curve_corridor(points, {.promised = false});
    Stretch stretch{{2, 2, {-3, -3, -3, 0, 0, 3, 3, 3}, std::vector<double>(10)}, 0, {}, {}, {}};
    stretch.parameters.assign(std::array<double, 6>{-3, -2, -1, 1, 2, 3});
    for (std::size_t i = 0; i < 5; ++i) {
      const double k = 1.5 * static_cast<double>(i) - 3;
      stretch.draft.set_control(i, corridor.frame.inward(std::array{k, -10 * std::abs(k)}));
    }
    PowerForm form;
    form.assign(stretch.draft);
    return count_flaws(corridor, stretch, form);
  };
  EXPECT_EQ(flaws_with_noise(0), 1);
  EXPECT_EQ(flaws_with_noise(6), 0);
}

}  // namespace
}  // namespace batten::testing
