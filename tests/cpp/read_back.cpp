#include "tests/cpp/read_back.hpp"

#include <array>
#include <complex>
#include <cstdlib>
#include <map>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace batten::testing {
namespace {

using Drawn = std::vector<Segment>;

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// The numbers in `text`, whatever stands between them.
std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (const char* at = text.c_str(); *at != 0;) {
    char* end = nullptr;
    if (*at == '-' || (*at >= '0' && *at <= '9')) {
      const double value = std::strtod(at, &end);
      if (end != at) numbers.push_back(value);
    }
    at = end != nullptr && end != at ? end : at + 1;
  }
  return numbers;
}

/// The text between the next `open` and the `close` after it. Moves `at` there, or to npos.
std::string enclosed(const std::string& text, std::size_t& at, std::string_view open,
                     std::string_view close) {
  at = text.find(open, at);
  if (at == std::string::npos) return "";
  const std::size_t first = at + open.size();
  at = text.find(close, first);
  return text.substr(first, at - first);
}

void add_spline(const Spline& spline, Drawn& drawn) {
  const auto degree = static_cast<std::size_t>(spline.degree());
  const std::vector<double>& knots = spline.knots();
  for (std::size_t span = degree; span < spline.control_points().size(); ++span) {
    if (knots[span] == knots[span + 1]) continue;
    std::vector<Real> ends(degree, knots[span]);
    Segment& segment = drawn.emplace_back(1, blossom(spline, span, ends));
    for (Real& end : ends) {
      end = knots[span + 1];
      segment.push_back(blossom(spline, span, ends));
    }
  }
}

using Complex = std::complex<Real>;
constexpr Real whole_turn = 2 * std::numbers::pi_v<Real>;

/// Three directions, of which the first two span the plane of an arc.
using Axes = std::array<Point, 3>;

Axes axes_about(std::size_t normal) {
  Axes axes{Point(3), Point(3), Point(3)};
  for (std::size_t k = 0; k < 3; ++k) axes[k][(normal + 1 + k) % 3] = 1;
  return axes;
}

Point cross_of(const Point& p, const Point& q) {
  return {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]};
}

Point point_on(const Axes& axes, Complex place, Real height) {
  Point point(3);
  for (std::size_t a = 0; a < 3; ++a)
    point[a] = place.real() * axes[0][a] + place.imag() * axes[1][a] + height * axes[2][a];
  return point;
}

/// In the plane of its axes.
struct Arc {
  Complex from;
  Complex to;
  Complex centre;
  bool clockwise = false;
  std::array<Real, 2> heights{};
};

/// Where the radii at the two ends differ, a machine blends them. Equal ends make a circle.
void add_arc(const Arc& arc, const Axes& axes, Drawn& drawn) {
  // A cubic is within angle^6 / 55296 radii of an arc. A helix needs shorter ones.
  const Real most_angle = arc.heights[0] == arc.heights[1] ? 0.01L : 0.002L;
  const Complex first = arc.from - arc.centre;
  const Complex last = arc.to - arc.centre;
  Real sweep = arc.from == arc.to ? 0 : std::arg(last / first);
  if (arc.clockwise ? sweep >= 0 : sweep <= 0) sweep += arc.clockwise ? -whole_turn : whole_turn;
  const int parts = static_cast<int>(std::ceil(std::abs(sweep) / most_angle));
  const Complex handle(0, 4 * std::tan(sweep / parts / 4) / 3);
  const auto control = [&](int part, Real side) {
    const Real share = static_cast<Real>(part) / parts;
    const Real lead = share + side / (3 * parts);
    const Real growth = std::lerp(1.0L, std::abs(last) / std::abs(first), lead);
    return point_on(axes,
                    arc.centre + first * std::polar(growth, share * sweep) * (1.0L + side * handle),
                    std::lerp(arc.heights[0], arc.heights[1], lead));
  };
  for (int k = 0; k < parts; ++k)
    drawn.push_back({control(k, 0), control(k, 1), control(k + 1, -1), control(k + 1, 0)});
}

