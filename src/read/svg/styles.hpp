// The cascade of CSS, for the properties that hide, move, shape or colour an element.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "read/drawing.hpp"
#include "read/svg/selector.hpp"
#include "read/svg/tree.hpp"

namespace batten::svg {

class Styles {
 public:
  /// It tells `drawing` of rules that it cannot follow.
  Styles(const Tree& tree, Drawing& drawing);

  /// The element's own value: from its style, the style sheets or an attribute. Empty if it has
  /// none, or inherits it.
  [[nodiscard]] std::string_view value(const Element& element, std::string_view property) const;
  /// Whether that comes from CSS rather than from an attribute.
  [[nodiscard]] bool sets(const Element& element, std::string_view property) const;
  /// The characters of all its values and attributes.
  [[nodiscard]] std::size_t size_of(const Element& element) const;

  /// Whether any rule, of any property, picks elements by this type.
  [[nodiscard]] bool selects_type(std::string_view tag) const { return types_.contains(tag); }

 private:
  struct Value {
    std::string_view text;
    bool important;
  };
  using Declarations = std::map<std::string_view, Value>;
  struct Rule {
    Selector selector;
    const Declarations* declarations;
  };

  static void overlay(const Declarations& later, Declarations& earlier);
  [[nodiscard]] Declarations parse_declarations(std::string_view text) const;
  void add_sheet(std::string_view text, std::size_t depth, Drawing& drawing);
  void add_rules(std::string_view selectors, std::string_view body, Drawing& drawing);
  Declarations cascade(const Element& element);

  /// The texts without their comments.
  std::deque<std::string> texts_;
  std::map<std::string_view, Declarations> entities_;
  std::deque<Declarations> bodies_;
  std::vector<Rule> rules_;
  std::map<std::string, std::vector<std::size_t>> rules_by_key_;
  std::set<std::string_view> types_;
  std::size_t work_ = 0;
  /// For each element of the tree.
  std::vector<Declarations> own_;
};

}  // namespace batten::svg
