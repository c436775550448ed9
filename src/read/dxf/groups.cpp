#include "read/dxf/groups.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "read/drawing.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::dxf {
namespace {

constexpr std::string_view binary_mark{"AutoCAD Binary DXF\r\n\x1A\0", 22};
/// In place of a code of one byte: a code of two follows.
constexpr unsigned wide_code = 255;
constexpr int comment_code = 999;
constexpr int flags_code = 70;

bool is_real(int code) {
  return (code >= 10 && code < 60) || (code >= 110 && code < 150) || (code >= 210 && code < 240) ||
         (code >= 460 && code < 470) || (code >= 1010 && code < 1060);
}

bool is_chunk(int code) { return (code >= 310 && code < 320) || code == 1004; }

/// The bytes of a number in a binary file, or 0 if the value is no number.
std::size_t width_of(int code) {
  const auto within = [&](int first, int end) { return code >= first && code < end; };
  if (is_real(code) || within(160, 170)) return 8;
  if (within(90, 100) || within(420, 430) || within(440, 460) || code == 1071) return 4;
  if (within(60, 80) || within(170, 180) || within(270, 290) || within(370, 390) ||
      within(400, 410) || within(1060, 1071)) {
    return 2;
  }
  return within(290, 300) ? 1 : 0;
}

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (std::size_t k = bytes.size(); k-- > 0;)
    bits = (bits << 8U) | static_cast<unsigned char>(bytes[k]);
  return bits;
}

void append_little_endian(std::string& bytes, std::uint64_t bits, std::size_t width) {
  for (std::size_t k = 0; k < width; ++k) bytes += static_cast<char>(bits >> (8 * k));
}

double binary_number(const Group& group) {
  const std::uint64_t bits = little_endian(group.value);
  if (is_real(group.code)) return std::bit_cast<double>(bits);
  return group.value.size() == 2 ? static_cast<std::int16_t>(bits)
                                 : static_cast<std::int32_t>(bits);
}

void append_binary(std::string& bytes, const Group& group, Encoding encoding) {
  const auto code = static_cast<unsigned>(group.code);
  const bool narrow = encoding == Encoding::narrow_binary;
  if (narrow && code >= wide_code) append_little_endian(bytes, wide_code, 1);
  append_little_endian(bytes, code, narrow && code < wide_code ? 1 : 2);
  if (const std::size_t width = width_of(group.code); width > 0) {
    append_little_endian(bytes,
                         is_real(group.code) ? std::bit_cast<std::uint64_t>(group.number())
                                             : static_cast<std::uint64_t>(group.integer()),
                         width);
  } else {
    (bytes += group.value) += '\0';
  }
}

}  // namespace

bool is_binary(std::string_view bytes) { return bytes.starts_with(binary_mark); }

void Group::fail(std::string_view cause) const {
  if (line > 0) fail_at(line, "{}", cause);
  throw InvalidInput(std::string(cause));
}

double Group::number() const {
  const std::optional<double> parsed = line > 0 ? parse_number(value) : binary_number(*this);
  if (!parsed || !std::isfinite(*parsed))
    fail(fmt::format("{} is not a number", line > 0 ? in_quotes(value) : "a value"));
  return *parsed;
}

int Group::integer() const { return static_cast<int>(std::clamp(number(), -2e9, 2e9)); }

std::string_view Record::bytes() const {
  const Record& last = parts.empty() ? *this : parts.back();
  return {head.bytes.begin(), (last.groups.empty() ? last.head : last.groups.back()).bytes.end()};
}

const Group* Record::find(int code) const {
  const auto found = std::ranges::find(groups, code, &Group::code);
  return found == groups.end() ? nullptr : &*found;
}

std::string_view Record::text(int code) const {
  const Group* group = find(code);
  return group == nullptr ? "" : group->value;
}

double Record::number(int code, double fallback) const {
  const Group* group = find(code);
  return group == nullptr ? fallback : group->number();
}

int Record::integer(int code, int fallback) const {
  const Group* group = find(code);
  return group == nullptr ? fallback : group->integer();
}

