// One line of G-code as words. What they mean is the business of `Machine`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace batten::gcode {

/// A set of lower-case letters, with a bit for each.
using Letters = std::uint32_t;

constexpr Letters bit(char letter) { return Letters{1} << static_cast<unsigned>(letter - 'a'); }

consteval Letters letters(std::string_view text) {
  Letters set = 0;
  for (const char letter : text) set |= bit(letter);
  return set;
}

/// The G or the M words of a line, each as ten times its number, so that G90.1 is 901.
class Codes {
 public:
  /// Returns false if there are more than any controller takes.
  bool add(double number);

  [[nodiscard]] std::span<const int> all() const { return {codes_.data(), size_}; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool has(int code) const;

 private:
  std::array<int, 16> codes_{};
  std::size_t size_ = 0;
};

struct Block {
  enum class Kind {
    words,
    /// A command by name, as in Klipper, or a slicer's placeholder that was never filled in.
    macro,
    /// A jump, a loop, or a command of a dialect that moves or transforms: `culprit` names it.
    statement,
    /// `culprit` is where it stops making sense.
    unreadable
  };

  Kind kind = Kind::words;
  std::string_view culprit{};

  Codes g{};
  Codes m{};
  /// The letters besides G and M that the line has, and their numbers.
  Letters named = 0;
  std::array<double, 26> numbers{};
  /// Those of them that have a variable or an expression for a number. `culprit` is the first.
  Letters computed = 0;

  /// The most decimals of a coordinate, and the decimals of E.
  int decimals = 0;
  int extrusion_decimals = 0;
  /// It starts with a slash, so a switch on the machine may skip it.
  bool optional = false;
  /// It has a checksum, an assignment, a repeated letter or a comment in parentheses, which some
  /// controllers act on.
  bool has_extras = false;
  /// From a semicolon to the end of the line, with the blanks before it.
  std::string_view comment{};

  [[nodiscard]] bool has_any(Letters set) const { return (named & set) != 0; }
  [[nodiscard]] std::optional<double> operator[](char letter) const {
    if (!has_any(bit(letter))) return {};
    return numbers[static_cast<std::size_t>(letter - 'a')];
  }
};

/// The views in the result point into `line`, which has no line end.
Block parse_block(std::string_view line);

/// Removes the first line from `text`, and returns it without its end: LF, CR or both.
std::string_view take_line(std::string_view& text);

}  // namespace batten::gcode
