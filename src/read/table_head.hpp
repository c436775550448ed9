#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "read/cells.hpp"
#include "read/text.hpp"

namespace batten {

/// What comes before the rows of a table.
struct TableHead {
  /// Placed so that `next` gives the first row.
  Lines rows;
  /// The names of the columns, and the line that they are on. Empty if there are none.
  std::vector<std::string> names{};
  std::string_view names_line{};
  /// A line of one cell just above the rows. It may be the first of many that name curves.
  std::string_view title{};
  /// The lines before the rows that are not blank, comments or names.
  std::size_t skipped = 0;
};

/// Finds where the rows begin. A damaged row at their start counts as a row, so that it is
/// reported.
TableHead find_head(std::string_view text, const Dialect& dialect);

/// Whether two lines of one cell look like titles from one series, as "Curve 1" and "Curve 2" do.
bool are_titles(std::string_view first, std::string_view other);

}  // namespace batten
