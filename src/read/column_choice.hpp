#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <batten/read.hpp>

namespace batten {

struct Column {
  /// May be empty.
  std::string name;
  /// It holds numbers, dates or times.
  bool has_values = true;
  bool has_moments = false;
  /// Its values count the rows.
  bool counts_rows = false;
};

/// Indices of columns.
struct ColumnChoice {
  std::vector<std::size_t> coordinates;
  std::vector<std::size_t> extras;
};

/// Follows `options`, or else the names x, y and z, or else takes what is there if that leaves no
/// doubt. Otherwise it throws InvalidInput with a list of the columns. Sets the column names of
/// `dataset` and which is a latitude, and notes there what it left out unasked.
ColumnChoice choose_columns(std::span<const Column> columns, const ReadOptions& options,
                            Dataset& dataset);

}  // namespace batten
