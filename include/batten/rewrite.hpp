// Gives a program or a drawing back with only its curves changed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <batten/fit.hpp>
#include <batten/read.hpp>
#include <batten/units.hpp>

namespace batten {

struct RewriteOptions {
  /// How each curve is fitted. G-code needs a tolerance, and is given lines and arcs.
  FitOptions fit{};
  /// What the tolerance is measured in. Unset: the file's own coordinates.
  std::optional<Unit> tolerance_unit{};
  /// Which curves of a drawing are fitted.
  ReadOptions read{};
};

struct RewriteReport {
  /// The curves that the source has, and those of them that were replaced. In G-code a curve is a
  /// run of cutting moves that share their feed, power and state.
  std::size_t curves = 0;
  std::size_t replaced = 0;
  /// The moves or segments of all the curves.
  std::size_t segments_before = 0;
  std::size_t segments_after = 0;
  std::size_t bytes_before = 0;
  std::size_t bytes_after = 0;
  /// Of the curves that were replaced, in the unit of the tolerance.
  double max_error = 0;
  /// What was left alone and why, for the user to see.
  std::vector<std::string> notes{};
};

/// Whether the two files are of one kind, and that is a kind which `rewrite` takes.
[[nodiscard]] bool can_rewrite(const std::filesystem::path& source,
                               const std::filesystem::path& target);

/// Writes `source` to `target` with its curves fitted and all else kept. The target appears whole
/// or not at all. Throws InvalidInput unless `can_rewrite`, and otherwise as `fit` does.
RewriteReport rewrite(const std::filesystem::path& source, const std::filesystem::path& target,
                      const RewriteOptions& options);

}  // namespace batten
