// The rewriters of drawings. Each has the contract of `rewrite`.
#pragma once

#include <filesystem>

#include <batten/rewrite.hpp>

namespace batten {

RewriteReport rewrite_svg(const std::filesystem::path& source, const std::filesystem::path& target,
                          const RewriteOptions& options);
RewriteReport rewrite_dxf(const std::filesystem::path& source, const std::filesystem::path& target,
                          const RewriteOptions& options);

/// Why the file cannot be rewritten with these options, or null.
const char* obstacle_to_dxf(const std::filesystem::path& source, const FitOptions& options);

}  // namespace batten
