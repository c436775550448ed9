#pragma once

#include <fmt/format.h>

#include <iterator>
#include <string>
#include <string_view>
#include <utility>

namespace batten {

/// Appends formatted text. Numbers never depend on the locale, and `{}` gives the shortest form
/// that reads back as the same double.
template <class... Arguments>
void append(std::string& text, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  fmt::format_to(std::back_inserter(text), format, std::forward<Arguments>(arguments)...);
}

// A user's text in a form that stays text.

/// For the content or an attribute of XML or HTML.
std::string xml_text(std::string_view text);
/// A whole string with its quotes, in ASCII, and safe inside an HTML script element.
std::string json_string(std::string_view text);
/// Letters, digits and underscores alone, for formats that have no way to quote.
std::string plain_name(std::string_view text);

/// A whole cell, which a spreadsheet will not take for a formula.
std::string csv_cell(std::string_view text);

}  // namespace batten
