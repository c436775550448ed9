#include "path/path_result.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batten {

double stand_in_precision(const Report& report) {
  // With no tolerance, it is as near as `to_spline` goes.
  return std::max(
      std::min(stand_in_share * report.tolerance.value_or(0), report.slack.value_or(HUGE_VAL)),
      std::numeric_limits<double>::min());
}

FitResult path_result(SegmentPath path, std::vector<double> parameters, Report report) {
  Spline spline = path.to_spline(stand_in_precision(report));
  return {std::move(spline), std::move(parameters), std::move(report), "", std::move(path)};
}

}  // namespace batten
