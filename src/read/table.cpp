#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "read/cells.hpp"
#include "read/column_choice.hpp"
#include "read/dates.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/select_columns.hpp"
#include "read/table_head.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

/// Calls `visit(cells, line)` for each row of the dialect's width, until it returns false.
template <class Visit>
void scan_rows(Lines lines, const Dialect& dialect, const Visit& visit) {
  Cells cells;
  while (lines.next()) {
    split_cells(lines.line(), dialect.delimiter, cells);
    if (cells.size() == dialect.shape.size() && !is_comment(lines.line()) &&
        !visit(cells, lines.number()))
      return;
  }
}

/// Whether the first column goes 0, 1, 2 or 1, 2, 3.
bool first_column_counts(const Lines& rows, const Dialect& dialect) {
  std::optional<double> previous;
  bool counts = false;
  scan_rows(rows, dialect, [&](const Cells& cells, std::size_t) {
    const std::optional<double> value = parse_number(cells[0]);
    if (!value) return true;
    counts = std::ranges::all_of(cells[0], is_digit) &&
             (previous ? *value == *previous + 1 : *value <= 1);
    previous = value;
    return counts;
  });
  return counts;
}

/// Turns the dates and times of one column into seconds.
class Clock {
 public:
  /// Looks through the column for a date that shows whether days or months come first.
  Clock(const Lines& rows, const Dialect& dialect, std::size_t column) {
    std::size_t doubtful_line = 0;
    std::string_view doubtful;
    bool decided = false;
    scan_rows(rows, dialect, [&](const Cells& cells, std::size_t line) {
      const std::optional<Moment> moment = parse_moment(cells[column]);
      if (!moment || moment->day_first == moment->month_first) return true;
      decided = !moment->day_first || !moment->month_first;
      day_first_ = moment->day_first.has_value();
      if (doubtful.empty()) std::tie(doubtful_line, doubtful) = std::pair(line, cells[column]);
      return !decided;
    });
    if (!decided && !doubtful.empty()) {
      fail_at(doubtful_line, "{} may have the day or the month first; write dates as 2024-01-31",
              in_quotes(doubtful));
    }
  }

  std::optional<double> read(std::string_view cell) {
    constexpr double day = 86400;
    const std::optional<Moment> moment = parse_moment(cell);
    if (!moment) return {};
    const std::optional<double> seconds = day_first_ ? moment->day_first : moment->month_first;
    if (!seconds || moment->has_date) return seconds;
    // A time of day that falls back by most of a day has passed midnight.
    if (*seconds < previous_ - day / 2) days_ += day;
    previous_ = *seconds;
    return days_ + *seconds;
  }

 private:
  bool day_first_ = true;
  double previous_ = 0;
  double days_ = 0;
};

bool is_summary(std::string_view cell) {
  if (cell.empty() || !is_letter(cell.front())) return false;
  const std::string word = to_lower(cell.substr(0, cell.find_first_of(" :.")));
  return is_one_of(word, {"total", "totals", "sum", "mean", "average", "avg", "median", "min",
                          "max", "minimum", "maximum", "std", "count"});
}

class TableReader {
 public:
  TableReader(std::string_view text, const ReadOptions& options)
      : dialect_(sniff_dialect(text)),
        head_(find_head(text, dialect_)),
        numbers_(options.decimal_mark),
        skips_missing_(options.skip_missing) {
    if (head_.skipped > 0)
      dataset_.notes.push_back(
          fmt::format("skipped {} before the table", counted(head_.skipped, "line")));
    choice_ = choose_columns(describe_columns(options), options, dataset_);
    wanted_ = choice_.coordinates;
    wanted_.insert(wanted_.end(), choice_.extras.begin(), choice_.extras.end());
    for (const std::size_t column : wanted_) {
      clocks_.emplace_back();
      if (column < dialect_.shape.size() && dialect_.shape[column] == CellKind::moment) {
        clocks_.back().emplace(head_.rows, dialect_, column);
      }
    }
    values_.resize(wanted_.size());
  }

