#include "read/text.hpp"

#include <algorithm>
#include <optional>

#include "support/unicode.hpp"

namespace batten {
namespace {

using namespace std::string_view_literals;

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t width;
  bool big_endian;
};

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {{4, false}};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {{4, true}};
  if (bytes.starts_with("\xFF\xFE")) return {{2, false}};
  if (bytes.starts_with("\xFE\xFF")) return {{2, true}};
  // Without a mark: text about numbers is mostly ASCII, so every other byte is zero.
  const std::string_view head = bytes.substr(0, 4096);
  for (const bool big_endian : {false, true}) {
    std::size_t ascii = 0;
    for (std::size_t i = 0; i + 1 < head.size(); i += 2) {
      if (head[big_endian ? i : i + 1] == 0 && head[big_endian ? i + 1 : i] != 0) ++ascii;
    }
    if (3 * ascii > head.size()) return {{2, big_endian}};
  }
  return {};
}

std::string from_wide(std::string_view bytes, const WideEncoding& encoding) {
  if (bytes.size() % encoding.width != 0)
    throw InvalidInput("the file ends in the middle of a character");
  const auto take = [&] {
    char32_t unit = 0;
    for (std::size_t k = 0; k < encoding.width; ++k) {
      unit = (unit << 8U) |
             static_cast<unsigned char>(bytes[encoding.big_endian ? k : encoding.width - 1 - k]);
    }
    bytes.remove_prefix(encoding.width);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code = take();
    if (code >= 0xD800 && code < 0xDC00 && !bytes.empty()) {
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (take() & 0x3FFU);
    }
    append_utf8(code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0xFFFD : code, text);
  }
  return text;
}

std::string simplify(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    if (byte < 0x80) {
      text += bytes.front();
      bytes.remove_prefix(1);
      continue;
    }
    const char32_t code = take_utf8(bytes).value_or(byte);
    if (code == 0xA0 || code == 0x202F || code == 0x2009 || code == 0x3000) {
      text += ' ';
    } else if (code == 0x2212) {
      text += '-';
    } else if (code != 0xFEFF && code != 0x200B) {
      append_utf8(code, text);
    }
  }
  return text;
}

/// Any run of CR before a LF is one line end with it, and a CR alone is one too.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  std::size_t returns = 0;
  for (std::size_t i = kept; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\r') {
      ++returns;
      continue;
    }
    for (; returns > 0; --returns) {
      if (c != '\n') text[kept++] = '\n';
    }
    text[kept++] = c;
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InvalidInput("this is a spreadsheet or an archive; save the table as CSV");
  }
  if (bytes.starts_with("AutoCAD Binary DXF"))
    throw InvalidInput("this is binary DXF; save it as ASCII DXF");
  if (const auto encoding = wide_encoding(bytes)) bytes = from_wide(bytes, *encoding);
  // Old programs end a file with Ctrl-Z, and loggers with unused zeros.
  while (!bytes.empty() && (bytes.back() == '\x1A' || bytes.back() == 0)) bytes.pop_back();
  if (bytes.find('\0') != std::string::npos) throw InvalidInput("this is not a text file");
  unsigned char bits = 0;
  for (const char c : bytes) bits |= static_cast<unsigned char>(c);
  if (bits >= 0x80) bytes = simplify(bytes);
  unify_line_ends(bytes);
  return bytes;
}

}  // namespace batten
