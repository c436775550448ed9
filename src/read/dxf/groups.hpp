// The syntax of DXF. A file is a list of groups, each a code and a value, and the code 0 starts a
// record. As text they are pairs of lines; in binary the code tells the size of the value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/vec.hpp"

namespace batten::dxf {

/// Binary files up to R12 spend one byte on a code, and later ones two.
enum class Encoding { text, narrow_binary, binary };

bool is_binary(std::string_view bytes);

struct Group {
  int code = 0;
  /// Of the value. It is 0 in a binary file.
  std::uint32_t line = 0;
  std::string_view value;
  /// The whole group as it stands in the file.
  std::string_view bytes;

  [[nodiscard]] double number() const;
  [[nodiscard]] int integer() const;
  [[noreturn]] void fail(std::string_view cause) const;
};

struct Record {
  /// The group with the code 0.
  Group head;
  std::vector<Group> groups{};
  /// The vertices of a POLYLINE or the attributes of an INSERT, and their SEQEND.
  std::vector<Record> parts{};

  [[nodiscard]] std::string_view type() const { return head.value; }
  /// The whole record as it stands in the file, with its parts.
  [[nodiscard]] std::string_view bytes() const;

  // Each of these looks at the first group with the code.
  [[nodiscard]] const Group* find(int code) const;
  [[nodiscard]] std::string_view text(int code) const;
  [[nodiscard]] double number(int code, double fallback = 0) const;
  [[nodiscard]] int integer(int code, int fallback = 0) const;
  [[nodiscard]] bool has_flag(unsigned mask) const;
  /// A point has its y and z at codes 10 and 20 above that of its x.
  [[nodiscard]] Vec point(int code) const;
};

/// Steps through the records. They point into `bytes`.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes);

  [[nodiscard]] Encoding encoding() const { return encoding_; }
  std::optional<Record> next();

 private:
  std::optional<Group> next_group();
  std::optional<Group> text_group();
  Group binary_group();
  std::string_view take(std::size_t count);
  std::string_view take_line();

  std::string_view rest_;
  Encoding encoding_ = Encoding::text;
  std::uint32_t line_ = 0;
  std::optional<Group> ahead_;
};

/// Groups that were written as text, in the encoding of a file whose lines end in `line_end`.
std::string encode(std::string_view text, Encoding encoding, std::string_view line_end);

/// A name as UTF-8, with the format's escapes undone.
std::string name_from(std::string_view value);

}  // namespace batten::dxf
