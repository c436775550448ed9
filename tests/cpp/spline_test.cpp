// What users do with a spline afterwards.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/vec.hpp"
#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

/// y = x^2 for x from 0 to 1.
Spline parabola() { return {2, {0, 0, 0, 1, 1, 1}, {{0, 0}, {0.5, 0}, {1, 1}}}; }

void expect_same_shape(const Spline& one, const Spline& other) {
  for (int k = 0; k <= 50; ++k) {
    const double t = std::lerp(one.start(), one.end(), k / 50.0);
    EXPECT_LT(distance(Vec(one(t)), Vec(other(t))), 1e-12);
  }
}

TEST(Spline, ManyParametersGiveWhatDeBoorDoes) {
  Dice dice(0);
  for (int degree = 1; degree <= max_degree; ++degree) {
    const Spline spline =
        random_spline(dice, degree, 1 + dice.below(4), 7, static_cast<std::size_t>(degree) + 1);
    std::vector<double> parameters = spline.knots();
    while (parameters.size() < 1000) parameters.push_back(dice.between(-0.02, 1.02));
    const Points values = spline.evaluate(parameters);
    const Points slopes = spline.evaluate(parameters, 1);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      EXPECT_NEAR(values[i].back(), static_cast<double>(de_boor(spline, parameters[i]).back()),
                  1e-12);
      EXPECT_NEAR(slopes[i].back(), spline(parameters[i], 1).back(), 1e-10);
    }
  }
}

TEST(Spline, AParabolaHasItsKnownLengthAndCurvature) {
  EXPECT_NEAR(parabola().length(), std::sqrt(5) / 2 + std::asinh(2) / 4, 1e-10);
  EXPECT_NEAR(parabola().curvature(0.5), 2 / std::pow(2, 1.5), 1e-14);
  const std::vector<double> even = parabola().even_parameters(6);
  for (std::size_t k = 1; k < even.size(); ++k)
    EXPECT_NEAR(parabola().length(even[k - 1], even[k]), parabola().length() / 5, 1e-9);
}

TEST(Spline, TheClosestPointIsGlobal) {
  Dice dice(1);
  for (int round = 0; round < 30; ++round) {
    const Spline spline = random_spline(dice, 1 + round % max_degree, 2, 6, 1);
    const Vec point(std::array{dice.normal(), dice.normal()});
    double least = HUGE_VAL;
    for (int k = 0; k <= 2000; ++k)
      least = std::min(least, distance(Vec(spline(k / 2000.0)), point));
    const ClosestPoint closest = spline.closest_point(point.span());
    EXPECT_LE(closest.distance, least + 1e-12);
    EXPECT_NEAR(distance(Vec(spline(closest.parameter)), point), closest.distance, 1e-12);
  }
}

TEST(Spline, InsertionClampingAndPiecesKeepTheShape) {
  Dice dice(2);
  for (int degree = 1; degree <= max_degree; ++degree) {
    const Spline loop =
        interpolate({{0, 0}, {2, 0}, {3, 2}, {1, 3}, {-1, 2}},
                    {.degree = degree, .closed = true, .parameterization = {Spacing::chord}})
            .spline;
    for (const Spline& spline : {loop, random_spline(dice, degree, 3, 4, 1)}) {
      const Spline finer = spline.insert_knot(0.03, degree);
      EXPECT_EQ(finer.control_points().size(),
                spline.control_points().size() + static_cast<std::size_t>(degree));
      expect_same_shape(spline, finer);
      expect_same_shape(spline, spline.clamped());
      for (const BezierPiece& piece : spline.bezier_pieces()) {
        std::vector<double> knots(piece.control_points.size(), piece.start);
        knots.resize(2 * knots.size(), piece.end);
        expect_same_shape(Spline(degree, knots, piece.control_points), spline);
      }
    }
  }
}

TEST(Spline, MalformedPartsAreRefused) {
  const Points three{{0, 0}, {1, 1}, {2, 0}};
  EXPECT_THROW(Spline(2, {0, 0, 0, 1, 1}, three), InvalidInput);
  EXPECT_THROW(Spline(2, {0, 0, 1, 0, 1, 1}, three), InvalidInput);
  EXPECT_THROW(Spline(2, {0, 0, 0, 1, 1, 1}, three, true), InvalidInput);
  EXPECT_THROW(Surface({1, 1}, {{{0, 0, 1, 1}, {0, 0, 1, 1}}}, {1, 2, 3}), InvalidInput);
}

}  // namespace
}  // namespace batten::testing
