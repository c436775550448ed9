#include "read/svg/tree.hpp"

#include <fmt/format.h>

#include <algorithm>

#ifndef BATTEN_WITHOUT_SVG
#include <pugixml.hpp>
#endif

#include <batten/error.hpp>

#include "support/strings.hpp"

namespace batten::svg {

#ifdef BATTEN_WITHOUT_SVG

void Tree::parse() {
  throw InvalidInput(
      "this build cannot read SVG; install pugixml (Debian: libpugixml-dev) and build batten "
      "again");
}

#else

namespace {

const Element* add_element(const pugi::xml_node& node, const Element* parent, std::size_t depth,
                           const char* start, std::deque<Element>& elements) {
  check_depth(depth);
  const auto offset_of = [&](const char* place) { return static_cast<std::size_t>(place - start); };
  std::string_view tag = node.name();
  if (tag.starts_with("svg:")) tag.remove_prefix(4);
  Element& element =
      elements.emplace_back(Element{tag, offset_of(tag.data()), elements.size(), parent});
  for (const pugi::xml_attribute& attribute : node.attributes()) {
    element.attributes.push_back(
        {attribute.name(), attribute.value(), offset_of(attribute.name())});
  }
  for (const pugi::xml_node& child : node.children()) {
    if (child.type() == pugi::node_element) {
      element.children.push_back(add_element(child, &element, depth + 1, start, elements));
    } else {
      element.text += child.value();
    }
  }
  return &element;
}

}  // namespace

void Tree::parse() {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer_inplace(buffer_.data(), buffer_.size(),
                                   pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (!parsed) {
    throw InvalidInput(fmt::format("bad XML at byte {}: {}", parsed.offset, parsed.description()));
  }
  for (const pugi::xml_node& node : document.children()) {
    if (node.type() == pugi::node_doctype) declare_entities(node.value());
  }
  add_element(document.document_element(), nullptr, 0, buffer_.data(), elements_);
}

#endif

void check_depth(std::size_t depth) {
  if (depth > max_depth)
    throw InvalidInput(fmt::format("the elements are nested more than {} deep", max_depth));
}

const Attribute* Element::find(std::string_view name) const {
  const auto found = std::ranges::find(attributes, name, &Attribute::name);
  return found == attributes.end() ? nullptr : &*found;
}

std::string_view Element::operator[](std::string_view name) const {
  const Attribute* attribute = find(name);
  return attribute == nullptr ? "" : attribute->value;
}

Tree::Tree(std::string_view text) : buffer_(text) {
  parse();
  if (root().tag != "svg") throw InvalidInput("this XML is not SVG");
  for (const Element& element : elements_) {
    if (const std::string_view id = element["id"]; !id.empty()) ids_.emplace(id, &element);
  }
}

void Tree::declare_entities(std::string_view doctype) {
  constexpr std::string_view keyword = "<!ENTITY";
  for (std::size_t at = 0; (at = doctype.find(keyword, at)) != std::string_view::npos;) {
    at += keyword.size();
    const std::size_t open = doctype.find_first_of("\"'", at);
    if (open == std::string_view::npos) return;
    const std::size_t close = doctype.find(doctype[open], open + 1);
    entities_.emplace(trim(doctype.substr(at, open - at)),
                      doctype.substr(open + 1, close - open - 1));
    at = close;
  }
}

const Element* Tree::target_of(const Element& use) const {
  std::string_view link = trim(use["href"]);
  for (const Attribute& attribute : use.attributes) {
    if (link.empty() && attribute.name.ends_with(":href")) link = trim(attribute.value);
  }
  const auto found = link.starts_with('#') ? ids_.find(link.substr(1)) : ids_.end();
  return found == ids_.end() ? nullptr : found->second;
}

}  // namespace batten::svg
