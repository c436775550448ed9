// The elements of an SVG file, each with its place in the text.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace batten::svg {

/// Of elements, counting those that `use` brings in.
inline constexpr std::size_t max_depth = 256;

/// Throws InvalidInput beyond `max_depth`.
void check_depth(std::size_t depth);

struct Attribute {
  std::string_view name;
  std::string_view value;
  /// Where its name starts in the text.
  std::size_t offset;
};

struct Element {
  /// Without the prefix `svg:`.
  std::string_view tag;
  /// Where that starts in the text.
  std::size_t offset = 0;
  /// Its number in the order of the file.
  std::size_t index = 0;
  const Element* parent = nullptr;
  std::vector<Attribute> attributes{};
  std::vector<const Element*> children{};
  /// The characters between its tags, without those of its children.
  std::string text{};

  [[nodiscard]] const Attribute* find(std::string_view name) const;
  /// Empty if it has no such attribute.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
};

class Tree {
 public:
  /// Throws InvalidInput unless the text is SVG.
  explicit Tree(std::string_view text);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree() = default;

  [[nodiscard]] const Element& root() const { return elements_.front(); }
  [[nodiscard]] const std::deque<Element>& elements() const { return elements_; }
  /// The element that a `use` refers to, if it is in this file.
  [[nodiscard]] const Element* target_of(const Element& use) const;
  /// The entities that the document type declares, which older Illustrator files use for styles.
  [[nodiscard]] const std::map<std::string_view, std::string_view>& entities() const {
    return entities_;
  }

 private:
  void parse();
  void declare_entities(std::string_view doctype);

  /// The text, which the parser unescapes in place. All views point into it.
  std::string buffer_;
  std::deque<Element> elements_;
  std::map<std::string_view, const Element*> ids_;
  std::map<std::string_view, std::string_view> entities_;
};

}  // namespace batten::svg
