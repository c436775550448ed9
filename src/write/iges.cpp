// IGES 5.3 with entities 126 and 128. Every line has 80 columns: 72 of data, the letter of its
// section, and its number there.
#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

#include "write/cad.hpp"
#include "write/output.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

constexpr int curve_type = 126;
constexpr int surface_type = 128;
constexpr std::size_t data_columns = 72;
constexpr std::size_t parameter_columns = 64;
constexpr std::size_t most_lines = 9'999'999;

struct Section {
  char letter;
  std::size_t lines = 0;
  std::string text{};

  void add(std::string_view data) {
    if (lines == most_lines)
      throw Infeasible(fmt::format("IGES holds at most {} lines", most_lines));
    append(text, "{:<72}{}{:7}\n", data, letter, ++lines);
  }
};

/// The values of one record.
class Record {
 public:
  template <class... Values>
  void add(const Values&... values) {
    (add_one(values), ...);
  }

  /// Writes the values in lines of `columns`, each followed by `suffix`.
  void write(std::size_t columns, std::string_view suffix, Section& section) const {
    std::string line;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      line += values_[i] + (i + 1 < values_.size() ? ',' : ';');
      if (i + 1 < values_.size() && line.size() + values_[i + 1].size() < columns) continue;
      section.add(fmt::format("{:<{}}{}", std::exchange(line, ""), columns, suffix));
    }
  }

 private:
  template <class Value>
  void add_one(const Value& value) {
    if constexpr (std::is_integral_v<Value>) {
      values_.push_back(std::to_string(value));
    } else if constexpr (std::is_same_v<Value, double>) {
      values_.push_back(real_text(value));
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
      const std::string_view text = value;
      values_.push_back(text.empty() ? "" : fmt::format("{}H{}", text.size(), text));
    } else {
      for (const auto& item : value) add_one(item);
    }
  }

  std::vector<std::string> values_;
};

class IgesWriter {
 public:
  void add(const CadCurve& curve) {
    Record record;
    record.add(curve_type, curve.points.size() - 1, curve.degree, curve.level, curve.closed, 1, 0);
    record.add(curve.knots, std::vector(curve.points.size(), 1.0), curve.points);
    record.add(0.0, curve.knots.back(), 0.0, 0.0, curve.level ? 1.0 : 0.0);
    add_entity(curve_type, record, curve.points);
  }

  void add(const CadSurface& surface) {
    const auto [nx, ny] = surface.controls;
    Record record;
    record.add(surface_type, nx - 1, ny - 1, surface.degree, 0, 0, 1, 0, 0);
    record.add(surface.knots, std::vector(nx * ny, 1.0));
    for (std::size_t k = 0; k < nx * ny; ++k) record.add(surface.points[k % nx * ny + k / nx]);
    record.add(0.0, surface.knots[0].back(), 0.0, surface.knots[1].back());
    add_entity(surface_type, record, surface.points);
  }

  [[nodiscard]] std::string finish(const CadUnit& unit) const {
    // The date is fixed, so that the same spline gives the same bytes.
    const std::string_view date = "19700101.000000";
    Record record;
    record.add(",", ";", "batten", "splines.igs", "batten", "batten", 32, 38, 6, 308, 15, "batten");
    record.add(1.0, unit.iges_code, unit.iges_name, 1, 1.0, date, 1e-7, magnitude_, "", "", 11, 0,
               date);
    Section start{'S'};
    Section global{'G'};
    Section end{'T'};
    start.add("B-splines from batten");
    record.write(data_columns, "", global);
    end.add(fmt::format("S{:7}G{:7}D{:7}P{:7}", start.lines, global.lines, directory_.lines,
                        parameters_.lines));
    return start.text + global.text + directory_.text + parameters_.text + end.text;
  }

 private:
  void add_entity(int type, const Record& record, const std::vector<Point3>& points) {
    const std::size_t before = parameters_.lines;
    record.write(parameter_columns, fmt::format("{:8}", directory_.lines + 1), parameters_);
    directory_.add(
        fmt::format("{0:8}{1:8}{2:8}{2:8}{2:8}{2:8}{2:8}{2:8}00000000", type, before + 1, 0));
    directory_.add(
        fmt::format("{0:8}{1:8}{1:8}{2:8}{1:8}{1:32}", type, 0, parameters_.lines - before));
    for (const auto& [x, y, z] : points)
      magnitude_ = std::max({magnitude_, std::abs(x), std::abs(y), std::abs(z)});
  }

  Section directory_{'D'};
  Section parameters_{'P'};
  double magnitude_ = 0;
};

}  // namespace

std::string write_iges(const Document& document) {
  IgesWriter writer;
  for (const CadCurve& curve : cad_curves(document, "IGES")) writer.add(curve);
  for (const CadSurface& surface : cad_surfaces(document)) writer.add(surface);
  return writer.finish(cad_unit(document.unit));
}

}  // namespace batten
