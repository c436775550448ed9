#include "read/dates.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>

#include "support/strings.hpp"

namespace batten {
namespace {

constexpr std::size_t longest_moment = 48;
constexpr double seconds_a_day = 86400;

/// Takes parts off the front of a text in lower case.
struct Scanner {
  std::string_view rest;

  bool take(std::string_view word) {
    if (!rest.starts_with(word)) return false;
    rest.remove_prefix(word.size());
    return true;
  }
  void skip(std::string_view characters) {
    rest.remove_prefix(std::min(rest.find_first_not_of(characters), rest.size()));
  }
  [[nodiscard]] std::size_t digits() const {
    return std::min(rest.find_first_not_of("0123456789"), rest.size());
  }
  /// A number of `least` to `most` digits, or -1.
  int take_number(std::size_t least, std::size_t most) {
    const std::size_t count = std::min(digits(), most);
    if (count < least) return -1;
    int value = 0;
    for (const char c : rest.substr(0, count)) value = 10 * value + (c - '0');
    rest.remove_prefix(count);
    return value;
  }
  /// A month by its English name or the first three letters of that, or -1.
  int take_month_name() {
    constexpr std::array<std::string_view, 12> names{
        "january", "february", "march",     "april",   "may",      "june",
        "july",    "august",   "september", "october", "november", "december"};
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (take(names[i]) || take(names[i].substr(0, 3))) return static_cast<int>(i) + 1;
    }
    return -1;
  }
};

std::optional<double> midnight(int year, int month, int day) {
  if (year < 0 || month < 1 || day < 1) return {};
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return {};
  return seconds_a_day *
         static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

Moment certain(std::optional<double> seconds) { return {seconds, seconds, true}; }

Moment take_date(Scanner& in) {
  if (in.digits() == 4) {
    const int year = in.take_number(4, 4);
    const std::string_view mark = in.rest.substr(0, 1);
    if (!is_one_of(mark, {"-", "/", "."})) return {};
    in.take(mark);
    const int month = in.take_number(1, 2);
    return certain(midnight(year, month, in.take(mark) ? in.take_number(1, 2) : 1));
  }
  int month = in.take_month_name();
  in.skip(" .");
  const int first = in.take_number(1, 2);
  const bool dotted = in.rest.starts_with('.');
  in.skip(" ,-/.");
  if (month < 0) month = in.take_month_name();
  const int second = month < 0 ? in.take_number(1, 2) : month;
  in.skip(" ,-/.");
  const int year = in.take_number(4, 4);
  if (month > 0 || dotted) return certain(midnight(year, second, first));
  return {midnight(year, second, first), midnight(year, first, second), true};
}

/// The seconds that a zone such as +01:00 is ahead of UTC.
std::optional<double> take_zone(Scanner& in) {
  if (in.rest.empty() || in.take("z") || in.take("utc") || in.take("gmt")) return 0;
  const double sign = in.rest.front() == '-' ? -1 : 1;
  if (!in.take("+") && !in.take("-")) return {};
  const int hours = in.take_number(2, 2);
  in.take(":");
  const int minutes = in.rest.empty() ? 0 : in.take_number(2, 2);
  if (hours < 0 || minutes < 0) return {};
  return sign * (3600 * hours + 60 * minutes);
}

std::optional<double> take_time(Scanner& in) {
  int hours = in.take_number(1, 3);
  const int minutes = in.take(":") ? in.take_number(2, 2) : -1;
  double seconds = in.take(":") ? in.take_number(2, 2) : 0;
  if (hours < 0 || minutes < 0 || minutes > 59 || seconds < 0 || seconds > 60) return {};
  if (in.take(".") || in.take(",")) {
    double fraction = 0;
    double scale = 1;
    for (; in.digits() > 0; scale *= 10) fraction = 10 * fraction + in.take_number(1, 1);
    seconds += fraction / scale;
  }
  in.skip(" ");
  if (const bool afternoon = in.take("pm"); afternoon || in.take("am")) {
    if (hours > 12) return {};
    hours = hours % 12 + (afternoon ? 12 : 0);
  }
  in.skip(" ");
  const std::optional<double> zone = take_zone(in);
  if (!zone) return {};
  return 3600 * hours + 60 * minutes + seconds - *zone;
}

}  // namespace

std::optional<Moment> parse_moment(std::string_view text) {
  if (text.size() < 4 || text.size() > longest_moment) return {};
  const std::string lower = to_lower(text);
  Scanner in{lower};
  const bool time_only = in.rest.substr(in.digits()).starts_with(':');
  Moment moment = time_only ? Moment{0, 0, false} : take_date(in);
  if (!moment.day_first && !moment.month_first) return {};
  if (in.rest.empty()) return moment;
  in.skip(" ,t");
  const std::optional<double> time = take_time(in);
  if (!time || !in.rest.empty()) return {};
  if (moment.day_first) *moment.day_first += *time;
  if (moment.month_first) *moment.month_first += *time;
  return moment;
}

}  // namespace batten
