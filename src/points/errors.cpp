#include "points/errors.hpp"

#include "points/error_sum.hpp"
#include "support/vec.hpp"

namespace batten {

void report_errors(const Points& points, std::span<const double> weights, FitResult& result) {
  const Points fitted = result.spline.evaluate(result.parameters);
  ErrorSum sum;
  for (std::size_t i = 0; i < points.size(); ++i) {
    sum.add(distance(Vec(fitted[i]), Vec(points[i].last(fitted.dimension()))),
            weights.empty() ? 1 : weights[i]);
  }
  sum.state_in(result.report);
}

}  // namespace batten