/// `numbers` are those of an A command.
void add_svg_arc(Complex from, Complex to, const std::vector<double>& numbers, Drawn& drawn) {
  const Complex half = (to - from) / 2.0L;
  const Real reach = std::sqrt(std::max(0.0L, Real{numbers[0]} * numbers[0] / std::norm(half) - 1));
  const Complex centre = from + half * Complex(1, numbers[3] == numbers[4] ? -reach : reach);
  add_arc({from, to, centre, numbers[4] == 0}, axes_about(2), drawn);
}

Drawn read_csv(const std::string& text) {
  const bool numbered = text.starts_with("curve,");
  Drawn drawn;
  std::vector<double> last;
  for (const std::string& line : lines_of(text.substr(text.find('\n') + 1))) {
    std::vector<double> row = numbers_in(line);
    if (!numbered) row.insert(row.begin(), 1);
    if (!last.empty() && last[0] == row[0])
      drawn.push_back({point_of(std::span(last).subspan(1)), point_of(std::span(row).subspan(1))});
    last = row;
  }
  return drawn;
}

Drawn read_svg(const std::string& text) {
  std::size_t at = 0;
  std::vector<double> map = numbers_in(enclosed(text, at, "<desc>", "</desc>"));
  if (map.empty()) map = {0, 0, 1};
  at = 0;
  const std::string path = enclosed(text, at, " d=\"", "\"");
  Drawn drawn;
  Point pen;
  for (std::size_t first = 0, last = 0; first < path.size(); first = last) {
    last = path.find_first_of("MLQCAZ", first + 1);
    const std::vector<double> numbers = numbers_in(path.substr(first, last - first));
    Segment segment{pen};
    const bool arc = path[first] == 'A';
    for (std::size_t k = arc ? 5 : 0; k < numbers.size(); k += 2)
      segment.push_back({Real{numbers[k]} + map[0], Real{numbers[k + 1]} / map[2] + map[1]});
    pen = segment.back();
    if (arc) add_svg_arc({segment[0][0], segment[0][1]}, {pen[0], pen[1]}, numbers, drawn);
    if (!arc && path[first] != 'M' && path[first] != 'Z') drawn.push_back(segment);
  }
  return drawn;
}

Drawn read_gcode(const std::string& text) {
  Drawn drawn;
  Point pen(3);
  bool travelled = false;
  std::size_t normal = 2;
  for (const std::string& line : lines_of(text)) {
    if (!line.starts_with('G')) continue;
    std::map<char, Real> words{{'X', pen[0]}, {'Y', pen[1]}, {'Z', pen[2]}};
    std::istringstream stream(line);
    for (std::string word; stream >> word;) words[word[0]] = std::stold(word.substr(1));
    const Point to{words['X'], words['Y'], words['Z']};
    const Real code = words['G'];
    const bool plunge = travelled && line.find('Z') != std::string::npos && to[2] < pen[2] &&
                        to[0] == pen[0] && to[1] == pen[1];
    if (code == 1 && !plunge) drawn.push_back({pen, to});
    if (code >= 17 && code <= 19) normal = static_cast<std::size_t>(19 - code);
    if (code == 2 || code == 3) {
      const std::size_t u = (normal + 1) % 3;
      const std::size_t v = (normal + 2) % 3;
      const Complex from(pen[u], pen[v]);
      const Complex centre = from + Complex(words["IJK"[u]], words["IJK"[v]]);
      add_arc({from, {to[u], to[v]}, centre, code == 2, {pen[normal], to[normal]}},
              axes_about(normal), drawn);
    }
    if (code == 5) {
      drawn.push_back({pen,
                       {pen[0] + words['I'], pen[1] + words['J'], pen[2]},
                       {to[0] + words['P'], to[1] + words['Q'], pen[2]},
                       to});
    }
    travelled = code == 0;
    pen = to;
  }
  return drawn;
}

