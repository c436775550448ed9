// Seeded properties of the fit.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"
#include "tests/cpp/trial.hpp"
#include "tests/cpp/written.hpp"

namespace batten::testing {
namespace {

Points sampled(const Spline& spline, std::size_t count, std::vector<double>& parameters) {
  for (std::size_t i = 0; i < count; ++i)
    parameters.push_back(static_cast<double>(i) / static_cast<double>(count - 1));
  return spline.evaluate(parameters);
}

// In slices, so that the slow run under the sanitizers can share them out.
using RandomRequests = ::testing::TestWithParam<std::uint64_t>;
constexpr std::uint64_t slice = 100;
INSTANTIATE_TEST_SUITE_P(Promise, RandomRequests, ::testing::Range<std::uint64_t>(0, 400, slice));

TEST_P(RandomRequests, KeepThePromise) {
  for (std::uint64_t seed = GetParam(); seed < GetParam() + slice; ++seed)
    EXPECT_EQ(run_trial(seed).fault, "") << "seed " << seed;
}

// A tangent against the points, a concave polygon, and two closed ones with all but empty spans.
TEST(Promise, HoldsOnRareRequests) {
  for (const std::uint64_t seed : {8008U, 85350U, 73919U, 91069U})
    EXPECT_EQ(run_trial(seed, false).fault, "") << "seed " << seed;
  // Two genetic searches that need their named corners, and two tangents at a standstill.
  for (const std::uint64_t seed : {11100U, 25465U, 7845U, 16606U})
    EXPECT_EQ(run_trial(seed).fault, "") << "seed " << seed;
  // A table of a path, weights far from 0 with no goal, phases that all but repeat, a paper's loop
  // with two tangents, a mixed path with a very short span, and a ring whose knots just miss its
  // sites.
  for (const std::uint64_t seed : {63411U, 52233U, 80413U, 40758U, 60279U, 22198U, 73919U})
    EXPECT_EQ(run_trial(seed).fault, "") << "seed " << seed;
}

TEST(Promise, HoldsOnLongNoiseWithoutCorners) {
  Dice dice(0);
  Points points;
  for (int i = 0; i < 700; ++i) points.push_back({dice.normal(), dice.normal()});
  for (const int degree : {2, 3}) {
    for (const double tolerance : {1e-6, 1e-8}) {
      const FitResult result =
          fit(points,
              {.tolerance = tolerance, .degree = degree, .corners = false, .effort = Effort::fast});
      EXPECT_EQ(broken_promise(points, result, tolerance, false), "");
      EXPECT_LT(result.spline.control_points().size(), 700 * degree);
    }
  }
}

TEST(Promise, TheCheckSeesAMissAndAnExcursion) {
  const Points points{{0, 0}, {10, 0}};
  const auto with_middle = [](double height, double end) {
    return FitResult{Spline(2, {0, 0, 0, 1, 1, 1}, {{0, 0}, {5, height}, {10, end}}), {0, 1}};
  };
  EXPECT_EQ(broken_promise(points, with_middle(0.19, 0), 0.1, false), "");
  EXPECT_NE(broken_promise(points, with_middle(0.21, 0), 0.1, false), "");
  EXPECT_NE(broken_promise(points, with_middle(0, 0.11), 0.1, false), "");
}

/// An arch over two rows, which misses the second by `miss`.
FitResult arch(double height, double miss, const Report& report) {
  return {Spline(2, {0, 0, 0, 1, 1, 1}, {{0, 0}, {5, 2 * height}, {10, miss}}), {0, 1}, report};
}

TEST(Promise, TheCheckKnowsEachRowsOwnTerms) {
  const Points points{{0, 0}, {10, 0}};
  const auto passes = [&](const FitOptions& options, const FitResult& result) {
    return broken_promise(points, result, terms_of(points, options, result)).empty();
  };
  const FitResult certified = arch(0, 0.06, {.tolerance = 0.1});
  EXPECT_TRUE(passes({.tolerances = {0.05, 0.1}}, certified));
  EXPECT_FALSE(passes({.tolerances = {0.1, 0.05}}, certified));
  EXPECT_TRUE(passes({.tolerance = 0.1, .weights = {4, 1}}, certified));
  EXPECT_FALSE(passes({.tolerance = 0.1, .weights = {1, 4}}, certified));
  EXPECT_TRUE(passes({}, arch(0.1, 0.1, {.max_error = 0.1})));
  EXPECT_FALSE(passes({}, arch(0.3, 0.1, {.max_error = 0.1})));
  EXPECT_TRUE(passes({}, arch(0.3, 0.1, {.max_error = 0.1, .stray = 0.4})));
}

TEST(Promise, TheCheckSeesAMissAndAnExcursionInEveryFormat) {
  const Points points{{0, 0}, {10, 0}};
  const Report report{.tolerance = 0.1};
  const Terms terms = terms_of(points, {.tolerance = 0.1}, arch(0, 0, report));
  for (const Format format :
       {Format::svg, Format::gcode, Format::csv, Format::dxf, Format::step, Format::iges}) {
    for (const bool arcs : {false, true}) {
      const auto fault = [&](const FitResult& result) {
        const std::string text = to_text({{result}}, format, {.allowance = 1e-3, .arcs = arcs});
        return broken_in_file(points, result, terms, text, format);
      };
      EXPECT_EQ(fault(arch(0.09, 0, report)), "");
      EXPECT_TRUE(fault(arch(0.11, 0, report)).starts_with("near row"));
      EXPECT_TRUE(fault(arch(0, 0.11, report)).starts_with("row 2"));
    }
  }
}

TEST(Invariance, APowerOfTwoChangesNothing) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    Dice dice(seed);
    const Points points = random_path(dice, 150, 2);
    const FitResult plain = fit(points, {.tolerance = 3e-3, .closed = seed % 3 == 0});
    const FitResult scaled =
        fit(transformed(points, 0x1p40), {.tolerance = 3e-3 * 0x1p40, .closed = seed % 3 == 0});
    EXPECT_EQ(scaled.spline.knots(), plain.spline.knots()) << "seed " << seed;
    EXPECT_EQ(scaled.spline.control_points(), transformed(plain.spline.control_points(), 0x1p40));
  }
}

