// Fitted lines and arcs keep the promise in every file.
#include <gtest/gtest.h>

#include <array>

#include "tests/cpp/random_case.hpp"
#include "tests/cpp/written.hpp"

namespace batten::testing {
namespace {

TEST(Files, PathsKeepThePromiseInEveryFormat) {
  constexpr std::array kinds{Segments::arcs, Segments::arcs, Segments::tangent_arcs,
                             Segments::mixed};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const double scale = std::array{1e-4, 1.0, 300.0}[seed % 3];
    const Points points =
        transformed(random_path(dice, 60, seed % 4 == 0 ? 3 : 2), scale, seed % 5 == 0 ? 1e3 : 0);
    const FitOptions options{.tolerance = 3e-3 * scale,
                             .closed = dice.below(2) == 0,
                             .reserve = 0.03,
                             .segments = kinds[seed % 4]};
    const FitResult result = fit(points, options);
    EXPECT_EQ(broken_in_any_file(points, result, terms_of(points, options, result)), "")
        << "seed " << seed;
  }
}

}  // namespace
}  // namespace batten::testing
