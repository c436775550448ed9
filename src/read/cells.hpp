// The lines of a table as cells, and the choice of the delimiter between them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace batten {

/// A wider table is refused.
inline constexpr std::size_t max_columns = 4096;

using Cells = std::vector<std::string_view>;

/// Splits a line into trimmed cells without their quotes. A space as delimiter means any run of
/// blanks. Empty cells at the end and a comment after the cells are dropped.
void split_cells(std::string_view line, char delimiter, Cells& cells);

/// Whether a line is blank, or a comment in one of the usual styles.
bool is_comment(std::string_view line);

enum class CellKind : char { empty, text, number, moment };

CellKind kind_of(std::string_view cell);
inline bool is_value(CellKind kind) { return kind == CellKind::number || kind == CellKind::moment; }

/// Whether a cell is one of the usual ways to say that a value is missing.
bool is_missing(std::string_view cell);

using RowShape = std::vector<CellKind>;

RowShape shape_of(const Cells& cells);

/// How the rows of data are written.
struct Dialect {
  char delimiter = ',';
  RowShape shape;
};

/// The delimiter that gives the most rows of the same shape, with the least text in them.
/// Throws InvalidInput if no line has two values.
Dialect sniff_dialect(std::string_view text);

}  // namespace batten
