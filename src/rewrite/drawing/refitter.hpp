// What the rewriting of SVG and of DXF share: the fits, the choice of what to replace, the report.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <batten/document.hpp>
#include <batten/rewrite.hpp>

namespace batten {

/// What is replaced whole or not at all: an outline of a DXF, or an element of an SVG. It is fitted
/// in its own coordinates, so that blocks and transforms stay as they are.
struct Original {
  std::vector<Trace> paths{};
  /// The largest factor by which the drawing enlarges it, wherever it is shown.
  double stretch = 1;
  std::size_t segments = 0;
  /// It has more than lines and arcs of circles.
  bool is_free_form = false;
  /// Why it must stay as it is, to follow "since".
  const char* obstacle = nullptr;
  /// One for each path that moves, once it has been fitted.
  std::vector<FitResult> fits{};
};

/// Puts `text` in the place of `old`, which is a part of the source.
struct Edit {
  std::string_view old;
  std::string text;
};

class Refitter {
 public:
  /// `measure` says what the coordinates of the drawing measure.
  Refitter(const RewriteOptions& options, const Dataset& measure, Format format);

  /// For reading what the drawing enlarges by `stretch`.
  [[nodiscard]] std::optional<double> flatness(double stretch) const;

  /// Fits those that might be replaced.
  void fit_all(std::vector<Original>& originals) const;

  /// Whether to put `segments` fitted ones in its place. Call it once for each original; the count
  /// does not matter for one that has no fits. `is_longer` says that the new text would be.
  bool accepts(const Original& original, std::size_t segments, bool is_longer = false);

  /// Writes the source with the edits, which must not overlap.
  RewriteReport finish(std::string_view source, std::vector<Edit> edits,
                       std::vector<std::string> notes, const std::filesystem::path& target) &&;

 private:
  /// The options ask for another kind of curve than it has, so it goes whatever that costs.
  [[nodiscard]] bool must_convert(const Original& original) const;

  FitOptions options_;
  /// The unit of the user's tolerance, in the coordinates of the drawing.
  double unit_;
  RewriteReport report_;
  std::map<std::string_view, std::size_t> kept_;
};

/// Whether a text is in UTF-16 or UTF-32, and so must be decoded before it can be edited.
inline bool is_wide(std::string_view bytes) {
  return bytes.substr(0, 8).find('\0') != std::string_view::npos;
}

}  // namespace batten
