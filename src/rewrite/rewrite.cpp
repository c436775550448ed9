// Tells the kinds of file apart, and hands each to its rewriter.
#include <fmt/format.h>

#include <batten/error.hpp>
#include <batten/rewrite.hpp>

#include "read/detect.hpp"
#include "rewrite/drawing/rewrite_drawing.hpp"
#include "rewrite/rewriters.hpp"
#include "support/strings.hpp"

namespace batten {
namespace {

using Rewriter = RewriteReport (*)(const std::filesystem::path&, const std::filesystem::path&,
                                   const RewriteOptions&);

/// Null for a kind that is not rewritten.
Rewriter rewriter_for(const std::filesystem::path& file) {
  const std::string extension = to_lower(file.extension().string());
  if (is_gcode_extension(extension)) return rewrite_gcode;
  if (extension == ".svg") return rewrite_svg;
  return extension == ".dxf" ? rewrite_dxf : nullptr;
}

}  // namespace

bool can_rewrite(const std::filesystem::path& source, const std::filesystem::path& target) {
  return rewriter_for(source) != nullptr && rewriter_for(source) == rewriter_for(target);
}

const char* obstacle_to_rewriting(const std::filesystem::path& source, const FitOptions& options) {
  if (options.kind == Kind::function) return "a function";
  if (!options.parameters.empty() || !options.weights.empty() || !options.tolerances.empty() ||
      !options.pins.empty() || !options.corner_rows.empty())
    return "options for single rows";
  if (rewriter_for(source) == rewrite_dxf) return obstacle_to_dxf(source, options);
  return rewriter_for(source) == rewrite_gcode ? obstacle_to_gcode(options) : nullptr;
}

RewriteReport rewrite(const std::filesystem::path& source, const std::filesystem::path& target,
                      const RewriteOptions& options) {
  if (!can_rewrite(source, target)) {
    throw InvalidInput(fmt::format("{} and {} are not of one kind that can be rewritten in place",
                                   source.string(), target.string()));
  }
  if (const char* obstacle = obstacle_to_rewriting(source, options.fit))
    throw InvalidInput(fmt::format("{} cannot be rewritten with {}", source.string(), obstacle));
  return rewriter_for(source)(source, target, options);
}

}  // namespace batten
