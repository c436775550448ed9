#include <fmt/format.h>

#include <algorithm>

#include "cli/input.hpp"
#include "cli/output.hpp"
#include "write/geometry.hpp"
#include "write/writers.hpp"

namespace batten::cli {
namespace {

/// A mesh, or an allowance of the user's, may go beyond what the fit left of its tolerance.
template <class Result>
void warn_of_excess(const Arguments& arguments, const Result& result, int degree, bool& warned) {
  const WriteOptions& options = arguments.output.write;
  const double total = result.report.max_error + allowance_for(result, options);
  for (const std::string& file : arguments.output.files) {
    if (warned || file == "-" || !approximates(format_of(file), options, degree) ||
        total <= (1 + 1e-9) * result.report.tolerance.value_or(total))
      continue;
    fmt::print(stderr,
               "{}: this format approximates, so its error may reach {:.4g}; fit with -o in this "
               "format to keep the tolerance\n",
               file, total);
    warned = true;
  }
}

}  // namespace

void run_convert(const Arguments& arguments) {
  check_outputs(arguments, arguments.output.files);
  Document document = read_document(arguments);
  if (arguments.output.unit && document.unit != Unit::none &&
      document.unit != arguments.output.unit) {
    throw InvalidInput(
        fmt::format("the spline is in {}; --units labels coordinates and does not rescale them",
                    unit_name(document.unit)));
  }
  document.unit = arguments.output.unit.value_or(document.unit);
  write_outputs(arguments.output.files, document, arguments.output.write);
  bool warned = arguments.quiet;
  for (const FitResult& result : document.splines)
    warn_of_excess(arguments, result, result.spline.degree(), warned);
  for (const SurfaceResult& result : document.surfaces)
    warn_of_excess(arguments, result, result.surface.degree()[0], warned);
}

}  // namespace batten::cli
