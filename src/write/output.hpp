#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace batten {

/// What `append` calls. `fmt::format_to` compiles all of fmt's formatting wherever it is used.
void append_formatted(std::string& text, fmt::string_view format, fmt::format_args arguments);

/// Appends formatted text. Numbers never depend on the locale, and `{}` gives the shortest form
/// that reads back as the same double.
template <class... Arguments>
void append(std::string& text, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
#if FMT_VERSION >= 100000
  append_formatted(text, format.get(), fmt::make_format_args(arguments...));
#else
  append_formatted(text, format, fmt::make_format_args(arguments...));
#endif
}

/// The same as `append(text, "{}", value)`, and quicker.
void append_number(std::string& text, double value);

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
