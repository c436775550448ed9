#include "support/unicode.hpp"

#include <array>
#include <bit>
#include <cstddef>

namespace batten {

void append_utf8(char32_t code, std::string& text) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = 1 + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (unsigned k = tail; k-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

std::optional<char32_t> take_utf8(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto tail = static_cast<std::size_t>(std::countl_one(lead) - 1);
  if (tail == 0 || tail > 3 || text.size() < tail) return {};
  char32_t code = lead & (0x3FU >> tail);
  for (std::size_t k = 0; k < tail; ++k) {
    const auto byte = static_cast<unsigned char>(text[k]);
    if ((byte & 0xC0U) != 0x80) return {};
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  if (code < least[tail - 1] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  text.remove_prefix(tail);
  return code;
}

std::u32string printable(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) {
    const char32_t code = take_utf8(text).value_or(0xFFFD);
    const bool control =
        code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0xFFFE || code == 0xFFFF;
    characters += control ? U' ' : code;
  }
  return characters;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string quoted = "\"";
  for (const char32_t code : printable(text.substr(0, longest))) append_utf8(code, quoted);
  return quoted + (text.size() > longest ? "...\"" : "\"");
}

}  // namespace batten
