#include "read/cells.hpp"

#include <algorithm>
#include <map>

#include "read/dates.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

/// The dialect is judged from this many lines at the start, and at the middle and near the end of
/// a text that is longer than `whole_sample_bytes`.
constexpr std::size_t sample_lines = 300;
constexpr std::size_t whole_sample_bytes = 4096;

/// The length of the quoted cell at the front of `text`, quotes included, or 0.
std::size_t quoted_length(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] != '"') continue;
    if (i + 1 == text.size() || text[i + 1] != '"') return i + 1;
    ++i;
  }
  return 0;
}

/// Between blanks, a date and its time, or a name and its unit in brackets, are still one cell.
bool continues(std::string_view before, std::string_view cell) {
  if (cell.empty() || before.empty()) return false;
  if (cell.front() == '[' || cell.front() == '(') return is_letter(before.front());
  const bool time = (cell.size() > 3 && (cell[1] == ':' || cell[2] == ':')) ||
                    is_one_of(cell, {"AM", "PM", "am", "pm"});
  return time && parse_moment({before.begin(), cell.end()}).has_value();
}

std::vector<std::string_view> sample_of(std::string_view text) {
  std::vector<std::string_view> sample;
  const char* reached = text.data();
  for (const std::size_t start :
       {std::size_t{0}, text.size() / 2, text.size() - std::min(text.size(), whole_sample_bytes)}) {
    Lines lines(text.substr(start));
    if (start > 0) lines.next();  // Most likely a part of a line.
    for (std::size_t count = 0; count < sample_lines && lines.next();) {
      if (lines.line().data() < reached || is_comment(lines.line())) continue;
      sample.push_back(lines.line());
      reached = lines.line().data() + lines.line().size();
      ++count;
    }
  }
  return sample;
}

}  // namespace

void split_cells(std::string_view line, char delimiter, Cells& cells) {
  cells.clear();
  const auto blank = [&](char c) { return c == ' ' || (c == '\t' && delimiter != '\t'); };
  const auto ends_cell = [&](char c) { return delimiter == ' ' ? blank(c) : c == delimiter; };
  if (const std::size_t hash = line.find('#'); hash > 0 && hash < line.size() &&
                                               blank(line[hash - 1]) && line.find('"') > hash &&
                                               !is_missing(line.substr(hash, 4))) {
    line = line.substr(0, hash);
  }
  while (!line.empty() && cells.size() <= max_columns) {
    while (!line.empty() && blank(line.front())) line.remove_prefix(1);
    const std::size_t quoted = quoted_length(line);
    std::size_t end = quoted;
    while (end < line.size() && !ends_cell(line[end])) ++end;
    std::string_view cell = trim(line.substr(0, end));
    if (quoted > 0 && quoted == cell.size()) cell = trim(cell.substr(1, quoted - 2));
    if (delimiter == ' ' && !cells.empty() && continues(cells.back(), cell)) {
      cells.back() = {cells.back().begin(), cell.end()};
    } else {
      cells.push_back(cell);
    }
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

bool is_missing(std::string_view cell) {
  const std::string lower = to_lower(cell.substr(0, 8));
  return is_one_of(lower, {"na", "n/a", "null", "none", "?"}) ||
         is_one_of(cell.substr(0, 4), {"#N/A", "#DIV", "#REF", "#NUM", "#VAL", "#NAM"});
}

bool is_comment(std::string_view line) {
  line = trim(line);
  if (line.empty()) return true;
  if (line.front() == '#') return !is_missing(line);
  return line.front() == '%' || line.front() == '!' || line.starts_with("//");
}

CellKind kind_of(std::string_view cell) {
  if (cell.empty()) return CellKind::empty;
  if (NumberReader().read(cell) || is_missing(cell)) return CellKind::number;
  return parse_moment(cell) ? CellKind::moment : CellKind::text;
}

RowShape shape_of(const Cells& cells) {
  RowShape shape(cells.size());
  std::ranges::transform(cells, shape.begin(), kind_of);
  return shape;
}

Dialect sniff_dialect(std::string_view text) {
  const std::vector<std::string_view> sample = sample_of(text);
  if (sample.empty()) throw InvalidInput("there are no points in the file");
  Dialect best;
  double best_score = 0;
  Cells cells;
  for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
    std::map<RowShape, double> scores;
    for (const std::string_view line : sample) {
      split_cells(line, delimiter, cells);
      if (cells.size() > max_columns)
        throw InvalidInput(fmt::format("a line has more than {} columns", max_columns));
      const RowShape shape = shape_of(cells);
      const auto values = static_cast<double>(std::ranges::count_if(shape, is_value));
      const auto texts = static_cast<double>(std::ranges::count(shape, CellKind::text));
      if (values < 2) continue;
      const double score = scores[shape] += values / (values + texts);
      if (score > best_score) {
        best_score = score;
        best = {delimiter, shape};
      }
    }
  }
  if (best_score == 0) {
    throw InvalidInput(fmt::format("no line has two numbers to make a point; the last is {}",
                                   in_quotes(sample.back())));
  }
  return best;
}

}  // namespace batten
