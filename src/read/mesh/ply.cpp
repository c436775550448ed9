// PLY: a header of text that declares elements and their properties, and then the values, as text
// or in binary of either byte order.
#include <cmath>
#include <cstdint>

#include "read/mesh/mesh_file.hpp"
#include "read/numbers.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::mesh_file {
namespace {

struct Type {
  std::string_view name;
  std::string_view sized_name;
  std::size_t size;
  double (*read)(std::string_view bytes, std::endian order);
};

template <class Number>
constexpr Type type_of(std::string_view name, std::string_view sized_name) {
  return {name, sized_name, sizeof(Number), [](std::string_view bytes, std::endian order) {
            return static_cast<double>(binary_number<Number>(bytes, order));
          }};
}

constexpr std::array types{
    type_of<std::int8_t>("char", "int8"),    type_of<std::uint8_t>("uchar", "uint8"),
    type_of<std::int16_t>("short", "int16"), type_of<std::uint16_t>("ushort", "uint16"),
    type_of<std::int32_t>("int", "int32"),   type_of<std::uint32_t>("uint", "uint32"),
    type_of<float>("float", "float32"),      type_of<double>("double", "float64")};

struct Property {
  std::string_view name;
  const Type* type;
  /// Of the length, if it is a list.
  const Type* length;
};

struct Element {
  std::string_view name;
  std::size_t count;
  std::vector<Property> properties;
};

std::size_t count_from(double value, std::string_view what) {
  if (!(value >= 0 && value <= max_items && value == std::floor(value)))
    throw InvalidInput(
        fmt::format("{} is {}; it must be a whole number up to {}", what, value, max_items));
  return static_cast<std::size_t>(value);
}

class PlyReader {
 public:
  explicit PlyReader(std::string_view bytes) : rest_(bytes) {}

  Trace read() {
    read_header();
    for (const Element& element : elements_) {
      if (element.name == "vertex") check_axes(element);
      std::size_t item = 0;
      try {
        for (; item < element.count && !element.properties.empty(); ++item) read_item(element);
      } catch (const InvalidInput& error) {
        throw InvalidInput(fmt::format("element {} number {}: {}", in_quotes(element.name),
                                       item + 1, error.what()));
      }
    }
    for (const auto& triangle : trace_.triangles) {
      if (const std::size_t last = std::ranges::max(triangle); last >= trace_.points.size()) {
        throw InvalidInput(fmt::format("a face has vertex {}, counted from 0, and there are {}",
                                       last, trace_.points.size()));
      }
    }
    return std::move(trace_);
  }

 private:
  static const Type* type_named(std::string_view name, std::size_t line) {
    for (const Type& type : types) {
      if (name == type.name || name == type.sized_name) return &type;
    }
    fail_at(line, "the type {} is unknown", in_quotes(name));
  }

  static void check_axes(const Element& vertex) {
    for (const std::string_view axis : {"x", "y", "z"}) {
      if (std::ranges::count(vertex.properties, axis, &Property::name) != 1)
        throw InvalidInput(fmt::format("a vertex needs one property {}", axis));
    }
  }

  void read_header() {
    for (std::size_t number = 1;; ++number) {
      const std::size_t end = rest_.find('\n');
      if (end == std::string_view::npos) throw InvalidInput("the PLY header has no end_header");
      std::string_view line = std::exchange(rest_, rest_.substr(end + 1)).substr(0, end);
      const std::string_view keyword = take_word(line);
      const std::string_view first = take_word(line);
      if (keyword == "end_header") return;
      if (keyword == "format" && first != "ascii") {
        if (!is_one_of(first, {"binary_little_endian", "binary_big_endian"}))
          fail_at(number, "the format {} is unknown", in_quotes(first));
        order_ = first == "binary_big_endian" ? std::endian::big : std::endian::little;
      } else if (keyword == "element") {
        const double count = parse_number(take_word(line)).value_or(NAN);
        elements_.push_back({first, count_from(count, "the count of an element"), {}});
      } else if (keyword == "property") {
        if (elements_.empty()) fail_at(number, "a property comes before any element");
        const Type* length = first == "list" ? type_named(take_word(line), number) : nullptr;
        const Type* type = type_named(length != nullptr ? take_word(line) : first, number);
        elements_.back().properties.push_back({take_word(line), type, length});
      }
    }
  }

  double take(const Type& type) {
    if (order_) {
      if (rest_.size() < type.size) throw InvalidInput("the file ends too soon");
      return type.read(std::exchange(rest_, rest_.substr(type.size)), *order_);
    }
    const std::string_view word = take_word(rest_);
    if (const std::optional<double> number = parse_number(word)) return *number;
    throw InvalidInput(word.empty() ? "the file ends too soon"
                                    : in_quotes(word) + " is not a number");
  }

  void read_item(const Element& element) {
    std::array<double, 3> point{};
    corners_.clear();
    for (const Property& property : element.properties) {
      if (property.length == nullptr) {
        const double value = take(*property.type);
        if (is_one_of(property.name, {"x", "y", "z"}))
          point[static_cast<std::size_t>(property.name[0] - 'x')] = value;
        continue;
      }
      const bool wanted =
          element.name == "face" && is_one_of(property.name, {"vertex_indices", "vertex_index"});
      for (std::size_t k = count_from(take(*property.length), "the length of a list"); k > 0; --k) {
        const double value = take(*property.type);
        if (wanted) corners_.push_back(count_from(value, "a corner"));
      }
    }
    add_face(corners_, trace_);
    if (element.name != "vertex") return;
    if (!std::ranges::all_of(point, [](double x) { return std::isfinite(x); }))
      throw InvalidInput("a coordinate is not finite");
    trace_.points.push_back(point);
  }

  std::string_view rest_;
  /// Unset for text.
  std::optional<std::endian> order_;
  std::vector<Element> elements_;
  std::vector<std::size_t> corners_;
  Trace trace_;
};

}  // namespace

Trace read_ply(std::string_view bytes) { return PlyReader(bytes).read(); }

}  // namespace batten::mesh_file
