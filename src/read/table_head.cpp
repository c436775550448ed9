#include "read/table_head.hpp"

#include <algorithm>
#include <optional>

#include "support/strings.hpp"

namespace batten {
namespace {

/// This many lines that look like rows may still be a part of the header, such as counts.
constexpr std::size_t max_false_rows = 2;

/// Only this many lines above the rows can matter to them.
constexpr std::size_t lines_remembered = 64;

struct Line {
  /// Placed just before it.
  Lines before;
  std::string_view text;
  bool comment;
  Cells cells{};
  RowShape shape{};

  [[nodiscard]] bool has_values() const { return std::ranges::any_of(shape, is_value); }
};

/// Between blanks, names such as "Meas X" are set apart by more than one. Returns the cells as they
/// are unless that reading gives `width` names.
Cells with_spaced_names(const Cells& cells, std::size_t width) {
  Cells names;
  for (const std::string_view cell : cells) {
    if (!names.empty() && cell.data() - names.back().end() == 1 && *names.back().end() == ' ') {
      names.back() = {names.back().begin(), cell.end()};
    } else {
      names.push_back(cell);
    }
  }
  const auto is_name = [](std::string_view name) {
    return !name.empty() && is_letter(name.front());
  };
  return names.size() == width && std::ranges::all_of(names, is_name) ? names : cells;
}

/// The next line that is not blank. The cells of a comment are those after its mark.
std::optional<Line> next_line(Lines& lines, const Dialect& dialect) {
  for (Lines before = lines; lines.next(); before = lines) {
    Line line{before, trim(lines.line()), is_comment(lines.line())};
    const std::size_t mark = line.comment ? line.text.find_first_not_of("#%!/") : 0;
    split_cells(line.comment ? line.text.substr(std::min(mark, line.text.size())) : lines.line(),
                dialect.delimiter, line.cells);
    if (dialect.delimiter == ' ' && line.cells.size() > dialect.shape.size())
      line.cells = with_spaced_names(line.cells, dialect.shape.size());
    line.shape = shape_of(line.cells);
    if (!line.cells.empty()) return line;
  }
  return {};
}

bool is_unit(std::string_view cell) {
  return cell.empty() || cell.front() == '[' || cell.front() == '(' ||
         is_one_of(to_lower(cell),
                   {"-",  "%", "m",  "mm",  "cm",  "km",  "um",  "µm", "nm",    "in",  "inch",
                    "ft", "s", "ms", "sec", "min", "h",   "deg", "°",  "°c",    "rad", "kn",
                    "n",  "v", "mv", "hz",  "pa",  "mpa", "kg",  "px", "counts"});
}

class HeadFinder {
 public:
  HeadFinder(std::string_view text, const Dialect& dialect) : lines_(text), dialect_(dialect) {}

  TableHead find() {
    std::optional<Line> line;
    while ((line = next_line(lines_, dialect_)) && !(is_row(*line) && !is_false_start())) {
      if (!line->comment) ++passed_;
      if (above_.size() == lines_remembered) above_.erase(above_.begin());
      above_.push_back(*line);
    }
    TableHead head{line ? line->before : lines_};
    for (; !above_.empty() && is_damaged_row(); above_.pop_back(), --passed_)
      head.rows = above_.back().before;
    take_names(head);
    head.skipped = passed_;
    return head;
  }

 private:
  [[nodiscard]] bool is_row(const Line& line) const {
    return !line.comment && line.shape == dialect_.shape;
  }

  [[nodiscard]] bool could_be_names(const Line& line) const {
    const std::size_t width = dialect_.shape.size();
    const std::size_t count = line.cells.size();
    if (line.has_values() && (is_value(line.shape.front()) || count != width)) return false;
    if (dialect_.delimiter == ' ')
      return count == width || (count == width + 1 && line.cells[0].ends_with(':'));
    return line.comment ? count == width : count >= 2;
  }

  /// Whether the row just read is one of a few that come before the names or a series of titles.
  [[nodiscard]] bool is_false_start() const {
    if (!above_.empty() && could_be_names(above_.back()) && !above_.back().has_values())
      return false;
    Lines ahead = lines_;
    const auto next = [&] {
      std::optional<Line> line;
      while ((line = next_line(ahead, dialect_)) && line->comment) {
      }
      return line;
    };
    std::optional<Line> line = next();
    for (std::size_t rows = 1; line && is_row(*line) && rows < max_false_rows; ++rows)
      line = next();
    std::optional<Line> last;
    for (; line && !is_row(*line); line = next()) last = line;
    if (!line || !last || last->has_values()) return false;
    if (last->cells.size() > 1) return could_be_names(*last);
    while (line && is_row(*line)) line = next();
    return line && line->cells.size() == 1 && are_titles(last->cells[0], line->cells[0]);
  }

  /// Whether the line just above the rows is a row too, with something wrong in it.
  [[nodiscard]] bool is_damaged_row() const {
    const Line& line = above_.back();
    if (line.comment || !line.has_values()) return false;
    const auto names = std::ranges::find_if(above_.rbegin(), above_.rend(),
                                            [](const Line& l) { return !l.has_values(); });
    const bool under_names = names != above_.rend() && !names->comment &&
                             names->cells.size() >= dialect_.shape.size() && could_be_names(*names);
    const bool whole = line.cells.size() == dialect_.shape.size();
    if (is_value(line.shape.front())) return under_names || whole || line.cells.size() > 1;
    return under_names && whole;
  }

  void take_names(TableHead& head) {
    if (!above_.empty() && !above_.back().comment && above_.back().cells.size() == 1)
      head.title = above_.back().cells[0];
    // Comments, rules and a row of units may lie between the names and the rows.
    const auto passes = [&](const Line& line) {
      return line.text.find_first_not_of("-=_+|,; \t") == std::string_view::npos ||
             (line.comment && !could_be_names(line));
    };
    while (!above_.empty() && passes(above_.back())) above_.pop_back();
    if (above_.size() > 1 && std::ranges::all_of(above_.back().cells, is_unit) &&
        could_be_names(above_[above_.size() - 2])) {
      if (!above_.back().comment) --passed_;
      above_.pop_back();
    }
    if (above_.empty() || !could_be_names(above_.back())) return;
    const Line& line = above_.back();
    const bool labelled = dialect_.delimiter == ' ' && line.cells.size() > dialect_.shape.size();
    head.names.assign(line.cells.begin() + (labelled ? 1 : 0), line.cells.end());
    head.names_line = line.text;
    if (!line.comment) --passed_;
  }

  Lines lines_;
  const Dialect& dialect_;
  std::vector<Line> above_;
  std::size_t passed_ = 0;
};

}  // namespace

TableHead find_head(std::string_view text, const Dialect& dialect) {
  return HeadFinder(text, dialect).find();
}

bool are_titles(std::string_view first, std::string_view other) {
  if (first.empty() || other.empty() || !is_letter(first.front()) || !is_letter(other.front()))
    return false;
  return (is_digit(first.back()) && is_digit(other.back())) ||
         first.substr(0, 4) == other.substr(0, 4);
}

}  // namespace batten
