// Any bytes must give finite points or InvalidInput.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include <batten/batten.hpp>

#include "read/formats.hpp"
#include "read/text.hpp"

namespace batten {
namespace {

Dataset parse(std::string_view parser, std::string bytes) {
  if (parser == "stored") {
    const Document document = parse_document(std::move(bytes), "");
    if (parse_document(to_text(document, Format::json), "") != document) std::abort();
    return {};
  }
  if (parser == "dxf") return read_dxf(bytes, {});
  const std::string text = decode_text(std::move(bytes));
  if (parser == "airfoil") return read_airfoil(text).value_or(Dataset());
  if (parser == "esri_grid") return read_esri_grid(text);
  if (parser == "geojson") return read_geojson(text);
  if (parser == "svg") return read_svg(text, {});
  if (parser == "gcode") return read_gcode(text, {});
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
