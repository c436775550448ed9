// The gate passes a sound result, and rejects each way of spoiling it.
#include "fit/gate.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

/// What the gate says against a result, or nothing.
template <class Options, class Result>
std::string objection(const Points& points, const Options& options, const Result& result) {
  try {
    static_cast<void>(pass_gate(points, options, result));
  } catch (const GaveUp& error) {
    return error.what();
  }
  return "";
}

::testing::AssertionResult says(const std::string& message, std::string_view words) {
  return message.find(words) != std::string::npos ? ::testing::AssertionSuccess()
                                                  : ::testing::AssertionFailure() << message;
}

/// A parabola over the ends of `line`, which rises to half of `height`.
const Points line{{0, 0}, {5, 0}, {10, 0}};
const Points two_ends{{0, 0}, {10, 0}};
FitResult arch(double height, std::vector<double> parameters = {0, 0.5, 1}) {
  return {Spline(2, {0, 0, 0, 1, 1, 1}, {{0, 0}, {5, height}, {10, 0}}),
          std::move(parameters),
          {.tolerance = 0.1}};
}

FitResult cubic(const Points& rows, std::vector<double> heights) {
  FitResult result{Spline(3, {0, 0, 0, 0, 1, 1, 1, 1}, Points(1, std::move(heights)))};
  for (std::size_t i = 0; i < rows.size(); ++i) result.parameters.push_back(rows[i][0]);
  return result;
}

const FitOptions within{.tolerance = 0.1};

TEST(Gate, MeasuresTheErrorsAndTheSlackItself) {
  FitResult lying = arch(0.12);
  lying.report.max_error = 7;
  const Report report = pass_gate(line, within, lying).report;
  EXPECT_NEAR(report.max_error, 0.06, 1e-15);
  EXPECT_NEAR(report.slack.value_or(0), 0.04 - 0.001, 0.001);
  // With no row under the top, the slack is what is left between the points.
  EXPECT_NEAR(pass_gate(two_ends, within, arch(0.12, {0, 1})).report.slack.value_or(0), 0.039,
              0.001);
}

TEST(Gate, RejectsARowBeyondItsOwnTolerance) {
  EXPECT_TRUE(says(objection(line, within, arch(0.21)), "tolerance of row 2"));
  FitOptions options{.tolerances = {0.1, 0.01, 0.1}};
  EXPECT_TRUE(says(objection(line, options, arch(0.03)), "tolerance of row 2"));
  EXPECT_EQ(objection(line, options, arch(0.019)), "");
  options = {.tolerance = 0.1, .weights = {1, 100, 1}};
  EXPECT_TRUE(says(objection(line, options, arch(0.03)), "tolerance of row 2"));
}

TEST(Gate, LeavesOutOnlyWeightlessRowsAndListedOutliers) {
  const Points spiked{{0, 0}, {5, 3}, {10, 0}};
  FitResult result = arch(0);
  EXPECT_NE(objection(spiked, within, result), "");
  EXPECT_EQ(objection(spiked, FitOptions{.tolerance = 0.1, .weights = {1, 0, 1}}, result), "");
  result.report.outliers = {1};
  EXPECT_EQ(objection(spiked, within, result), "");
}

TEST(Gate, RejectsAnExcursionBetweenRows) {
  EXPECT_EQ(objection(two_ends, within, arch(0.1999, {0, 1})), "");
  EXPECT_TRUE(says(objection(two_ends, within, arch(0.2001, {0, 1})), "after row 1"));
  const Points ends{{0, 0}, {1, 0}};
  FitResult hump = cubic(ends, {0, 0.2, 0.2, 0});
  hump.report.tolerance = 0.1;
  EXPECT_TRUE(
      says(objection(ends, FitOptions{.tolerance = 0.1, .kind = Kind::function}, hump), "strays"));
}

TEST(Gate, GivesAPolylineNoBulge) {
  const Points bend{{0, 0}, {5, 2}, {10, 0}};
  EXPECT_EQ(objection(bend, within, arch(4)), "");
  EXPECT_TRUE(
      says(objection(bend, FitOptions{.tolerance = 0.1, .polyline = true}, arch(4)), "strays"));
}

TEST(Gate, ChecksTheGapThatClosesALoop) {
  const Points corners{{0, 0}, {4, 0}, {0, 4}};
  const auto loop = [](double x) {
    return FitResult{
        Spline(1, {0, 0, 1, 2, 3, 4, 4}, {{0, 0}, {4, 0}, {0, 4}, {x, 2}, {0, 0}}, true),
        {0, 1, 2},
        {.tolerance = 0.1}};
  };
  EXPECT_EQ(objection(corners, within, loop(-0.09)), "");
  EXPECT_TRUE(says(objection(corners, within, loop(-0.11)), "after row 3"));
  FitResult twice = loop(0);
  twice.parameters = {0, 1, 6};
  EXPECT_TRUE(says(objection(corners, within, twice), "more than one period"));
}

TEST(Gate, RejectsWrongParameters) {
  EXPECT_TRUE(says(objection(line, within, arch(0, {0, 1})), "each row"));
  EXPECT_TRUE(says(objection(line, within, arch(0, {0.6, 0.5, 1})), "decrease at row 2"));
  EXPECT_TRUE(says(objection(line, within, arch(0, {0.001, 0.5, 1})), "first row to the last"));
  const FitOptions timed{.tolerance = 0.1, .parameters = {0, 0.501, 1}};
  EXPECT_TRUE(says(objection(line, timed, arch(0)), "another parameter for row 2"));
  const Points rows{{0, 0}, {0.5, 0}, {1, 0}};
  FitResult flat = cubic(rows, {0, 0, 0, 0});
  flat.parameters[1] = 0.4;
  EXPECT_TRUE(
      says(objection(rows, FitOptions{.kind = Kind::function}, flat), "another x for row 2"));
}

