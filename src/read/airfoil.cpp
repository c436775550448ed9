// Selig's layout runs from the trailing edge over the top and back underneath. Lednicer's has a
// line with two counts, and then each side from the leading edge.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

using Pair = std::array<double, 2>;

constexpr std::size_t least_rows = 5;
/// No airfoil file is larger, and a larger table is not read twice.
constexpr std::size_t most_bytes = 1U << 20U;

std::optional<Pair> pair_on(std::string_view line) {
  const std::size_t gap = line.find_first_of(" \t");
  if (gap == std::string_view::npos) return {};
  const std::optional<double> x = parse_number(line.substr(0, gap));
  const std::optional<double> y = parse_number(trim(line.substr(gap)));
  if (!x || !y || !std::isfinite(*x) || !std::isfinite(*y)) return {};
  return Pair{*x, *y};
}

/// The rows in Selig's order, if they are in Lednicer's. Files often have the two counts swapped,
/// so only their sum is trusted, and the sides part where x falls back.
std::optional<std::vector<Pair>> from_lednicer(const std::vector<Pair>& rows) {
  const auto [upper, lower] = rows.front();
  if (std::min(upper, lower) < 2 || upper != std::floor(upper) ||
      upper + lower != static_cast<double>(rows.size() - 1)) {
    return {};
  }
  const auto fall = [&](double count) {
    const auto last = static_cast<std::size_t>(count);
    return rows[last][0] - rows[last + 1][0];
  };
  const double count = fall(upper) >= fall(lower) ? upper : lower;
  if (fall(count) <= 0) return {};
  const auto second = rows.begin() + 1 + static_cast<std::ptrdiff_t>(count);
  std::vector<Pair> outline(std::make_reverse_iterator(second), rows.rend() - 1);
  outline.insert(outline.end(), second + (*second == outline.back() ? 1 : 0), rows.end());
  return outline;
}

bool is_selig(const std::vector<Pair>& rows) {
  const auto [nose, tail] = std::ranges::minmax(rows);
  return std::abs(nose[0]) < 0.05 && tail[0] < 1.05 && rows.front()[0] > 0.9 &&
         rows.back()[0] > 0.9;
}

}  // namespace

std::optional<Dataset> read_airfoil(std::string_view text) {
  Lines lines(trim(text));
  if (text.size() > most_bytes || !lines.next()) return {};
  const std::string_view title = trim(lines.line());
  const std::string lower = to_lower(title);
  // A header that names columns, in either order, belongs to a table.
  const bool names_axes = (lower.starts_with('x') || lower.starts_with('y')) &&
                          (lower.size() < 2 || !is_letter(lower[1]));
  if (names_axes || std::ranges::none_of(title, is_letter) || pair_on(title)) return {};
  std::vector<Pair> rows;
  while (lines.next()) {
    if (trim(lines.line()).empty()) continue;
    const std::optional<Pair> row = pair_on(trim(lines.line()));
    if (!row) return {};
    rows.push_back(*row);
  }
  if (rows.size() < least_rows) return {};
  const std::optional<std::vector<Pair>> lednicer = from_lednicer(rows);
  if (!lednicer && !is_selig(rows)) return {};
  Trace trace{std::string(title)};
  for (const Pair& row : lednicer.value_or(rows)) trace.points.push_back(row);
  return Dataset{{std::move(trace)}};
}

}  // namespace batten