  Dataset read() && {
    start_trace("");
    for (Lines lines = head_.rows; lines.next();) {
      if (is_comment(lines.line())) continue;
      split_cells(lines.line(), dialect_.delimiter, cells_);
      if (cells_.empty()) continue;
      if (const std::optional<std::string> fault = parse_row(lines.number())) {
        if (!lacks_values()) {
          take_other_line(lines, *fault);
        } else if (skips_missing_) {
          missing_.push_back(++rows_);
        } else {
          take_other_line(lines, *fault + std::string(skip_missing_advice));
        }
      } else {
        take_row();
      }
    }
    numbers_.check(dialect_.delimiter == ';');
    if (trailer_lines_ > 0)
      dataset_.notes.push_back(
          fmt::format("skipped {} after the table", counted(trailer_lines_, "line")));
    std::erase_if(dataset_.traces, [](const Trace& trace) { return trace.points.empty(); });
    if (dataset_.traces.empty()) throw InvalidInput("no row has all the values that are needed");
    if (!missing_.empty()) dataset_.notes.push_back(note_on_missing(missing_));
    return std::move(dataset_);
  }

 private:
  std::vector<Column> describe_columns(const ReadOptions& options) {
    const RowShape& shape = dialect_.shape;
    std::vector<std::string>& names = head_.names;
    const bool counts = first_column_counts(head_.rows, dialect_);
    // R leaves the column of row names out of the header.
    if (names.size() + 1 == shape.size() && counts) names.insert(names.begin(), "");
    if (!names.empty() && names.size() < shape.size() && options.columns.empty() &&
        is_value(shape.back())) {
      fail_at(head_.rows.number() + 1,
              "the rows have {} cells, but the header names {}; choose with --columns, or "
              "if the commas are decimal, save with semicolons",
              shape.size(), names.size());
    }
    width_ = std::max(shape.size(), names.size());
    std::vector<Column> columns(width_);
    for (std::size_t i = 0; i < width_; ++i) {
      const CellKind kind = i < shape.size() ? shape[i] : CellKind::empty;
      columns[i] = {i < names.size() ? names[i] : "", is_value(kind), kind == CellKind::moment,
                    i == 0 && counts};
    }
    if (width_ > 2 && to_lower(columns[0].name) == "curve") splitter_ = 0;
    for (std::size_t i = 0; options.sections && i < columns.size(); ++i) {
      if (to_lower(columns[i].name) == "section") splitter_ = i;
    }
    if (splitter_) columns[*splitter_] = {"", false};
    return columns;
  }

  /// Reads `cells_` into `values_`, or says what is wrong with them.
  std::optional<std::string> parse_row(std::size_t line) {
    // A missing cell between blanks, or one too many, would shift the others without a trace.
    const bool surplus = cells_.size() > width_ &&
                         (cells_.size() > max_columns || is_value(kind_of(cells_[width_])));
    if (surplus || (dialect_.delimiter == ' ' && cells_.size() < dialect_.shape.size())) {
      return fmt::format("it has {}, where the other rows have {}", counted(cells_.size(), "cell"),
                         dialect_.shape.size());
    }
    if (splitter_ != 0 && is_summary(cells_[0]))
      return fmt::format("{} is not a number", in_quotes(cells_[0]));
    for (std::size_t k = 0; k < wanted_.size(); ++k) {
      const std::string_view cell = wanted_[k] < cells_.size() ? cells_[wanted_[k]] : "";
      std::optional<Clock>& clock = clocks_[k];
      const std::optional<double> value = clock ? clock->read(cell) : numbers_.read(cell, line);
      if (!value || !std::isfinite(*value)) {
        return fmt::format("column {} is {}, not a {}", wanted_[k] + 1,
                           cell.empty() ? "empty" : in_quotes(cell),
                           clock ? "date or time like the others" : "finite number");
      }
      values_[k] = *value;
    }
    return {};
  }

