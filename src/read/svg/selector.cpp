#include "read/svg/selector.hpp"

#include <algorithm>
#include <cstdint>

#include "support/strings.hpp"

namespace batten::svg {
namespace {

/// One bit of a word stands for each.
constexpr std::size_t most_steps = 63;

std::string_view take_name(std::string_view& text) {
  const auto* const end = std::ranges::find_if_not(text, [](char c) {
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' ||
           static_cast<unsigned char>(c) >= 0x80;
  });
  const std::string_view name(text.begin(), end);
  text.remove_prefix(name.size());
  return name;
}

std::vector<std::string_view> classes_of(const Element& element) {
  std::vector<std::string_view> classes;
  for (std::string_view rest = element["class"]; !rest.empty();)
    classes.push_back(take_until(rest, " "));
  return classes;
}

}  // namespace

std::string_view take_until(std::string_view& text, std::string_view stops) {
  std::size_t depth = 0;
  char quote = 0;
  std::size_t end = 0;
  for (; end < text.size(); ++end) {
    const char c = text[end];
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (depth == 0 && stops.find(c) != std::string_view::npos) {
      break;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
      --depth;
    }
  }
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return trim(taken);
}

bool Selector::Test::passes(const Element& element) const {
  if (mark == ' ') return element.tag == name;
  if (mark == '#') return element["id"] == name;
  if (mark == '.') return std::ranges::count(classes_of(element), name) > 0;
  if (mark == ':') return element.parent == nullptr;
  return mark == '*' || (element.find(name) != nullptr && (!value || element[name] == *value));
}

std::optional<Selector::Test> Selector::take_test(std::string_view& text) {
  if (const std::string_view type = take_name(text); !type.empty()) return Test{' ', type};
  const char mark = text.front();
  text.remove_prefix(1);
  if (mark == '*') return Test{mark, ""};
  if (mark != '[') {
    const std::string_view name = take_name(text);
    if (mark == '#' || mark == '.' || (mark == ':' && name == "root")) return Test{mark, name};
    return {};
  }
  std::string_view inside = take_until(text, "]");
  const std::string_view name = take_name(inside);
  if (inside.empty()) return Test{mark, name};
  if (!trim(inside).starts_with('=')) return {};
  inside = trim(trim(inside).substr(1));
  if (inside.size() > 1 && (inside[0] == '"' || inside[0] == '\''))
    inside = inside.substr(1, inside.size() - 2);
  return Test{mark, name, inside};
}

std::optional<Selector> Selector::parse(std::string_view text) {
  Selector selector;
  while (!(text = trim(text)).empty()) {
    Step& step = selector.steps_.emplace_back();
    step.is_child = text.starts_with('>');
    if (step.is_child) text = trim(text.substr(1));
    while (!text.empty() && !is_space(text.front()) && text.front() != '>') {
      const std::optional<Test> test = take_test(text);
      if (!test) return {};
      step.tests.push_back(*test);
      if (test->mark == '#') {
        ++selector.specificity_[0];
      } else if (test->mark != '*') {
        ++selector.specificity_.at(test->mark == ' ' ? 2 : 1);
      }
    }
    if (step.tests.empty() || selector.steps_.size() > most_steps) return {};
  }
  if (selector.steps_.empty()) return {};
  return selector;
}

bool Selector::matches(const Element& element, std::size_t& work) const {
  // Going up the ancestors, bit k says that step k may match the next of them.
  const auto bit = [](std::size_t k) { return std::uint64_t{1} << k; };
  std::uint64_t waiting = bit(steps_.size() - 1);
  for (const Element* at = &element; at != nullptr && waiting != 0; at = at->parent) {
    std::uint64_t next = 0;
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      if ((waiting & bit(k)) == 0) continue;
      if (k + 1 < steps_.size() && !steps_[k + 1].is_child) next |= bit(k);
      work += steps_[k].tests.size() * (1 + at->attributes.size() + (*at)["class"].size());
      if (!std::ranges::all_of(steps_[k].tests, [&](const Test& test) { return test.passes(*at); }))
        continue;
      if (k == 0) return true;
      next |= bit(k - 1);
    }
    waiting = next;
  }
  return false;
}

std::string Selector::key() const {
  for (const char mark : {'#', '.', ' '}) {
    const auto test = std::ranges::find(steps_.back().tests, mark, &Test::mark);
    if (test != steps_.back().tests.end()) return mark + std::string(test->name);
  }
  return "";
}

bool Selector::names_type(std::string_view tag) const {
  return std::ranges::any_of(
      steps_.back().tests, [&](const Test& test) { return test.mark == ' ' && test.name == tag; });
}

std::vector<std::string> keys_of(const Element& element) {
  std::vector<std::string> keys{"", ' ' + std::string(element.tag),
                                '#' + std::string(element["id"])};
  for (const std::string_view name : classes_of(element)) keys.push_back('.' + std::string(name));
  return keys;
}

}  // namespace batten::svg
