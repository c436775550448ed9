#pragma once

#include <optional>
#include <string_view>

namespace batten {

/// A date, a time of day, or both, as seconds since 1970 in UTC or since midnight.
/// For a date such as 01/02/2024 there are two readings, and an impossible one is left out.
struct Moment {
  std::optional<double> day_first;
  std::optional<double> month_first;
  bool has_date = false;
};

/// Knows 2024-01-31, 2024/01/31, 2024-01, 31.01.2024, 31/01/2024, 01/31/2024, 31 Jan 2024 and
/// Jan 31, 2024; each may go on with a time such as T13:05, 13:05:09.25, 1:05 PM, and Z or +01:00.
std::optional<Moment> parse_moment(std::string_view text);

}  // namespace batten
