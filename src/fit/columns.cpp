#include "fit/columns.hpp"

#include <fmt/format.h>

#include <vector>

#include <batten/error.hpp>
#include <batten/fit.hpp>

#include "read/text.hpp"

namespace batten {

Points function_of_column(const Points& rows, std::size_t column) {
  Points function(2);
  for (std::size_t row = 0; row < rows.size(); ++row)
    function.push_back({rows[row][0], rows[row][column]});
  return function;
}

std::vector<FitResult> fit_columns(const Points& rows, const FitOptions& options) {
  if (rows.dimension() < 2) throw InvalidInput("the rows need an x and at least one y");
  FitOptions own = options;
  own.kind = Kind::function;
  std::vector<FitResult> results;
  if (options.progress) {
    own.progress = [&](double done) {
      return options.progress((static_cast<double>(results.size()) + done) /
                              static_cast<double>(rows.dimension() - 1));
    };
  }
  for (std::size_t column = 1; column < rows.dimension(); ++column) {
    results.push_back(in_context(fmt::format("column {}", column + 1),
                                 [&] { return fit(function_of_column(rows, column), own); }));
  }
  return results;
}

}  // namespace batten