/// The values of each group code of an entity. Each vertex has a bulge.
using Groups = std::map<int, std::vector<double>>;

/// By the arbitrary axis algorithm.
Axes dxf_axes(Groups& groups) {
  if (!groups.contains(210)) return axes_about(2);
  const Point normal{groups[210][0], groups[220][0], groups[230][0]};
  const Point first = cross_of({0, 0, 1}, normal);
  return {first, cross_of(normal, first), normal};
}

void add_polyline(Groups& groups, Drawn& drawn) {
  const Axes axes = dxf_axes(groups);
  const Real height = groups.contains(38) ? groups[38][0] : 0;
  const std::size_t count = groups[10].size();
  const auto vertex = [&](std::size_t k) {
    return Complex(groups[10][k % count], groups[20][k % count]);
  };
  for (std::size_t k = 0; k < (groups[70].at(0) == 1 ? count : count - 1); ++k) {
    const Complex from = vertex(k);
    const Complex to = vertex(k + 1);
    if (const Real bulge = groups[42][k]; bulge != 0) {
      const Complex centre = from + (to - from) * Complex(0.5L, (1 / bulge - bulge) / 4);
      add_arc({from, to, centre, bulge < 0, {height, height}}, axes, drawn);
    } else {
      drawn.push_back({point_on(axes, from, height), point_on(axes, to, height)});
    }
  }
}

void add_entity(const std::string& type, Groups& groups, Drawn& drawn) {
  const auto point = [&](int code, std::size_t k = 0) {
    return std::vector{groups[code].at(k), groups[code + 10].at(k), groups[code + 20].at(k)};
  };
  if (type == "LWPOLYLINE") add_polyline(groups, drawn);
  if (type == "LINE") drawn.push_back({point_of(point(10)), point_of(point(11))});
  if (type == "CIRCLE") {
    const Complex centre(point(10)[0], point(10)[1]);
    const Complex rim = centre + Real{groups[40].at(0)};
    add_arc({rim, rim, centre, false, {point(10)[2], point(10)[2]}}, dxf_axes(groups), drawn);
  }
  if (type != "SPLINE") return;
  Points controls(3);
  for (std::size_t k = 0; k < groups[10].size(); ++k) controls.push_back(point(10, k));
  add_spline({static_cast<int>(groups[71].at(0)), groups[40], controls}, drawn);
}

Drawn read_dxf(const std::string& text) {
  const std::vector<std::string> lines = lines_of(text);
  Drawn drawn;
  Groups groups;
  std::string type;
  for (std::size_t k = 0; k + 1 < lines.size(); k += 2) {
    const int code = std::stoi(lines[k]);
    if (code == 0) {
      add_entity(std::exchange(type, lines[k + 1]), groups, drawn);
      groups.clear();
      continue;
    }
    if (code == 42 && type == "LWPOLYLINE") groups[42].pop_back();
    groups[code].push_back(std::strtod(lines[k + 1].c_str(), nullptr));
    if (code == 10) groups[42].push_back(0);
  }
  return drawn;
}

struct StepEntity {
  bool is_circle;
  /// Those after its name, references among them.
  std::vector<double> numbers;
};
using StepEntities = std::map<double, StepEntity>;

/// `trim` is the basis, and then a point and a parameter for each end.
void add_trimmed(const std::vector<double>& trim, const StepEntities& all, Drawn& drawn) {
  const std::vector<double>& basis = all.at(trim[0]).numbers;
  const std::vector<double>& place = all.at(basis[0]).numbers;
  const auto point = [&](double label) { return point_of(all.at(label).numbers); };
  if (!all.at(trim[0]).is_circle) {
    drawn.push_back({point(trim[1]), point(trim[3])});
    return;
  }
  const Axes axes{point(place[2]), cross_of(point(place[1]), point(place[2])), point(place[1])};
  const Real radius = basis[1];
  const std::size_t before = drawn.size();
  add_arc({radius, std::polar(radius, Real{trim[4]}), 0}, axes, drawn);
  for (Segment& segment : std::span(drawn).subspan(before)) {
    for (Point& control : segment) control = minus(point(place[0]), minus(Point(3), control));
  }
}