  /// Whether `cells_`, which are no whole row, are one with gaps rather than text or damage.
  [[nodiscard]] bool lacks_values() const {
    if (cells_.size() > width_ || is_summary(cells_[0])) return false;
    if (cells_.size() == 1 && kind_of(cells_[0]) == CellKind::text) return false;
    bool has_gap = dialect_.delimiter == ' ' && cells_.size() < dialect_.shape.size();
    for (const std::size_t column : wanted_) {
      const std::string_view cell = column < cells_.size() ? cells_[column] : "";
      const bool gap = is_one_of(cell, {"", "-", "--", "."}) || is_missing(cell) ||
                       std::isnan(parse_number(cell).value_or(0));
      if (!gap && !is_value(kind_of(cell))) return false;
      has_gap |= gap;
    }
    return has_gap;
  }

  void take_row() {
    if (trailer_lines_ > 0) throw InvalidInput(trailer_fault_);
    if (splitter_ && *splitter_ < cells_.size() && cells_[*splitter_] != curve_)
      start_trace(curve_ = cells_[*splitter_]);
    Trace& trace = dataset_.traces.back();
    const std::size_t dimension = choice_.coordinates.size();
    trace.points.push_back(std::span(values_).first(dimension));
    for (std::size_t k = 0; k < trace.extras.size(); ++k)
      trace.extras[k].push_back(values_[dimension + k]);
    ++rows_;
  }

  /// A line that is no row may repeat the header, name the next curve, or begin a trailer. Whether
  /// it was a trailer or a damaged row shows when the file ends or another row comes.
  void take_other_line(const Lines& lines, const std::string& fault) {
    if (trailer_lines_ > 0) {
      ++trailer_lines_;
      return;
    }
    if (trim(lines.line()) == head_.names_line) return;
    if (cells_.size() == 1 && are_titles(head_.title, cells_[0])) {
      if (dataset_.traces.size() == 1) dataset_.traces[0].name = head_.title;
      return start_trace(cells_[0]);
    }
    trailer_fault_ = fmt::format("line {} (row {}): {}", lines.number(), rows_ + 1, fault);
    const RowShape shape = shape_of(cells_);
    const bool as_wide = cells_.size() >= dialect_.shape.size() && cells_.size() <= width_;
    const bool starts_like_row =
        is_value(shape[0]) || (!cells_[0].empty() && is_digit(cells_[0][0]) && as_wide);
    const bool prose =
        dialect_.delimiter == ' ' && !as_wide && std::ranges::count(shape, CellKind::text) > 1;
    if (!is_summary(cells_[0]) && !cells_[0].ends_with(':') && !prose &&
        (starts_like_row || (as_wide && std::ranges::any_of(shape, is_value)))) {
      throw InvalidInput(trailer_fault_);
    }
    trailer_lines_ = 1;
  }

  void start_trace(std::string_view name) {
    dataset_.traces.push_back({std::string(name), Points(choice_.coordinates.size()),
                               std::vector<std::vector<double>>(choice_.extras.size())});
  }

  Dialect dialect_;
  TableHead head_;
  NumberReader numbers_;
  bool skips_missing_;
  Dataset dataset_;
  ColumnChoice choice_;
  /// The coordinates and then the extras, with a clock for each that holds dates or times.
  std::vector<std::size_t> wanted_;
  std::vector<std::optional<Clock>> clocks_;
  std::size_t width_ = 0;
  /// The column whose value changes where a new trace starts.
  std::optional<std::size_t> splitter_;

  Cells cells_;
  std::vector<double> values_;
  std::string_view curve_;
  std::size_t rows_ = 0;
  std::vector<std::size_t> missing_;
  std::size_t trailer_lines_ = 0;
  std::string trailer_fault_;
};

}  // namespace

Dataset read_table(std::string_view text, const ReadOptions& options) {
  return TableReader(text, options).read();
}

}  // namespace batten
