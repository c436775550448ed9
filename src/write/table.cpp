#include "write/table.hpp"

#include <batten/error.hpp>

#include "write/output.hpp"

namespace batten {

std::vector<std::string> axis_names(std::size_t dimension) {
  if (dimension == 1) return {"y"};
  std::vector<std::string> names;
  for (std::size_t a = 0; a < dimension; ++a) {
    names.push_back(a < 3 ? std::string(1, "xyz"[a]) : fmt::format("x{}", a + 1));
  }
  return names;
}

std::string table_text(std::span<const std::string> names, std::span<const Points> curves) {
  const bool numbered = curves.size() > 1;
  std::string text = numbered ? "curve," : "";
  for (const std::string& name : names) text += csv_cell(name) + ',';
  text.back() = '\n';
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    const Points& rows = curves[curve];
    if (rows.dimension() != names.size()) {
      throw Infeasible(
          fmt::format("curve {} has other dimensions than the first, so one table cannot hold both",
                      curve + 1));
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (numbered) append(text, "{},", curve + 1);
      for (const double value : rows[i]) {
        append_number(text, value);
        text += ',';
      }
      text.back() = '\n';
    }
  }
  return text;
}

}  // namespace batten
