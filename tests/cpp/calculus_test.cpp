// Derivatives, integrals, roots and extrema. The Python tests compare them with SciPy.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

/// Its knots repeat up to a jump.
Spline broken_function(Dice& dice, int degree) {
  return random_spline(dice, degree, 1, 7, static_cast<std::size_t>(degree) + 1);
}

TEST(Calculus, AnAntiderivativeGivesTheIntegralsAndTheSplineBack) {
  Dice dice(0);
  for (int trial = 0; trial < 40; ++trial) {
    const Spline spline = broken_function(dice, 1 + trial % (max_degree - 1));
    const Spline primitive = spline.antiderivative();
    const double t = dice.between(spline.start(), spline.end());
    EXPECT_NEAR(primitive(t)[0], spline.integral(spline.start(), t)[0], 1e-12);
    EXPECT_NEAR(primitive.derivative()(t)[0], spline(t)[0], 1e-9);
    const double highest = spline(t, spline.degree())[0];
    EXPECT_NEAR(spline.derivative(spline.degree())(t)[0], highest, 1e-9 * std::abs(highest));
  }
}

TEST(Calculus, NoValueLiesBeyondTheExtremaAndEachIsARoot) {
  Dice dice(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Spline spline = broken_function(dice, 1 + trial % max_degree);
    const auto [least, greatest] = std::ranges::minmax(spline.extrema(), {}, &Extremum::value);
    const double t = dice.between(spline.start(), spline.end());
    const double value = spline(t)[0];
    EXPECT_TRUE(least.value <= value && value <= greatest.value);
    EXPECT_TRUE(std::ranges::any_of(spline.roots(value),
                                    [&](double root) { return std::abs(root - t) < 1e-8; }));
    EXPECT_EQ(spline.roots(greatest.value), std::vector{greatest.parameter});
  }
}

TEST(Calculus, TheDerivativeOfALoopWithACornerGoesRoundToo) {
  const Spline triangle(1, {0, 0, 1, 2, 3, 3}, {{0, 0}, {2, 0}, {0, 1}, {0, 0}}, true);
  EXPECT_EQ(triangle.derivative()(6.25), (std::vector{2.0, 0.0}));
  EXPECT_EQ(triangle.integral(-3, 3), (std::vector{4.0, 2.0}));
  EXPECT_EQ(triangle.roots(1, 0), (std::vector{0.5, 1.5}));
}

}  // namespace
}  // namespace batten::testing