TEST(Gate, RejectsAMissingOrLooserClaim) {
  FitResult result = arch(0);
  result.report.tolerance = 0.2;
  EXPECT_TRUE(says(objection(line, within, result), "not certified"));
  result.report.tolerance.reset();
  EXPECT_TRUE(says(objection(line, within, result), "not certified"));
  EXPECT_EQ(objection(line, FitOptions{.tolerance = 0.1, .method = Method::bisect, .repair = false},
                      result),
            "");
}

TEST(Gate, RejectsAnRmsErrorAboveItsGoal) {
  EXPECT_EQ(objection(line, FitOptions{.rms = 0.03}, arch(0.1)), "");
  EXPECT_TRUE(says(objection(line, FitOptions{.rms = 0.028}, arch(0.1)), "RMS error"));
}

TEST(Gate, RejectsAMissedPinOrTangent) {
  const FitOptions pinned{.tolerance = 0.1, .pins = {1}};
  EXPECT_EQ(objection(line, pinned, arch(0)), "");
  EXPECT_TRUE(says(objection(line, pinned, arch(1e-5)), "pin at row 2"));
  FitOptions aimed{.tolerance = 0.1, .start_tangent = {50, 1}, .end_tangent = {50, -1}};
  EXPECT_EQ(objection(line, aimed, arch(0.1)), "");
  EXPECT_TRUE(says(objection(line, aimed, arch(0.1001)), "start tangent"));
  aimed.end_tangent = {-50, 1};
  EXPECT_TRUE(says(objection(line, aimed, arch(0.1)), "end tangent"));
}

TEST(Gate, RejectsEachBrokenShape) {
  const Points rows{{0, 0}, {1, 1}};
  const auto objection_to = [&](FitOptions options, double second, double third) {
    options.kind = Kind::function;
    return objection(rows, options, cubic(rows, {0, second, third, 1}));
  };
  EXPECT_EQ(
      objection_to({.monotone = Monotone::up, .convex = true, .lower_bound = 0, .upper_bound = 1},
                   0.1, 0.4),
      "");
  EXPECT_TRUE(says(objection_to({.monotone = Monotone::up}, -0.1, 0.4), "monotone up"));
  EXPECT_TRUE(says(objection_to({.monotone = Monotone::down}, 0.1, 0.4), "monotone down"));
  EXPECT_TRUE(says(objection_to({.convex = true}, 0.1, 0.9), "convex"));
  EXPECT_TRUE(says(objection_to({.concave = true}, 0.1, 0.9), "concave"));
  EXPECT_TRUE(says(objection_to({.lower_bound = 0}, -0.1, 0.4), "lower bound"));
  EXPECT_TRUE(says(objection_to({.upper_bound = 1}, 0.1, 1.1), "upper bound"));
  EXPECT_TRUE(says(objection_to({.start_tangent = {1, 1}}, 0.1, 0.4), "start tangent"));
}

TEST(Gate, ReportsAStrayWhereThereIsNoTolerance) {
  FitResult result = arch(6, {0, 1});
  result.report.tolerance.reset();
  EXPECT_NEAR(pass_gate(two_ends, FitOptions{}, result).report.stray.value_or(0), 3.03, 0.031);
  result.parameters = {0, 0.5, 1};
  EXPECT_FALSE(pass_gate(line, FitOptions{}, result).report.stray);
}

TEST(Gate, RejectsAnInterpolationThatMisses) {
  EXPECT_EQ(objection(line, InterpolateOptions{}, FitResult{arch(0).spline, {0, 0.5, 1}}), "");
  EXPECT_TRUE(
      says(objection(line, InterpolateOptions{}, FitResult{arch(0.001).spline, {0, 0.5, 1}}),
           "misses row 2"));
  EXPECT_TRUE(says(objection(line, InterpolateOptions{.end_tangent = {1, 1}},
                             FitResult{arch(0).spline, {0, 0.5, 1}}),
                   "end tangent"));
}

TEST(Gate, RejectsASurfaceBeyondARowsTolerance) {
  const Points rows{{0, 0, 0}, {1, 0, 0.05}, {0, 1, 0}};
  const std::vector<double> knots{0, 0, 0, 1, 1, 1};
  const SurfaceResult flat{Surface({2, 2}, {knots, knots}, std::vector<double>(9)),
                           {.tolerance = 0.1}};
  EXPECT_NEAR(pass_gate(rows, SurfaceOptions{.tolerance = 0.1}, flat).report.slack.value_or(0),
              0.05, 1e-12);
  EXPECT_TRUE(says(objection(rows, SurfaceOptions{.tolerances = {0.1, 0.04, 0.1}}, flat), "row 2"));
}

TEST(Gate, TheWholeSlackMayBeSpent) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Dice dice(seed);
    const Points points = random_path(dice, 40, 2);
    FitResult result = fit(points, {.tolerance = 0.01, .closed = seed % 2 == 0, .reserve = 0.3});
    const double slack = result.report.slack.value_or(0);
    ASSERT_GT(slack, 0.0029) << "seed " << seed;
    const Spline& spline = result.spline;
    result.spline = Spline(3, spline.knots(),
                           transformed(spline.control_points(), 1, slack / std::numbers::sqrt2),
                           spline.closed());
    EXPECT_EQ(broken_promise(points, result, 0.01, false), "") << "seed " << seed;
  }
}

}  // namespace
}  // namespace batten::testing
