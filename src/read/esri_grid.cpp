// A header of names and numbers, and then the cells row by row from north to south.
#include <cmath>
#include <map>

#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

/// Steps through the words of a text.
class Words {
 public:
  explicit Words(std::string_view text) : lines_(text) {}

  /// Empty at the end.
  std::string_view peek() {
    for (rest_ = trim(rest_); rest_.empty() && lines_.next();) rest_ = trim(lines_.line());
    return {rest_.begin(), std::ranges::find_if(rest_, is_space)};
  }

  std::string_view take() {
    const std::string_view word = peek();
    rest_.remove_prefix(word.size());
    return word;
  }

  double take_value() {
    const std::string_view word = take();
    std::optional<double> value = parse_number(word);
    if (!value) value = NumberReader(',').read(word);
    if (!value) fail_at(lines_.number(), "{} is not a number", in_quotes(word));
    return *value;
  }

 private:
  Lines lines_;
  std::string_view rest_;
};

using Header = std::map<std::string, double>;

double field(const Header& header, const std::string& name) {
  const auto found = header.find(name);
  if (found == header.end() || !std::isfinite(found->second)) {
    throw InvalidInput(fmt::format("the header of the grid needs a number for {}", name));
  }
  return found->second;
}

struct GridAxis {
  std::size_t count;
  double step;
  double first_centre;

  [[nodiscard]] double at(std::size_t i) const {
    return first_centre + step * static_cast<double>(i);
  }
};

GridAxis axis_of(const Header& header, const std::string& axis, const std::string& count_name,
                 std::size_t most_cells) {
  const double count = field(header, count_name);
  if (count < 1 || count != std::floor(count) || count > static_cast<double>(most_cells)) {
    throw InvalidInput(fmt::format("{} is {}, which does not match the file", count_name, count));
  }
  const double step = field(header, header.contains("d" + axis) ? "d" + axis : "cellsize");
  const double first = header.contains(axis + "llcenter")
                           ? field(header, axis + "llcenter")
                           : field(header, axis + "llcorner") + step / 2;
  if (step <= 0 || !std::isfinite(first + step * count)) {
    throw InvalidInput(fmt::format("the cell size is {}; it must be positive and finite", step));
  }
  return {static_cast<std::size_t>(count), step, first};
}

}  // namespace

Dataset read_esri_grid(std::string_view text) {
  constexpr std::size_t most_fields = 20;
  Words words(text);
  Header header;
  while (!words.peek().empty() && is_letter(words.peek()[0]) && !parse_number(words.peek()) &&
         header.size() < most_fields) {
    const std::string name = to_lower(words.take());
    header[name] = words.take_value();
  }
  const GridAxis x = axis_of(header, "x", "ncols", text.size());
  const GridAxis y = axis_of(header, "y", "nrows", text.size());
  const double no_data = header.contains("nodata_value") ? header["nodata_value"] : -9999;
  Points points(3);
  std::size_t cells = 0;
  for (; !words.peek().empty(); ++cells) {
    const double z = words.take_value();
    if (cells / x.count >= y.count || z == no_data || !std::isfinite(z)) continue;
    points.push_back({x.at(cells % x.count), y.at(y.count - 1 - cells / x.count), z});
  }
  if (cells != x.count * y.count) {
    throw InvalidInput(fmt::format("the header promises {} x {} cells, and there are {}", x.count,
                                   y.count, cells));
  }
  if (points.empty()) throw InvalidInput("no cell of the grid has data");
  Dataset dataset;
  if (cells > points.size()) {
    dataset.notes.push_back(
        fmt::format("skipped {} with no data", counted(cells - points.size(), "cell")));
  }
  dataset.traces.push_back({"", std::move(points)});
  return dataset;
}

}  // namespace batten
