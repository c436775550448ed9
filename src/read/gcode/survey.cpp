#include "read/gcode/survey.hpp"

#include <algorithm>

#include "read/gcode/block.hpp"

namespace batten::gcode {
namespace {

/// Room for the comments and pictures that slicers put first.
constexpr std::size_t surveyed_bytes = std::size_t{1} << 20U;

/// Amounts fail to rise at half of the moves or more, and totals only where the nozzle is wiped.
constexpr double least_share_not_rising = 1.0 / 3;

}  // namespace

Survey survey_program(std::string_view text) {
  Survey survey;
  const auto suggest = [&](Survey::Tool tool) { survey.tool = std::max(survey.tool, tool); };
  bool mode_named = false;
  bool fan = false;
  double last_extrusion = 0;
  double extrusions = 0;
  double not_rising = 0;
  for (text = text.substr(0, surveyed_bytes); !text.empty();) {
    const Block block = parse_block(take_line(text));
    if (survey.unit == Unit::none && block.g.has(200)) survey.unit = Unit::inch;
    if (survey.unit == Unit::none && block.g.has(210)) survey.unit = Unit::mm;
    if (block.m.has(30) || block.m.has(40)) suggest(Survey::Tool::spindle);
    survey.has_power |= block['s'] > 0.0 && !block.g.has(40);
    fan |= block.m.has(1060);
    mode_named |= block.m.has(820) || block.m.has(830);
    const std::optional<double> extrusion = block['e'];
    if (!extrusion) continue;
    // On a lathe, E is a setting of threads and cycles.
    if (block.has_any(letters("xy")) && block.g.all().size() == 1 && block.g.all()[0] <= 30) {
      suggest(Survey::Tool::extruder);
      if (!mode_named && *extrusion > 0) {
        extrusions += last_extrusion > 0 ? 1 : 0;
        not_rising += *extrusion <= last_extrusion ? 1 : 0;
      }
    }
    last_extrusion = *extrusion;
  }
  if (fan && survey.tool == Survey::Tool::always_on) survey.tool = Survey::Tool::fan;
  survey.relative_extrusion = not_rising > least_share_not_rising * extrusions;
  return survey;
}

}  // namespace batten::gcode
