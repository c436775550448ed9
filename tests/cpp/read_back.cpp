#include "tests/cpp/read_back.hpp"

#include <complex>
#include <cstdlib>
#include <map>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <string_view>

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
    last = path.find_first_of("MLQCZ", first + 1);
    const std::vector<double> numbers = numbers_in(path.substr(first, last - first));
    Segment segment{pen};
    for (std::size_t k = 0; k < numbers.size(); k += 2)
      segment.push_back({Real{numbers[k]} + map[0], Real{numbers[k + 1]} / map[2] + map[1]});
    pen = segment.back();
    if (path[first] != 'M' && path[first] != 'Z') drawn.push_back(segment);
  }
  return drawn;
}

/// Where the radii at the two ends differ, a machine blends them.
void add_arc(const Point& from, const Point& to, std::complex<Real> centre, bool clockwise,
             Drawn& drawn) {
  // A cubic is within angle^6 / 55296 radii of an arc.
  constexpr Real most_angle = 0.01L;
  const std::complex<Real> first = -centre;
  const std::complex<Real> last = std::complex(to[0] - from[0], to[1] - from[1]) - centre;
  Real sweep = std::arg(last / first);
  if (clockwise ? sweep >= 0 : sweep <= 0) sweep += (clockwise ? -2 : 2) * std::numbers::pi_v<Real>;
  const int parts = static_cast<int>(std::ceil(std::abs(sweep) / most_angle));
  const std::complex<Real> handle(0, 4 * std::tan(sweep / parts / 4) / 3);
  const auto control = [&](int part, Real side) {
    const Real share = static_cast<Real>(part) / parts;
    const Real growth = std::lerp(1.0L, std::abs(last) / std::abs(first), share);
    const auto place = centre + first * std::polar(growth, share * sweep) * (1.0L + side * handle);
    return Point{from[0] + place.real(), from[1] + place.imag(), std::lerp(from[2], to[2], share)};
  };
  for (int k = 0; k < parts; ++k)
    drawn.push_back({control(k, 0), control(k, 1), control(k + 1, -1), control(k + 1, 0)});
}

Drawn read_gcode(const std::string& text) {
  Drawn drawn;
  Point pen(3);
  bool travelled = false;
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
    if (code == 2 || code == 3) add_arc(pen, to, {words['I'], words['J']}, code == 2, drawn);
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

Drawn read_dxf(const std::string& text) {
  const std::vector<std::string> lines = lines_of(text);
  Drawn drawn;
  std::map<int, std::vector<double>> groups;
  bool in_spline = false;
  for (std::size_t k = 0; k + 1 < lines.size(); k += 2) {
    const int code = std::stoi(lines[k]);
    if (code != 0) {
      // The three coordinates go to one list.
      groups[code == 20 || code == 30 ? 10 : code].push_back(
          std::strtod(lines[k + 1].c_str(), nullptr));
      continue;
    }
    if (in_spline)
      add_spline({static_cast<int>(groups[71].at(0)), groups[40], Points(3, groups[10])}, drawn);
    in_spline = lines[k + 1] == "SPLINE";
    groups.clear();
  }
  return drawn;
}

Drawn read_step(const std::string& text) {
  std::map<double, std::vector<double>> points;
  Drawn drawn;
  for (std::size_t next = 0; next != std::string::npos;) {
    const std::string entity = enclosed(text, next, "\n#", ";");
    std::size_t at = entity.rfind('\'');
    if (entity.find("=CARTESIAN_POINT") != std::string::npos)
      points[std::stod(entity)] = numbers_in(entity.substr(at));
    if (entity.find("=B_SPLINE_CURVE_WITH_KNOTS") == std::string::npos) continue;
    const int degree = std::stoi(enclosed(entity, at, ",", ","));
    const auto list = [&] { return numbers_in(enclosed(entity, at, "(", ")")); };
    Points controls(3);
    for (const double label : list()) controls.push_back(points.at(label));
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
  std::string parameters = ";";
  for (const std::string& line : lines_of(text)) {
    if (line.at(72) == 'P') parameters += line.substr(0, 64);
  }
  Drawn drawn;
  for (std::size_t at = 0; at != std::string::npos;) {
    const std::vector<double> record = numbers_in(enclosed(parameters, at, ";", ";"));
    if (record.empty() || record[0] != 126) continue;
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
