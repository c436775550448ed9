#include "path/path_result.hpp"

#include <algorithm>
#include <limits>

namespace batten {

FitResult path_result(SegmentPath path, std::vector<double> parameters, Report report) {
  // With no tolerance, it is as near as `to_spline` goes.
  const double precision =
      std::max(stand_in_share * report.tolerance.value_or(0), std::numeric_limits<double>::min());
  Spline spline = path.to_spline(precision);
  return {std::move(spline), std::move(parameters), std::move(report), "", std::move(path)};
}

}  // namespace batten
