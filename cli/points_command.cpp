#include <utility>

#include "cli/arguments.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "points/bounds.hpp"
#include "write/table.hpp"

namespace batten::cli {

void run_points(const Arguments& arguments) {
  Input input = read_input(arguments);
  std::vector<Points> curves;
  for (Trace& trace : input.data.traces) {
    // A table has no other way to say that a curve is closed.
    if (trace.closed == true && !returns_to_start(trace.points))
      trace.points.push_back(Vec(trace.points[0]).span());
    curves.push_back(std::move(trace.points));
  }
  write_text(arguments, table_text(axis_names(curves.front().dimension()), curves));
}

}  // namespace batten::cli
