// Any bytes must give finite points or InvalidInput.
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include <batten/batten.hpp>

#include "read/formats.hpp"
#include "read/text.hpp"
#include "rewrite/gcode/program_rewriter.hpp"

namespace batten {
namespace {

std::string little_endian(std::size_t value, std::size_t length) {
  std::string bytes;
  for (; bytes.size() < length; value >>= 8U) bytes += static_cast<char>(value & 0xFFU);
  return bytes;
}

/// A ZIP archive with a member for each line of the form "NAME CONTENTS". Within a real one, the
/// checksums would stop every mutation.
std::string archive_of(std::string_view text) {
  std::string members;
  std::string directory;
  Lines lines(text);
  while (lines.next()) {
    const std::string_view name = lines.line().substr(0, lines.line().find(' '));
    const std::string contents(lines.line().substr(name.size()));
    const uLong checksum =
        crc32_z(0, reinterpret_cast<const Bytef*>(contents.data()), contents.size());
    directory += "PK\1\2" + std::string(12, 0) + little_endian(checksum, 4) +
                 little_endian(contents.size(), 4) + little_endian(contents.size(), 4) +
                 little_endian(name.size(), 14) + little_endian(members.size(), 4);
    directory += name;
    members += "PK\3\4" + std::string(26, 0) + contents;
  }
  return members + directory + "PK\5\6" + std::string(6, 0) + little_endian(lines.number(), 6) +
         little_endian(members.size(), 6);
}

/// A rewritten program must be no longer, and have no more cuts than its report counts.
void rewrite_twice(const std::string& text) {
  const RewriteOptions options{.fit = {.tolerance = 0.01, .threads = 1}};
  gcode::ProgramRewriter first(gcode::survey_program(text), options);
  const std::string rewritten = first.rewrite(text, true);
  gcode::ProgramRewriter second(gcode::survey_program(text), options);
  if (rewritten.size() > text.size()) std::abort();
  second.rewrite(rewritten, true);
  if (std::move(second).finish().segments_before > std::move(first).finish().segments_after)
    std::abort();
}

/// Every corner of a triangle must be a vertex.
Dataset parse_mesh(std::string_view extension, std::string bytes) {
  Dataset dataset = parse_points(std::move(bytes), "mesh." + std::string(extension));
  for (const Trace& trace : dataset.traces) {
    for (const auto& triangle : trace.triangles) {
      if (std::ranges::max(triangle) >= trace.points.size()) std::abort();
    }
  }
  return dataset;
}

Dataset parse(std::string_view parser, std::string bytes) {
  if (parser == "stored") {
    const Document document = parse_document(std::move(bytes), "");
    if (parse_document(to_text(document, Format::json), "") != document) std::abort();
    return {};
  }
  if (parser == "dxf") return read_dxf(bytes, {});
  if (parser == "rewritten_gcode") {
    rewrite_twice(bytes);
    return {};
  }
  if (parser == "obj" || parser == "stl" || parser == "ply")
    return parse_mesh(parser, std::move(bytes));
  if (parser == "npy") return read_npy(bytes, {.skip_missing = true});
  if (parser == "archive") return parse_points("PK\3\4" + bytes.erase(0, 4), "");
  if (parser == "workbook") return parse_points(archive_of(bytes), "");
  const std::string text = decode_text(std::move(bytes));
  if (parser == "airfoil") return read_airfoil(text).value_or(Dataset());
  if (parser == "esri_grid") return read_esri_grid(text);
  if (parser == "geojson") return read_geojson(text);
  if (parser == "svg") return read_svg(text, {});
  if (parser == "gcode") return read_gcode(text, {});
  if (parser == "gpx") return read_gpx(text, {});
  if (parser == "kml") return read_kml(text, {});
  if (parser == "wkt") return read_wkt(text, {}).value_or(Dataset());
  if (parser == "ibl") return read_ibl(text);
  if (parser == "lengths") return read_lengths(text, true).value_or(Dataset());
  return parse_points(text, "table.csv");
}

}  // namespace
}  // namespace batten

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    for (const batten::Trace& trace : batten::parse(BATTEN_PARSER, {data, data + size}).traces) {
      if (trace.points.empty() ||
          !std::ranges::all_of(trace.points.values(), [](double x) { return std::isfinite(x); }))
        std::abort();
    }
  } catch (const batten::InvalidInput&) {
    return 0;
  }
  return 0;
}
