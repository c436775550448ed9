#include <gtest/gtest.h>

#include <batten/batten.hpp>

namespace {

TEST(Released, ResultsUnpackIntoTheirFirstFields) {
  const batten::Points points{{0, 0}, {1, 1}, {2, 0}, {3, 1}};
  auto [spline, parameters, report, name] = batten::fit(points, {.tolerance = 0.1});
  EXPECT_EQ(parameters.size(), 4U);
  batten::Document document{{{spline, parameters, report, name}}};
  auto& [splines, surfaces, unit, y_down] = document;
  unit = batten::Unit::mm;
  EXPECT_EQ(document.unit, batten::Unit::mm);
  const auto [measure, front, knee, fits] = batten::tradeoff(points, batten::FitOptions{});
  EXPECT_EQ(front.size(), fits.splines.size());
  const auto [traces, columns, units, down, notes] = batten::parse_points("0,0\n1,1\n", "rows");
  const auto& [title, rows, extras, closed, polyline, flattened] = traces.front();
  EXPECT_EQ(rows.size(), 2U);
}

}  // namespace