TEST(Invariance, ScaleAndOffsetKeepTheSize) {
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    Dice dice(seed);
    const Points points = random_path(dice, 200, 3);
    const auto size = [&](double scale, double offset) {
      const Points moved = transformed(points, scale, offset);
      const FitResult result = fit(moved, {.tolerance = 4e-3 * scale});
      EXPECT_EQ(broken_promise(moved, result, 4e-3 * scale, false), "");
      return static_cast<double>(result.spline.control_points().size());
    };
    const double plain = size(1, 0);
    // Rounding may tip a removal or two, and whether a peak of the curvature is worth a knot.
    for (const double other : {size(1e-6, 0), size(1e6, 0), size(1, 5e6)})
      EXPECT_NEAR(other, plain, std::max(3.0, 0.05 * plain)) << "seed " << seed;
  }
}

TEST(Invariance, ThreadsChangeNothing) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    const Points points = random_path(dice, 1500, 2);
    for (const Method method : {Method::automatic, Method::bisect, Method::genetic}) {
      FitOptions options{.tolerance = 1e-4,
                         .closed = seed % 2 == 0,
                         .corners = seed < 2,
                         .method = method,
                         .bisect = {.parallel = true},
                         .genetic = {.population = 4, .generations = 1},
                         .threads = 1};
      const FitResult alone = fit(points, options);
      options.threads = 3;
      const FitResult shared = fit(points, options);
      EXPECT_EQ(shared.spline, alone.spline) << "seed " << seed;
      EXPECT_EQ(shared.parameters, alone.parameters);
    }
  }
}

TEST(Effort, TheBestIsSmallerAndTheSameOnAnyThreads) {
  std::size_t saved = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    const Points points = random_path(dice, 250, 2);
    FitOptions options{
        .tolerance = 2e-4, .closed = seed % 2 == 0, .corners = seed < 2, .threads = 1};
    const std::size_t plain = fit(points, options).spline.control_points().size();
    options.effort = Effort::best;
    const FitResult best = fit(points, options);
    EXPECT_EQ(broken_promise(points, best, 2e-4, false), "");
    ASSERT_LE(best.spline.control_points().size(), plain);
    saved += plain - best.spline.control_points().size();
    options.threads = 3;
    EXPECT_EQ(fit(points, options).spline, best.spline) << "seed " << seed;
  }
  EXPECT_GT(saved, 0U);
}

TEST(Bisect, RecoversPlantedKnotsWithTheirMultiplicities) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const Spline planted = random_spline(dice, 3, 2, 1 + dice.below(6), 3);
    // At so tight a tolerance most such splines stray too far between their samples, and repair
    // would have to add knots.
    FitOptions options{.tolerance = 1e-8,
                       .corners = false,
                       .method = Method::bisect,
                       .repair = false,
                       .bisect = {.parallel = seed % 2 == 1}};
    const Points points = sampled(planted, 600, options.parameters);
    const FitResult result = fit(points, options);
    EXPECT_LT(result.report.max_error, 1e-8);
    const std::vector<double>& found = result.spline.knots();
    ASSERT_EQ(found.size(), planted.knots().size())
        << "seed " << seed << ::testing::PrintToString(std::pair(found, planted.knots()));
    for (std::size_t j = 0; j < found.size(); ++j) EXPECT_NEAR(found[j], planted.knots()[j], 1e-7);
  }
}

TEST(Progress, RisesToTheEndAndCanStop) {
  Dice dice(1);
  const Points points = random_path(dice, 2000, 2);
  std::vector<double> shares;
  FitOptions options{.tolerance = 1e-4};
  options.progress = [&](double done) {
    shares.push_back(done);
    return true;
  };
  static_cast<void>(fit(points, options));
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_GT(shares.back(), 0.95);
  options.progress = [](double) { return false; };
  EXPECT_THROW(static_cast<void>(fit(points, options)), Cancelled);
}

}  // namespace
}  // namespace batten::testing
