#include <fmt/core.h>

#include <array>
#include <cmath>

#include <batten/document.hpp>
#include <batten/error.hpp>

#include "support/files.hpp"
#include "support/strings.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

void check_options(const WriteOptions& options) {
  const auto positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (options.allowance && !positive(*options.allowance)) {
    throw InvalidInput(fmt::format("allowance is {}; it must be positive", *options.allowance));
  }
  if (!positive(options.feed))
    throw InvalidInput(fmt::format("feed is {}; it must be positive", options.feed));
}

}  // namespace

Format format_of(const std::filesystem::path& file) {
  const std::string extension = to_lower(file.extension().string());
  if (extension == ".json") return Format::json;
  if (extension == ".svg") return Format::svg;
  throw InvalidInput(
      fmt::format("cannot tell the format of {}; end its name in .json or .svg", file.string()));
}

bool approximates(Format format, const WriteOptions& options, int degree, std::size_t dimension) {
  if (format == Format::gcode) return degree > 1 && (options.arcs || degree > 3 || dimension > 2);
  if (format == Format::csv) return degree > 1 && !options.samples;
  return format == Format::svg && degree > 3;
}

std::string to_text(const Document& document, Format format, const WriteOptions& options) {
  check_options(options);
  if (document.splines.empty()) throw InvalidInput("there are no splines to write");
  return format == Format::svg ? write_svg(document, options) : write_json(document);
}

void save(const std::filesystem::path& file, const Document& document,
          const WriteOptions& options) {
  write_files(std::array{FileText{file, to_text(document, format_of(file), options)}});
}

}  // namespace batten
