// Chooses the writer for a format.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include <batten/document.hpp>
#include <batten/error.hpp>

#include "support/files.hpp"
#include "support/strings.hpp"
#include "write/physical.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

constexpr std::size_t max_samples = 100'000'000;

constexpr std::array<std::pair<std::string_view, Format>, 15> extensions{{{".json", Format::json},
                                                                          {".svg", Format::svg},
                                                                          {".dxf", Format::dxf},
                                                                          {".step", Format::step},
                                                                          {".stp", Format::step},
                                                                          {".iges", Format::iges},
                                                                          {".igs", Format::iges},
                                                                          {".csv", Format::csv},
                                                                          {".gcode", Format::gcode},
                                                                          {".nc", Format::gcode},
                                                                          {".ngc", Format::gcode},
                                                                          {".html", Format::html},
                                                                          {".htm", Format::html},
                                                                          {".stl", Format::stl},
                                                                          {".obj", Format::obj}}};

void check_options(const WriteOptions& options) {
  const auto positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (options.allowance && !positive(*options.allowance)) {
    throw InvalidInput(fmt::format("allowance is {}; it must be positive", *options.allowance));
  }
  if (!positive(options.feed)) {
    throw InvalidInput(fmt::format("feed is {}; it must be positive", options.feed));
  }
  if (options.plunge_feed && !positive(*options.plunge_feed)) {
    throw InvalidInput(
        fmt::format("the plunge feed is {}; it must be positive", *options.plunge_feed));
  }
  if (options.safe_z && !std::isfinite(*options.safe_z))
    throw InvalidInput(fmt::format("the safe Z is {}; it must be finite", *options.safe_z));
  if (options.samples && (*options.samples < 2 || *options.samples > max_samples)) {
    throw InvalidInput(
        fmt::format("samples is {}; it must be 2 to {}", *options.samples, max_samples));
  }
}

void check_contents(const Document& document, Format format) {
  const bool has_surfaces = !document.surfaces.empty() || !document.patches.empty();
  if (document.splines.empty() && !has_surfaces)
    throw InvalidInput("there are no splines to write");
  for (const FitResult& result : document.splines) {
    if (result.spline.log_axes() != LogAxes::none && format != Format::json &&
        format != Format::csv && format != Format::html)
      throw Infeasible("a function on log axes is no spline in x and y; write JSON, CSV or HTML");
  }
  if (has_surfaces && (format == Format::svg || format == Format::dxf || format == Format::gcode)) {
    throw Infeasible(
        "SVG, DXF and G-code hold no surfaces; write STEP, IGES, STL, OBJ, CSV, HTML or JSON");
  }
  if (!document.splines.empty() && (format == Format::stl || format == Format::obj)) {
    throw Infeasible("STL and OBJ are for surfaces, and hold no curves");
  }
}

}  // namespace

Format format_of(const std::filesystem::path& file) {
  const std::string wanted = to_lower(file.extension().string());
  std::vector<std::string_view> known;
  for (const auto& [extension, format] : extensions) {
    if (extension == wanted) return format;
    known.push_back(extension);
  }
  throw InvalidInput(fmt::format("cannot tell the format of {}; end its name in one of {}",
                                 file.string(), fmt::join(known, " ")));
}

bool approximates(Format format, const WriteOptions& options, int degree) {
  if (format == Format::csv || format == Format::stl || format == Format::obj)
    return !options.samples;
  return format == Format::gcode || (format == Format::svg && degree > 3);
}

std::string to_text(const Document& document, Format format, const WriteOptions& options) {
  check_options(options);
  check_contents(document, format);
  if (const auto physical = PhysicalDocument::of(document, format, options))
    return to_text(physical->document(), format, physical->options());
  switch (format) {
    case Format::json:
      return write_json(document);
    case Format::svg:
      return write_svg(document, options);
    case Format::dxf:
      return write_dxf(document, options);
    case Format::step:
      return write_step(document, options);
    case Format::iges:
      return write_iges(document, options);
    case Format::csv:
      return write_csv(document, options);
    case Format::gcode:
      return write_gcode(document, options);
    case Format::html:
      return write_html(document, options);
    case Format::stl:
      return write_stl(document, options);
    case Format::obj:
      return write_obj(document, options);
  }
  throw InvalidInput("the format is unknown");
}

void save(const std::filesystem::path& file, const Document& document,
          const WriteOptions& options) {
  write_files(std::array{FileText{file, to_text(document, format_of(file), options)}});
}

}  // namespace batten
