// What a function does between rows whose x are very uneven, as in a table of 1, 2, 5, 10, 20.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace batten {

/// The user's rows with more between them, in order of x.
struct Guide {
  std::vector<double> x;
  std::vector<double> y;
  /// For the report.
  std::string reason;
};

/// A spline in x swings about between such rows, since each gap is long on the scale of what the
/// function does in the one before. So this looks for axes on which the rows predict each other far
/// better, and reads more rows off the cubic through them there. Within a gap they are monotone.
/// Nothing if the plain axes do about as well. `x` must increase.
std::optional<Guide> guide_between(std::span<const double> x, std::span<const double> y);

}  // namespace batten
