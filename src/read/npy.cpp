// NumPy's file of one array: rows of coordinates, or a stack of such curves.
#include <algorithm>
#include <bit>
#include <cstdint>

#include "read/cells.hpp"
#include "read/formats.hpp"
#include "read/numbers.hpp"
#include "read/select_columns.hpp"
#include "read/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten {
namespace {

std::uint64_t integer_of(std::string_view bytes, bool big_endian = false) {
  std::uint64_t value = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k)
    value =
        (value << 8U) | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  return value;
}

/// What follows a key in the header, which is a dictionary in Python's syntax.
std::string_view entry_in(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos)
    throw InvalidInput(fmt::format("the header of this npy file has no {}", key));
  return trim(header.substr(colon + 1));
}

struct NumberType {
  bool big_endian;
  /// 'f', 'i' or 'u'.
  char kind;
  std::size_t size;

  [[nodiscard]] double read(std::string_view data, std::size_t index) const {
    const std::uint64_t bits = integer_of(data.substr(index * size, size), big_endian);
    if (kind == 'u') return static_cast<double>(bits);
    if (kind == 'i') {
      const std::uint64_t sign = std::uint64_t{1} << (8 * size - 1);
      return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
    }
    return size == 8 ? std::bit_cast<double>(bits)
                     : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }
};

NumberType element_in(std::string_view header) {
  const std::string_view entry = entry_in(header, "descr");
  if (entry.size() < 5 || entry[4] != entry[0] ||
      !is_one_of(entry.substr(2, 2),
                 {"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"})) {
    throw InvalidInput(fmt::format("this array's type is {}; save it as plain floats or integers",
                                   in_quotes(entry.substr(0, entry.find(", 'fortran")))));
  }
  return {entry[1] == '>', entry[2], static_cast<std::size_t>(entry[3] - '0')};
}

/// Curves, rows and columns.
std::array<std::size_t, 3> shape_in(std::string_view header, std::size_t elements) {
  const std::string_view entry = entry_in(header, "shape");
  const std::string_view tuple = entry.substr(0, entry.find(')') + 1);
  std::vector<double> sizes;
  for (std::string_view rest = tuple; !rest.empty();) {
    if (is_digit(rest.front())) sizes.push_back(take_number(rest, false).value_or(0));
    rest.remove_prefix(std::min<std::size_t>(rest.size(), 1));
  }
  if (sizes.size() == 2) sizes.insert(sizes.begin(), 1);
  if (sizes.size() != 3 || std::ranges::min(sizes) < 1 || sizes[2] < 2 || sizes[2] > max_columns) {
    throw InvalidInput(
        fmt::format("this array's shape is {}; it needs a row for each point, with 2 to {} columns",
                    in_quotes(tuple), max_columns));
  }
  if (sizes[0] * sizes[1] * sizes[2] > static_cast<double>(elements))
    throw InvalidInput(fmt::format("the file is too short for the shape {}", in_quotes(tuple)));
  return {static_cast<std::size_t>(sizes[0]), static_cast<std::size_t>(sizes[1]),
          static_cast<std::size_t>(sizes[2])};
}

}  // namespace

Dataset read_npy(std::string_view bytes, const ReadOptions& options) {
  // After the magic string come the version, and the length of the header.
  const std::size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  if (bytes.size() < start || integer_of(bytes.substr(8, start - 8)) > bytes.size() - start)
    throw InvalidInput("this npy file ends in its header");
  const std::string_view header = bytes.substr(start, integer_of(bytes.substr(8, start - 8)));
  const std::string_view data = bytes.substr(start + header.size());
  const NumberType element = element_in(header);
  const auto [curves, rows, columns] = shape_in(header, data.size() / element.size);
  const bool by_columns = entry_in(header, "fortran_order").starts_with("True");

  Dataset dataset;
  for (std::size_t c = 0; c < curves; ++c) {
    std::vector<double> values(rows * columns);
    for (std::size_t r = 0; r < rows; ++r) {
      for (std::size_t a = 0; a < columns; ++a) {
        values[r * columns + a] = element.read(
            data, by_columns ? (a * rows + r) * curves + c : (c * rows + r) * columns + a);
      }
    }
    dataset.traces.push_back({"", Points(columns, std::move(values))});
  }
  select_columns(std::vector<std::string>(columns), options, dataset);
  return dataset;
}

}  // namespace batten
