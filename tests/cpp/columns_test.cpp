#include <gtest/gtest.h>

#include <vector>

#include <batten/batten.hpp>

namespace {

TEST(Columns, EachAfterTheFirstGetsAFunction) {
  batten::Points rows;
  for (int k = 0; k <= 20; ++k) {
    const double x = k;
    rows.push_back({x, 2 * x, x * x});
  }
  double done = 0;
  const auto note_progress = [&](double share) {
    EXPECT_GE(share, done);
    done = share;
    return true;
  };
  const std::vector<batten::FitResult> results =
      batten::fit_columns(rows, {.tolerance = 1e-6, .progress = note_progress});
  ASSERT_EQ(results.size(), 2U);
  EXPECT_NEAR(results[0].spline(2.5)[0], 5, 1e-5);
  EXPECT_NEAR(results[1].spline(2.5)[0], 6.25, 1e-5);
  EXPECT_LE(done, 1);
}

TEST(Columns, OneIsTooFew) {
  EXPECT_THROW((void)batten::fit_columns(batten::Points(1, {1, 2, 3})), batten::InvalidInput);
}

}  // namespace
