#include "read/detect.hpp"

#include <algorithm>
#include <string>

#include "read/foreign.hpp"
#include "read/gcode/block.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

/// The signs of a format lie within this many bytes of the start.
constexpr std::size_t head_bytes = 1U << 16U;

bool looks_like_dxf(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    const std::string_view code = trim(lines.line());
    if (!lines.next() || code != "999") return code == "0" && trim(lines.line()) == "section";
  }
  return false;
}

bool starts_like_gcode(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    const std::string_view line = trim(lines.line());
    if (line.empty() || std::string_view(";(%").find(line[0]) != std::string_view::npos) continue;
    const bool has_word = line.size() > 1 && is_digit(line[1]);
    if (!has_word || line.substr(0, line.find_first_of(";(")).find(',') != std::string_view::npos) {
      return false;
    }
    if (line[0] == 'g' || line[0] == 'n') return true;
  }
  return false;
}

/// A program may also start with macros.
bool has_gcode_move(std::string_view head) {
  for (Lines lines(head); lines.next();) {
    if (!lines.line().starts_with('g')) continue;
    const gcode::Block block = gcode::parse_block(lines.line());
    if (block.kind == gcode::Block::Kind::words && (block.g.has(0) || block.g.has(10)) &&
        block['x'] && block['y'])
      return true;
  }
  return false;
}

bool looks_like_ibl(std::string_view head) {
  return (head.starts_with("open") || head.starts_with("closed") || head.starts_with("begin")) &&
         head.find("begin section") != std::string_view::npos &&
         head.find("begin curve") != std::string_view::npos;
}

/// The name of the first element, without the prefix of its namespace. Empty if there is none.
std::string_view root_of(std::string_view text) {
  while (text.starts_with("<?") || text.starts_with("<!")) {
    const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  if (!text.starts_with('<')) return {};
  const std::string_view name = text.substr(1, text.find_first_of(" \t\n/>") - 1);
  return name.substr(name.find(':') + 1);
}

}  // namespace

bool is_gcode_extension(std::string_view extension) {
  return is_one_of(extension, {".gcode", ".nc", ".ngc", ".tap", ".cnc", ".gco", ".gc", ".g"});
}

TextFormat detect_format(std::string_view text, std::string_view extension) {
  const std::string head = to_lower(trim(text.substr(0, head_bytes)));
  const std::string_view root = root_of(trim(text));
  if (root == "gpx") return TextFormat::gpx;
  if (root == "kml") return TextFormat::kml;
  if (root == "svg" || extension == ".svg") return TextFormat::svg;
  if (to_lower(root) == "html") refuse_format("a web page");
  // The names of a table's columns may be in angle brackets too.
  if (head.starts_with("<?xml") || (!root.empty() && head.find("</") != std::string::npos))
    refuse_format("XML with the root " + in_quotes(root));
  if (extension == ".dxf" || looks_like_dxf(head)) return TextFormat::dxf;
  if (is_gcode_extension(extension) && !head.starts_with("m48\n")) return TextFormat::gcode;
  refuse_foreign_text(head);
  if (head.starts_with('{')) return TextFormat::geojson;
  if (head.starts_with("ncols") || head.starts_with("nrows")) return TextFormat::esri_grid;
  if (looks_like_ibl(head)) return TextFormat::ibl;
  const bool is_table = extension == ".csv" || extension == ".tsv";
  return !is_table && (starts_like_gcode(head) || has_gcode_move(head)) ? TextFormat::gcode
                                                                        : TextFormat::rows;
}

}  // namespace batten
