// The edits of a stretch, seen from outside the engine.
#include <gtest/gtest.h>

#include <cmath>

#include "fit/optimise/pieces.hpp"
#include "fit/tolerance/even_breaks.hpp"
#include "fit/tolerance/seed.hpp"
#include "fit/tolerance/thin.hpp"
#include "fit/tolerance/tight_turns.hpp"
#include "fit/tolerance/to_tolerance.hpp"
#include "tests/cpp/promise.hpp"
#include "tests/cpp/random_case.hpp"

namespace batten::testing {
namespace {

TEST(Stretch, InsertingAKnotKeepsTheCurve) {
  for (int degree = 1; degree <= 5; ++degree) {
    Dice dice(static_cast<std::uint64_t>(degree));
    const Spline plain = random_spline(dice, degree, 3, 4, 1);
    Stretch stretch;
    Draft& draft = stretch.draft;
    draft = {static_cast<std::size_t>(degree), 3, plain.knots(), plain.control_points().values()};
    stretch.tried.resize(draft.knot_values.size());
    for (std::size_t knot = draft.free_knots().first; knot <= draft.free_knots().last; knot += 2)
      stretch.insert_knot(knot, dice.between(draft.knot_values[knot - 1], draft.knot_values[knot]));
    ASSERT_EQ(draft.spans(), 10U);
    const Spline finer(degree, draft.knot_values, Points(3, draft.control_values));
    for (int i = 0; i <= 50; ++i)
      EXPECT_LT(distance(Vec(finer(i / 50.0)), Vec(plain(i / 50.0))), 1e-13);
  }
}

TEST(Stretch, ThinningSavesAThirdOfASeedAndKeepsThePromise) {
  Points points;
  for (int i = 0; i < 8000; ++i) points.push_back({i / 200.0, std::sin(i / 100.0)});
  const FitOptions options{.tolerance = 1e-4};
  const Request request{points, options};
  const Corridor corridor = promised_corridor(request);
  Stretch stretch = whole_stretch(corridor, {}, options.degree);
  Meter meter(options.progress, 1);
  seed(corridor, even_breaks(corridor, stretch, 1), 1, stretch, meter);
  const std::size_t seeded = stretch.draft.spans();
  ASSERT_TRUE(thin(corridor, stretch));
  EXPECT_LT(3 * stretch.draft.spans(), 2 * seeded);
  EXPECT_EQ(broken_promise(points, result_within(request, corridor, {&stretch, 1}), 1e-4, false),
            "");
}

TEST(Stretch, TheKnotsOfTightTurnsAloneFollowAZigzag) {
  Points points;
  for (int i = 0; i < 20; ++i) points.push_back({1.0 * i, i % 2 == 0 ? 0 : 0.1 * i});
  for (int degree = 1; degree <= 5; ++degree) {
    const FitOptions options{.tolerance = 1e-4, .degree = degree, .polyline = true};
    const Request request{points, options};
    const Corridor corridor = promised_corridor(request);
    Stretch stretch = whole_stretch(corridor, {}, degree);
    lay_on_polyline(corridor, with_tight_turns(corridor, stretch, stretch.draft.copy_breaks(), 1),
                    stretch);
    EXPECT_EQ(stretch.draft.spans(), 18 * stretch.draft.degree + 1);
    const FitResult result = result_within(request, corridor, {&stretch, 1});
    EXPECT_EQ(broken_promise(points, result, 1e-4, true), "");
    EXPECT_LT(result.report.max_error, 0.6e-4) << "degree " << degree;
  }
}

}  // namespace
}  // namespace batten::testing
