#include "read/svg/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include <batten/error.hpp>

#include "support/strings.hpp"

namespace batten::svg {
namespace {

/// The first ones decide what is drawn and where, and the rest only how it looks.
constexpr std::array<std::string_view, 25> properties{
    "display",   "visibility", "opacity",   "transform", "transform-origin", "transform-box",
    "d",         "x",          "y",         "width",     "height",           "cx",
    "cy",        "r",          "rx",        "ry",        "stroke",           "fill",
    "color",     "font-size",  "clip-path", "mask",      "marker",           "marker-mid",
    "marker-end"};
constexpr std::size_t shaping_properties = 16;

/// Under a second of comparing selectors with elements.
constexpr std::size_t max_matching_work = 50'000'000;
constexpr std::size_t most_nested_media = 8;

constexpr std::string_view unfollowed_rules =
    "some rules of the style sheet are not followed, and may hide or move shapes";

std::string without_comments(std::string_view text) {
  std::string kept;
  for (std::size_t open = 0; (open = text.find("/*")) != std::string_view::npos;) {
    kept += text.substr(0, open);
    text.remove_prefix(std::min(text.find("*/", open + 2), text.size() - 2) + 2);
  }
  return kept += text;
}

}  // namespace

Styles::Styles(const Tree& tree, Drawing& drawing) {
  std::map<std::string_view, Declarations> entities;
  for (const auto& [name, text] : tree.entities()) entities[name] = parse_declarations(text);
  entities_ = std::move(entities);
  for (const Element& element : tree.elements()) {
    if (element.tag == "style")
      add_sheet(texts_.emplace_back(without_comments(element.text)), 0, drawing);
  }
  for (const Element& element : tree.elements()) own_.push_back(cascade(element));
}

void Styles::overlay(const Declarations& later, Declarations& earlier) {
  for (const auto& [property, value] : later) {
    Value& old = earlier[property];
    if (value.important || !old.important) old = value;
  }
}

Styles::Declarations Styles::parse_declarations(std::string_view text) const {
  Declarations declarations;
  while (!text.empty()) {
    std::string_view rest = take_until(text, ";");
    if (const auto entity =
            rest.starts_with('&') ? entities_.find(rest.substr(1)) : entities_.end();
        entity != entities_.end()) {
      overlay(entity->second, declarations);
    }
    const auto* const property = std::ranges::find(properties, to_lower(take_until(rest, ":")));
    const std::string_view value = take_until(rest, "!");
    if (property != properties.end() && !value.empty())
      overlay({{*property, {value, !rest.empty()}}}, declarations);
  }
  return declarations;
}

void Styles::add_sheet(std::string_view text, std::size_t depth, Drawing& drawing) {
  while (!(text = trim(text)).empty()) {
    const std::string_view rule = text;
    const bool is_at_rule = text.starts_with('@');
    const std::string_view head = take_until(text, is_at_rule ? "{;" : "{");
    if (text.empty() || rule[rule.size() - text.size() - 1] == ';') continue;
    const std::string_view body = take_until(text, "}");
    if (!is_at_rule) {
      add_rules(head, body, drawing);
    } else if (is_one_of(head, {"@media all", "@media screen"}) && depth < most_nested_media) {
      add_sheet(body, depth + 1, drawing);
    } else if (head.starts_with("@media") || head.starts_with("@supports") ||
               head.starts_with("@layer")) {
      drawing.note(unfollowed_rules);
    }
  }
}

void Styles::add_rules(std::string_view selectors, std::string_view body, Drawing& drawing) {
  const Declarations& declarations = bodies_.emplace_back(parse_declarations(body));
  const bool shapes = std::ranges::any_of(std::span(properties).first(shaping_properties),
                                          [&](auto name) { return declarations.contains(name); });
  while (!selectors.empty()) {
    const std::string_view text = take_until(selectors, ",");
    const std::optional<Selector> selector = Selector::parse(text);
    if (!selector && shapes && text.find(":hover") == std::string_view::npos)
      drawing.note(unfollowed_rules);
    for (const std::string_view tag : {"path", "polyline", "polygon"}) {
      if (selector ? selector->names_type(tag) : text.find(tag) != std::string_view::npos)
        types_.insert(tag);
    }
    if (!selector || declarations.empty()) continue;
    rules_by_key_[selector->key()].push_back(rules_.size());
    rules_.push_back({*selector, &declarations});
  }
}

Styles::Declarations Styles::cascade(const Element& element) {
  std::vector<std::size_t> matching;
  for (const std::string& key : rules_.empty() ? std::vector<std::string>() : keys_of(element)) {
    const auto found = rules_by_key_.find(key);
    if (found == rules_by_key_.end()) continue;
    for (const std::size_t rule : found->second) {
      if (rules_[rule].selector.matches(element, work_)) matching.push_back(rule);
      if (work_ > max_matching_work)
        throw InvalidInput("the style sheet has too many rules to match with so many elements");
    }
  }
  std::ranges::sort(matching, {}, [&](std::size_t rule) {
    return std::pair{rules_[rule].selector.specificity(), rule};
  });
  Declarations declarations;
  for (const std::size_t rule : matching) overlay(*rules_[rule].declarations, declarations);
  std::string_view style = element["style"];
  if (style.find("/*") != std::string_view::npos)
    style = texts_.emplace_back(without_comments(style));
  overlay(parse_declarations(style), declarations);
  return declarations;
}

bool Styles::sets(const Element& element, std::string_view property) const {
  return own_[element.index].contains(property);
}

std::size_t Styles::size_of(const Element& element) const {
  std::size_t size = 0;
  for (const Attribute& attribute : element.attributes)
    size += attribute.name.size() + attribute.value.size();
  for (const auto& entry : own_[element.index]) size += entry.second.text.size();
  return size;
}

std::string_view Styles::value(const Element& element, std::string_view property) const {
  const std::string_view text =
      sets(element, property) ? own_[element.index].at(property).text : trim(element[property]);
  return is_one_of(text, {"inherit", "unset", "auto"}) ? "" : text;
}

}  // namespace batten::svg
