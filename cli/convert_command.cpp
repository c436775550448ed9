#include <fmt/format.h>

#include <array>
#include <utility>

#include "cli/input.hpp"
#include "cli/output.hpp"

namespace batten::cli {

void run_convert(const Arguments& arguments) {
  check_outputs(arguments, arguments.output.files);
  Document document = read_document(arguments);
  if (arguments.output.unit && document.unit != Unit::none &&
      document.unit != arguments.output.unit) {
    throw InvalidInput(
        fmt::format("the spline is in {}; --units labels coordinates and does not rescale them",
                    unit_name(document.unit)));
  }
  if (arguments.output.unit && document.scale) {
    throw InvalidInput(
        "the spline has a scale, and is written in mm; --units labels coordinates and does not "
        "rescale them");
  }
  document.unit = arguments.output.unit.value_or(document.unit);
  write_outputs(arguments, std::array{Delivery{arguments.output.files, std::move(document),
                                               arguments.output.write}});
}

}  // namespace batten::cli
