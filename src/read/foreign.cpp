#include "read/foreign.hpp"

#include <algorithm>
#include <array>

#include "read/text.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view name;
};

constexpr std::array<Signature, 22> binary_signatures{{
    {"\x89PNG", "a PNG image"},
    {"\xFF\xD8\xFF", "a JPEG image"},
    {"II*\0"sv, "a TIFF image"},
    {"MM\0*"sv, "a TIFF image"},
    {"%PDF-", "a PDF"},
    {"\x1F\x8B", "packed by gzip"},
    {"\xFD"
     "7zXZ",
     "packed by xz"},
    {"\x28\xB5\x2F\xFD", "packed by zstd"},
    {"\xD0\xCF\x11\xE0", "an old or encrypted spreadsheet, or another Office file"},
    {"CDF\1", "NetCDF"},
    {"CDF\2", "NetCDF"},
    {"\x89HDF", "HDF5 or NetCDF"},
    {"MATLAB 5.0 MAT", "a MATLAB file"},
    {"MATLAB 7.3 MAT", "a MATLAB file"},
    {"PAR1\x15", "Parquet"},
    {"SQLite format 3", "SQLite or a GeoPackage"},
    {"\0\0\x27\x0A"sv, "a shapefile"},
    {"LASF", "a LAS point cloud"},
    {"GCDE\1", "binary G-code"},
    {"glTF\2", "glTF"},
    {"3D Geometry File Format", "a Rhino model"},
    {"\x80\4\x95", "a Python pickle"},
}};

/// How the first line starts.
constexpr std::array<Signature, 11> text_signatures{{
    {"iso-10303-21", "STEP"},
    {"%!ps", "PostScript"},
    {"# vtk datafile", "VTK"},
    {"$meshformat", "a Gmsh mesh"},
    {"#vrml", "VRML"},
    {"*heading", "an Abaqus input"},
    {"off\n", "an OFF mesh"},
    {"coff\n", "an OFF mesh"},
    {"in;", "HPGL"},
    {"m48\n", "an Excellon drill file"},
    {"{\\rtf", "RTF"},
}};

/// How some line near the start does.
constexpr std::array<Signature, 9> line_signatures{{
    {"%fsla", "Gerber"},
    {"$gpgga,", "an NMEA log"},
    {"$gngga,", "an NMEA log"},
    {"$gprmc,", "an NMEA log"},
    {"$gnrmc,", "an NMEA log"},
    {"hfdte", "an IGC flight log"},
    {"goto/", "APT"},
    {"goto /", "APT"},
    {"0 begin pgm ", "a Heidenhain program"},
}};

/// Its lines are 80 wide, and end with the letter of their section and a count.
bool is_iges(std::string_view line) {
  return line.size() >= 8 && line.size() <= 80 && line[line.size() - 8] == 's' &&
         is_one_of(line.substr(line.size() - 7), {"      1", "0000001"});
}

bool is_json_list(std::string_view head) {
  if (!head.starts_with('[')) return false;
  const std::string_view inside = trim(head.substr(1));
  return inside.starts_with('[') || inside.starts_with('{');
}

}  // namespace

void refuse_format(std::string_view name) {
  throw InvalidInput(fmt::format(
      "this is {}, and there is no reader for that; save the points as text, such as CSV", name));
}

void refuse_foreign_bytes(std::string_view bytes) {
  for (const auto& [start, name] : binary_signatures) {
    if (bytes.starts_with(start)) refuse_format(name);
  }
  if (bytes.starts_with("AC10") && bytes.size() > 6 && bytes[6] == 0) refuse_format("DWG");
  if (bytes.size() > 12 && bytes.substr(8, 4) == ".FIT") refuse_format("a FIT activity");
}

void refuse_foreign_text(std::string_view head) {
  for (const auto& [start, name] : text_signatures) {
    // A table with semicolons may have a first column "in".
    const bool names_column = start == "in;" && head.find("pu") == std::string_view::npos;
    if (head.starts_with(start) && !names_column) refuse_format(name);
  }
  if (is_json_list(head)) refuse_format("a list in JSON or Python");
  for (Lines lines(head); lines.next();) {
    const std::string_view line = trim(lines.line());
    if (lines.number() == 1 && is_iges(line)) refuse_format("IGES");
    for (const auto& [start, name] : line_signatures) {
      if (line.starts_with(start)) refuse_format(name);
    }
  }
}

}  // namespace batten
