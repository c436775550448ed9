#include "tests/cpp/written.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "points/bounds.hpp"
#include "tests/cpp/read_back.hpp"
#include "write/writers.hpp"

namespace batten::testing {
namespace {

/// By de Casteljau's algorithm.
std::pair<Segment, Segment> cut(Segment rest, Real share) {
  Segment first;
  for (std::size_t size = rest.size(); size > 0; --size) {
    first.push_back(rest[0]);
    for (std::size_t k = 0; k + 1 < size; ++k)
      rest[k] = mix(std::move(rest[k]), rest[k + 1], share);
  }
  return {std::move(first), std::move(rest)};
}

/// Whether the segment comes within `reach` of the origin.
bool comes_within(const Segment& segment, Real reach, int halvings = 64) {
  Real bow = 0;
  for (const Point& point : segment)
    bow = std::max(bow, distance_to_segment(point, segment.front(), segment.back()));
  const Real gap = distance_to_segment(Point(segment[0].size()), segment.front(), segment.back());
  if (!(gap - bow <= reach)) return false;
  if (gap + bow <= reach || halvings == 0) return true;
  const auto [left, right] = cut(segment, 0.5L);
  return comes_within(left, reach, halvings - 1) || comes_within(right, reach, halvings - 1);
}

/// Whether `holds` for some index below `count`. The search runs outwards from `hint` and leaves it
/// at the index found, so a walk along the curve takes linear time.
template <class Holds>
bool holds_near(std::size_t& hint, std::size_t count, const Holds& holds) {
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t index = (k % 2 == 1 ? hint + (k + 1) / 2 : hint + count - k / 2) % count;
    if (!holds(index)) continue;
    hint = index;
    return true;
  }
  return false;
}

/// How far along x a point of a function's graph may move, given its tolerance in y. A machine
/// measures both axes alike. Elsewhere the error is upright, but for the rounding of x.
Real sideways(const Spline& spline, Format format, Real tolerance) {
  const Real blur = 4 * double_spacing * std::max(-spline.start(), spline.end());
  return format == Format::gcode ? std::max(tolerance, blur) : blur;
}

std::string missed_row(const Points& points, const Spline& spline, const Terms& terms,
                       const std::vector<Segment>& drawn, Format format) {
  const bool function = spline.kind() == Kind::function;
  std::size_t hint = 0;
  for (const KeptRow& row : terms.rows) {
    Point place = point_of(points[row.index]);
    if (function) place[0] = folded(spline, place[0]);
    const Real stretch = function ? row.tolerance / sideways(spline, format, row.tolerance) : 1;
    const auto within = [&](Real tolerances) {
      return holds_near(hint, drawn.size(), [&](std::size_t k) {
        Segment seen = drawn[k];
        for (Point& point : seen) {
          point = minus(std::move(point), place);
          point[0] *= stretch;
        }
        return comes_within(seen, tolerances * row.tolerance);
      });
    };
    if (within(most_tolerances)) continue;
    Real excess = 1e-6L;
    while (excess < 1e3L && !within(1 + 10 * excess)) excess *= 10;
    return fmt::format("row {} is outside by over {:g} tolerances", row.index + 1, excess);
  }
  return "";
}

std::string stray_part(const Spline& spline, const Terms& terms, const std::vector<Segment>& drawn,
                       Format format) {
  // A passage may run over the seam.
  const Real period = spline.closed() ? static_cast<Real>(spline.end()) - spline.start() : 0;
  const auto excursion = [&](const Passage& passage, const Point& point) {
    if (spline.kind() == Kind::curve) return passage.excursion(point);
    Real beside = HUGE_VALL;
    for (const Real x : {point[0] - period, point[0], point[0] + period})
      beside = std::min(beside, std::max(passage.start - x, x - passage.end));
    return beside <= sideways(spline, format, passage.room) ? passage.excursion({point[1]})
                                                            : HUGE_VALL;
  };
  // A few samples for each passage, however few segments there are.
  const std::size_t samples = 2 + 4 * terms.passages.size() / drawn.size();
  std::size_t hint = 0;
  for (const Segment& segment : drawn) {
    for (std::size_t k = 0; k <= samples; ++k) {
      const Point point =
          cut(segment, static_cast<Real>(k) / static_cast<Real>(samples)).first.back();
      Real least = HUGE_VALL;
      const bool inside = holds_near(hint, terms.passages.size(), [&](std::size_t i) {
        least = std::min(least, excursion(terms.passages[i], point));
        return least <= most_tolerances;
      });
      if (!inside)
        return fmt::format("near row {} it strays {} times too far", terms.passages[hint].after + 1,
                           least);
    }
  }
  return "";
}

}  // namespace

std::string broken_in_file(const Points& points, const FitResult& result, const Terms& terms,
                           const std::string& text, Format format) {
  const std::vector<Segment> drawn = read_back(text, format, points.dimension());
  if (drawn.empty()) return "nothing is drawn";
  const std::string fault = missed_row(points, result.spline, terms, drawn, format);
  return fault.empty() ? stray_part(result.spline, terms, drawn, format) : fault;
}

std::string broken_in_any_file(const Points& points, const FitResult& result, const Terms& terms) {
  struct File {
    const char* name;
    Format format;
    std::size_t most_dimensions;
    bool arcs = false;
  };
  constexpr std::array files{File{"DXF", Format::dxf, 3},
                             File{"STEP", Format::step, 3},
                             File{"IGES", Format::iges, 3},
                             File{"SVG", Format::svg, 2},
                             File{"CSV", Format::csv, max_dimension},
                             File{"G-code", Format::gcode, 3},
                             File{"G-code with arcs", Format::gcode, 3, true}};
  // A format that approximates gets 1e-11 of the size in any case, and a machine draws no dot.
  const double size = bounds_of(result.spline.control_points()).diagonal();
  const double slack = result.report.slack.value_or(0);
  const bool can_approximate = slack > 1e-11 * size && slack < size;
  for (const File& file : files) {
    if (points.dimension() > file.most_dimensions ||
        (!can_approximate && approximates(file.format, {}, result.spline.degree())))
      continue;
    const std::string text = to_text(Document{{result}}, file.format, {.arcs = file.arcs});
    const std::string fault = broken_in_file(points, result, terms, text, file.format);
    if (!fault.empty()) return fmt::format("in {}, {}", file.name, fault);
  }
  return "";
}

}  // namespace batten::testing