Drawn read_step(const std::string& text) {
  StepEntities all;
  Drawn drawn;
  for (std::size_t next = 0; next != std::string::npos;) {
    const std::string entity = enclosed(text, next, "\n#", ";");
    std::size_t at = entity.rfind('\'');
    if (at == std::string::npos) continue;
    const auto is = [&](const char* type) { return entity.find(type) != std::string::npos; };
    const StepEntity& own = all[std::stod(entity)] = {is("=CIRCLE"), numbers_in(entity.substr(at))};
    if (is("=TRIMMED_CURVE")) add_trimmed(own.numbers, all, drawn);
    if (!is("=B_SPLINE_CURVE_WITH_KNOTS")) continue;
    const int degree = std::stoi(enclosed(entity, at, ",", ","));
    const auto list = [&] { return numbers_in(enclosed(entity, at, "(", ")")); };
    Points controls(3);
    for (const double label : list()) controls.push_back(all.at(label).numbers);
    const std::vector<double> repeats = list();
    const std::vector<double> breaks = list();
    std::vector<double> knots;
    for (std::size_t k = 0; k < breaks.size(); ++k)
      knots.insert(knots.end(), static_cast<std::size_t>(repeats.at(k)), breaks[k]);
    add_spline({degree, knots, controls}, drawn);
  }
  return drawn;
}

Drawn read_iges(const std::string& text) {
  // Column 73 names the section, and parameters fill columns 1 to 64.
  std::map<int, std::string> records;
  std::vector<std::string> directory;
  for (const std::string& line : lines_of(text)) {
    if (line.at(72) == 'D') directory.push_back(line);
    if (line.at(72) == 'P') records[std::stoi(line.substr(64, 8))] += line.substr(0, 64);
  }
  Drawn drawn;
  for (const auto& [pointer, parameters] : records) {
    const std::vector<double> record = numbers_in(parameters);
    const std::span<const double> values = std::span(record).subspan(1);
    if (record[0] == 110) drawn.push_back({point_of(values.first(3)), point_of(values.last(3))});
    if (record[0] == 100) {
      Axes axes = axes_about(2);
      const std::string& entry = directory.at(static_cast<std::size_t>(pointer - 1));
      if (const int transform = std::stoi(entry.substr(48, 8))) {
        const std::vector<double> matrix = numbers_in(records.at(transform));
        for (std::size_t k = 0; k < 3; ++k) axes[k] = {matrix[1 + k], matrix[5 + k], matrix[9 + k]};
      }
      const auto place = [&](std::size_t k) { return Complex(values[k], values[k + 1]); };
      add_arc({place(3), place(5), place(1), false, {values[0], values[0]}}, axes, drawn);
    }
    if (record[0] != 126) continue;
    // The last index, the degree and four flags; then knots, weights and points.
    const auto count = static_cast<std::ptrdiff_t>(record[1]) + 1;
    const auto degree = static_cast<int>(record[2]);
    const auto knots = record.begin() + 7;
    const auto weights = knots + count + degree + 1;
    if (std::count(weights, weights + count, 1.0) != count)
      throw std::runtime_error("it has weights");
    add_spline({degree, {knots, weights}, Points(3, {weights + count, weights + 4 * count})},
               drawn);
  }
  return drawn;
}

}  // namespace

std::vector<Segment> read_back(const std::string& text, Format format, std::size_t dimension) {
  const std::map<Format, Drawn (*)(const std::string&)> readers{
      {Format::csv, read_csv}, {Format::svg, read_svg},   {Format::gcode, read_gcode},
      {Format::dxf, read_dxf}, {Format::step, read_step}, {Format::iges, read_iges}};
  Drawn drawn = readers.at(format)(text);
  for (Segment& segment : drawn) {
    for (Point& point : segment) point.resize(dimension);
  }
  return drawn;
}

}  // namespace batten::testing
