#include "fit/squares/to_rms.hpp"

#include <fmt/format.h>

#include <cmath>

#include <batten/error.hpp>

#include "fit/optimise/pieces.hpp"
#include "fit/squares/knot_editor.hpp"
#include "fit/squares/to_size.hpp"

namespace batten {

FitResult fit_to_rms(const Request& request, double rms) {
  const FitOptions& options = request.options;
  Corridor corridor = squares_corridor(request, 2 * rms);
  const auto rows = static_cast<double>(request.points.size());
  // A row that closes a loop repeats the error of the first, which the sites count only once.
  const bool repeats_start = corridor.site_of_row.back() == corridor.lap;
  const double budget = square(rms / corridor.frame.unit) * rows * (1 - 1e-6);
  if (corridor.scatter >= budget) {
    const double least = corridor.frame.unit * std::sqrt(corridor.scatter / rows);
    throw Infeasible(
        fmt::format("the rows that share a parameter allow an RMS error of no less than {:.6g}",
                    least),
        least);
  }
  Meter meter(options.progress, 1);
  corridor.corners = corners_of(corridor, options);
  const Stretch start = whole_stretch(corridor, corridor.corners, options.degree);
  for (double limit = (budget - corridor.scatter) * (repeats_start ? 1 - 1 / rows : 1);;
       limit *= 0.8) {
    KnotEditor editor(corridor, grow_to_error(corridor, start, limit, meter), meter);
    const double first_price = limit / editor.freedom() / 64;
    for (int doublings = 0; std::ldexp(first_price, doublings) < 2 * limit; ++doublings) {
      editor.turn();
      editor.prune(std::ldexp(first_price, doublings), limit);
      if (editor.total() > (1 - 0.2 / editor.freedom()) * limit) break;
    }
    FitResult result = squares_result(request, corridor, std::move(editor).finish());
    if (result.report.rms_error <= rms) return result;
  }
}

}  // namespace batten
