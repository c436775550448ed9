// One rewriter for each kind of file. Each has the contract of `rewrite`.
#pragma once

#include <filesystem>

#include <batten/rewrite.hpp>

namespace batten {

RewriteReport rewrite_gcode(const std::filesystem::path& source,
                            const std::filesystem::path& target, const RewriteOptions& options);

/// Why a program cannot be rewritten with these options, or null.
const char* obstacle_to_gcode(const FitOptions& options);

/// The same for a source of any kind that `rewrite` takes.
const char* obstacle_to_rewriting(const std::filesystem::path& source, const FitOptions& options);

}  // namespace batten
