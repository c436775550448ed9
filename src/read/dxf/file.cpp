#include "read/dxf/file.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <batten/error.hpp>

#include "support/strings.hpp"

namespace batten::dxf {
namespace {

std::uint64_t handle_of(const Record& record) {
  const std::string_view text = record.text(record.type() == "DIMSTYLE" ? 105 : 5);
  std::uint64_t handle = 0;
  std::from_chars(text.data(), text.data() + text.size(), handle, 16);
  return handle;
}

void add_entity(Record record, Block& block) {
  const bool is_part = is_one_of(record.type(), {"VERTEX", "ATTRIB", "SEQEND"}) &&
                       !block.entities.empty() &&
                       is_one_of(block.entities.back().type(), {"POLYLINE", "INSERT"});
  (is_part ? block.entities.back().parts : block.entities).push_back(std::move(record));
}

}  // namespace

const Group* File::variable(std::string_view name) const {
  const auto found = std::ranges::find(header, name, &Group::value);
  return header.end() - found < 2 ? nullptr : &found[1];
}

const Record* File::layer(std::string_view name) const {
  const auto found = layers.find(to_lower(name));
  return found == layers.end() ? nullptr : &found->second;
}

const Block* File::block_of(const Record& insert) const {
  const auto found = blocks.find(to_lower(insert.text(2)));
  return found == blocks.end() ? nullptr : &found->second;
}

File parse_file(std::string_view bytes) {
  RecordReader reader(bytes);
  File file{reader.encoding()};
  std::string_view section;
  Block* block = nullptr;
  while (std::optional<Record> record = reader.next()) {
    const std::string_view type = record->type();
    file.largest_handle = std::max(file.largest_handle, handle_of(*record));
    if (type == "SECTION") {
      section = record->text(2);
      block = section == "ENTITIES" ? &file.model : nullptr;
      if (section == "HEADER") file.header = std::move(record->groups);
    } else if (type == "ENDSEC") {
      section = "";
      block = nullptr;
    } else if (section == "TABLES" && type == "LAYER") {
      file.layers.emplace(to_lower(record->text(2)), *record);
    } else if (section == "BLOCKS" && type == "BLOCK") {
      block = &(file.blocks[to_lower(record->text(2))] = {*record});
    } else if (section == "BLOCKS" && type == "ENDBLK") {
      block = nullptr;
    } else if (block != nullptr) {
      add_entity(std::move(*record), *block);
    } else if (type == "SPATIAL_FILTER") {
      file.clips_blocks = true;
    }
  }
  if (section == "ENTITIES") throw InvalidInput("the file ends in the middle of its entities");
  return file;
}

}  // namespace batten::dxf
