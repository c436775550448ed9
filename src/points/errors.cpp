#include "points/errors.hpp"

#include <algorithm>
#include <cmath>

#include "support/vec.hpp"

namespace batten {

void report_errors(const Points& points, std::span<const double> weights, FitResult& result) {
  const Points fitted = result.spline.evaluate(result.parameters);
  const std::size_t skipped = points.dimension() - fitted.dimension();
  double largest = 0;
  double sum = 0;
  double total_weight = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    double squared = 0;
    for (std::size_t a = 0; a < fitted.dimension(); ++a)
      squared += square(fitted[i][a] - points[i][skipped + a]);
    const double weight = weights.empty() ? 1 : weights[i];
    largest = std::max(largest, squared);
    sum += weight * squared;
    total_weight += weight;
  }
  result.report.max_error = std::sqrt(largest);
  result.report.rms_error = std::sqrt(sum / total_weight);
}

}  // namespace batten
