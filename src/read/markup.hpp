// What the readers of GPX, KML and workbooks need of XML. Without pugixml they only say so.
#pragma once

#include <fmt/format.h>

#include <string_view>

#include <batten/error.hpp>

#ifdef BATTEN_WITHOUT_SVG

namespace batten::markup {

[[noreturn]] inline void fail_to_read(std::string_view format) {
  throw InvalidInput(fmt::format(
      "this build cannot read {}; install pugixml (Debian: libpugixml-dev) and build batten again",
      format));
}

}  // namespace batten::markup

#else

#include <pugixml.hpp>

#include <vector>

namespace batten::markup {

using Node = pugi::xml_node;

/// Returns the root element, which lives as long as `document`.
inline Node parse(std::string_view text, pugi::xml_document& document) {
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed)
    throw InvalidInput(fmt::format("bad XML at byte {}: {}", parsed.offset, parsed.description()));
  return document.document_element();
}

/// A name without the prefix of its namespace.
inline std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

inline std::vector<Node> children(const Node& parent, std::string_view name) {
  std::vector<Node> found;
  for (const Node& node : parent.children()) {
    if (local(node.name()) == name) found.push_back(node);
  }
  return found;
}

/// The first of that name, or an empty node.
inline Node child(const Node& parent, std::string_view name) {
  return parent.find_child([&](const Node& node) { return local(node.name()) == name; });
}

inline std::string_view text_in(const Node& parent, std::string_view name) {
  return child(parent, name).text().get();
}

}  // namespace batten::markup

#endif
