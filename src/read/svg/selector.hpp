// The selectors of CSS that drawing programs write.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/svg/tree.hpp"

namespace batten::svg {

/// Removes the text up to the first of `stops` that is outside quotes and brackets, and that
/// character too. Returns the text, trimmed.
std::string_view take_until(std::string_view& text, std::string_view stops);

/// Types, ids, classes, attributes and `:root`, joined as descendants or children.
class Selector {
 public:
  /// Nothing for a selector that has more. It points into `text`.
  static std::optional<Selector> parse(std::string_view text);

  /// Adds the number of comparisons to `work`.
  [[nodiscard]] bool matches(const Element& element, std::size_t& work) const;

  /// Its ids, its classes and attributes, and its types.
  [[nodiscard]] std::array<int, 3> specificity() const { return specificity_; }
  /// One of `keys_of` each element that it matches.
  [[nodiscard]] std::string key() const;
  [[nodiscard]] bool names_type(std::string_view tag) const;

 private:
  /// The mark is the character that starts it, or a blank for a type.
  struct Test {
    char mark;
    std::string_view name;
    std::optional<std::string_view> value{};

    [[nodiscard]] bool passes(const Element& element) const;
  };
  struct Step {
    std::vector<Test> tests;
    bool is_child = false;
  };

  static std::optional<Test> take_test(std::string_view& text);

  std::vector<Step> steps_;
  std::array<int, 3> specificity_{};
};

/// Its type, its id and its classes, each after its mark, and the empty key.
std::vector<std::string> keys_of(const Element& element);

}  // namespace batten::svg
