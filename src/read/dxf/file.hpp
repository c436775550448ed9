// The parts of a DXF file that decide what it shows.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/dxf/groups.hpp"

namespace batten::dxf {

struct Block {
  /// Its name, its base point and its flags.
  Record head{};
  std::vector<Record> entities{};
};

/// It points into the bytes that it was parsed from. Names are keys in lower case.
struct File {
  Encoding encoding = Encoding::text;
  /// The groups of the header: a name with the code 9, and then its value.
  std::vector<Group> header{};
  std::map<std::string, Record> layers{};
  std::map<std::string, Block> blocks{};
  /// The section ENTITIES.
  Block model{};
  std::uint64_t largest_handle = 0;
  /// Some INSERT shows only a part of its block.
  bool clips_blocks = false;

  /// The value of a variable of the header, such as $INSUNITS.
  [[nodiscard]] const Group* variable(std::string_view name) const;
  [[nodiscard]] const Record* layer(std::string_view name) const;
  [[nodiscard]] const Block* block_of(const Record& insert) const;
};

File parse_file(std::string_view bytes);

}  // namespace batten::dxf
