#include <utility>

#include <batten/read.hpp>

#include "read/formats.hpp"
#include "read/text.hpp"
#include "support/files.hpp"

namespace batten {

Dataset parse_points(std::string bytes, std::string_view name, const ReadOptions& options) {
  return in_context(name, [&] { return read_table(decode_text(std::move(bytes)), options); });
}

Dataset read_points(const std::filesystem::path& file, const ReadOptions& options) {
  return parse_points(read_file(file), file.string(), options);
}

}  // namespace batten