bool Record::has_flag(unsigned mask) const {
  return (static_cast<unsigned>(integer(flags_code)) & mask) != 0;
}

Vec Record::point(int code) const {
  return xyz(number(code), number(code + 10), number(code + 20));
}

RecordReader::RecordReader(std::string_view bytes) : rest_(bytes) {
  if (is_binary(bytes)) {
    rest_.remove_prefix(binary_mark.size());
    // The first code is 0, and its value starts with a letter.
    encoding_ = rest_.size() > 1 && rest_[1] == 0 ? Encoding::binary : Encoding::narrow_binary;
  } else if (rest_.starts_with("\xEF\xBB\xBF")) {
    rest_.remove_prefix(3);
  }
  ahead_ = next_group();
}

std::optional<Record> RecordReader::next() {
  if (!ahead_ || ahead_->value == "EOF") return {};
  Record record{*ahead_};
  for (ahead_ = next_group(); ahead_ && ahead_->code != 0; ahead_ = next_group())
    record.groups.push_back(*ahead_);
  return record;
}

std::optional<Group> RecordReader::next_group() {
  while (!rest_.empty()) {
    const std::string_view start = rest_;
    std::optional<Group> group = encoding_ == Encoding::text ? text_group() : binary_group();
    if (!group || group->code == comment_code) continue;
    group->bytes = start.substr(0, start.size() - rest_.size());
    return group;
  }
  return {};
}

std::string_view RecordReader::take(std::size_t count) {
  if (count > rest_.size()) throw InvalidInput("the file ends in the middle of a value");
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return taken;
}

std::string_view RecordReader::take_line() {
  ++line_;
  const std::size_t end = rest_.find('\n');
  return trim(take(end == std::string_view::npos ? rest_.size() : end + 1));
}

std::optional<Group> RecordReader::text_group() {
  const std::string_view code = take_line();
  if (code.empty()) return {};
  const std::optional<double> number = parse_number(code);
  if (!number || !(std::abs(*number) < 10000))
    fail_at(line_, "{} is not a DXF group code", in_quotes(code));
  if (rest_.empty()) return {};
  const std::string_view value = take_line();
  return Group{static_cast<int>(*number), line_, value, {}};
}

Group RecordReader::binary_group() {
  std::uint64_t code = little_endian(take(encoding_ == Encoding::binary ? 2 : 1));
  if (encoding_ == Encoding::narrow_binary && code == wide_code) code = little_endian(take(2));
  Group group{static_cast<int>(code), 0, {}, {}};
  if (const std::size_t width = width_of(group.code); width > 0) {
    group.value = take(width);
  } else if (is_chunk(group.code)) {
    group.value = take(little_endian(take(1)));
  } else {
    group.value = take(rest_.find('\0'));
    take(1);
  }
  return group;
}

std::string encode(std::string_view text, Encoding encoding, std::string_view line_end) {
  std::string bytes;
  for (Lines lines(text); lines.next();) {
    const std::string_view code = lines.line();
    lines.next();
    if (encoding == Encoding::text) {
      bytes += fmt::format("{0}{2}{1}{2}", code, lines.line(), line_end);
    } else {
      append_binary(bytes, {Group{0, 1, trim(code), {}}.integer(), 1, lines.line(), {}}, encoding);
    }
  }
  return bytes;
}

std::string name_from(std::string_view value) {
  constexpr std::string_view escape = "\\U+";
  constexpr std::size_t escape_size = escape.size() + 4;
  std::string name;
  while (!value.empty()) {
    unsigned code = static_cast<unsigned char>(value.front());
    if (value.starts_with(escape) && value.size() >= escape_size &&
        std::from_chars(value.data() + escape.size(), value.data() + escape_size, code, 16).ptr ==
            value.data() + escape_size) {
      value.remove_prefix(escape_size);
      append_utf8(code >= 0xD800 && code < 0xE000 ? 0xFFFD : code, name);
    } else {
      append_utf8(take_utf8(value).value_or(static_cast<unsigned char>(code)), name);
    }
  }
  return name;
}

}  // namespace batten::dxf
