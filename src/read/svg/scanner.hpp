#pragma once

#include <fmt/format.h>

#include <optional>
#include <string_view>

#include <batten/error.hpp>

#include "read/drawing.hpp"
#include "read/numbers.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::svg {

/// Takes values from the front of an attribute. Blanks and commas only separate them.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) { skip(0); }

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] char peek() const { return done() ? '\0' : rest_.front(); }

  char take_character() {
    const char taken = peek();
    skip(done() ? 0 : 1);
    return taken;
  }
  double number() {
    const std::optional<double> value = take_number(rest_);
    if (!value) fail("a number");
    skip(0);
    return *value;
  }
  Vec pair() {
    const double x = number();
    return xyz(x, number());
  }
  /// A number with the unit that follows it at once.
  std::string_view quantity() {
    const std::string_view start = rest_;
    if (!take_number(rest_)) fail("a number");
    while (is_letter(peek()) || peek() == '%') rest_.remove_prefix(1);
    const std::string_view taken = start.substr(0, start.size() - rest_.size());
    skip(0);
    return taken;
  }
  /// A flag is one digit, and needs no separator after it.
  bool flag() {
    if (peek() != '0' && peek() != '1') fail("0 or 1");
    return take_character() == '1';
  }
  [[noreturn]] void fail(std::string_view wanted) const {
    throw InvalidInput(
        fmt::format("expected {} at {}", wanted, done() ? "the end" : in_quotes(rest_)));
  }

 private:
  void skip(std::size_t count) {
    rest_.remove_prefix(count);
    while (is_space(peek()) || peek() == ',') rest_.remove_prefix(1);
  }

  std::string_view rest_;
};

}  // namespace batten::svg
