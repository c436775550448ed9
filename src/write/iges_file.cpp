#include "write/iges_file.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <batten/error.hpp>

namespace batten {
namespace {

constexpr std::size_t data_columns = 72;
constexpr std::size_t parameter_columns = 64;
constexpr std::size_t most_lines = 9'999'999;

}  // namespace

void IgesSection::add(std::string_view data) {
  if (lines == most_lines) throw Infeasible(fmt::format("IGES holds at most {} lines", most_lines));
  append(text, "{:<72}{}{:7}\n", data, letter, ++lines);
}

void IgesRecord::write(std::size_t columns, std::string_view suffix, IgesSection& section) const {
  std::string line;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    line += values_[i] + (i + 1 < values_.size() ? ',' : ';');
    if (i + 1 < values_.size() && line.size() + values_[i + 1].size() < columns) continue;
    section.add(fmt::format("{:<{}}{}", std::exchange(line, ""), columns, suffix));
  }
}

std::size_t IgesFile::add(const IgesEntry& entry, const IgesRecord& record) {
  const std::size_t pointer = directory_.lines + 1;
  const std::size_t before = parameters_.lines;
  record.write(parameter_columns, fmt::format("{:8}", pointer), parameters_);
  directory_.add(fmt::format("{0:8}{1:8}{2:8}{2:8}{2:8}{2:8}{3:8}{2:8}000{4:d}0{5}00", entry.type,
                             before + 1, 0, entry.transform, entry.dependent,
                             entry.parametric ? 5 : 0));
  directory_.add(
      fmt::format("{0:8}{1:8}{1:8}{2:8}{1:8}{1:32}", entry.type, 0, parameters_.lines - before));
  return pointer;
}

void IgesFile::include(std::span<const Point3> points) {
  for (const auto& [x, y, z] : points)
    magnitude_ = std::max({magnitude_, std::abs(x), std::abs(y), std::abs(z)});
}

std::string IgesFile::finish(const CadUnit& unit) const {
  // The date is fixed, so that the same spline gives the same bytes.
  const std::string_view date = "19700101.000000";
  IgesRecord record;
  record.add(",", ";", "batten", "splines.igs", "batten", "batten", 32, 38, 6, 308, 15, "batten");
  record.add(1.0, unit.iges_code, unit.iges_name, 1, 1.0, date, 1e-7, magnitude_, "", "", 11, 0,
             date);
  IgesSection start{'S'};
  IgesSection global{'G'};
  IgesSection end{'T'};
  start.add("B-splines from batten");
  record.write(data_columns, "", global);
  end.add(fmt::format("S{:7}G{:7}D{:7}P{:7}", start.lines, global.lines, directory_.lines,
                      parameters_.lines));
  return start.text + global.text + directory_.text + parameters_.text + end.text;
}

}  // namespace batten
