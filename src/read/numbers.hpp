#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace batten {

/// A number as programs write it, which must be all of `text`: with a sign, an exponent in E or
/// Fortran's D, or as nan or inf.
std::optional<double> parse_number(std::string_view text);

/// Removes a finite number from the front of `text`, if one is there.
std::optional<double> take_number(std::string_view& text, bool with_exponent = true);

/// Reads numbers as people write them, with either decimal mark and with grouped thousands.
/// 1,234 and 1.234 can each mean two things. It reads them as decimals, and `check` then says
/// whether the rest of the table bears that out.
class NumberReader {
 public:
  explicit NumberReader(std::optional<char> decimal_mark = {}) : decimal_mark_(decimal_mark) {}

  std::optional<double> read(std::string_view cell, std::size_t line = 0);

  /// Throws InvalidInput if a number is still in doubt.
  void check(bool commas_are_usual) const;

 private:
  /// What has been seen of one mark.
  struct Usage {
    bool surely_decimal = false;
    std::size_t doubtful_line = 0;
    std::string doubtful_cell;
  };

  void note(char mark, std::string_view cell, std::size_t line);
  std::optional<double> read_marked(std::string_view cell, std::size_t line);

  std::optional<char> decimal_mark_;
  Usage point_;
  Usage comma_;
};

}  // namespace batten
