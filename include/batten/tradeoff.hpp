#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <batten/document.hpp>
#include <batten/fit.hpp>
#include <batten/surface.hpp>
#include <batten/unpack.hpp>

namespace batten {

enum class ErrorMeasure { max, rms };

struct TradeoffOptions {
  /// The error that is traded against size.
  ErrorMeasure measure = ErrorMeasure::max;
  /// The most control points on the front. Unset: a limit that suits the number of points.
  std::optional<std::size_t> max_controls{};
};

struct FrontPoint {
  std::size_t controls = 0;
  double max_error = 0;
  double rms_error = 0;
  /// The same over the largest and the RMS size of the data: E_c and E_l of González et al. 2018.
  double relative_max = 0;
  double relative_rms = 0;
};

struct Tradeoff {
  ErrorMeasure measure = ErrorMeasure::max;
  /// From small to large, each with less error than the one before.
  std::vector<FrontPoint> front{};
  /// The point of `front` after which more control points buy the least.
  std::size_t knee = 0;
  /// A spline or a surface for each point of `front`.
  Document fits{};
  /// Why the front ends before the limit on its size, if a fit was refused there.
  std::string note{};
};

/// The Pareto front of error against size. `options` has no goal, and its method is `automatic` or
/// `genetic`.
[[nodiscard]] Tradeoff tradeoff(const Points& points, const FitOptions& options,
                                const TradeoffOptions& limits = {});
[[nodiscard]] Tradeoff tradeoff(const Points& points, const SurfaceOptions& options,
                                const TradeoffOptions& limits = {});

/// The front as CSV or JSON, or as a plot in SVG or HTML. Throws InvalidInput for other formats.
[[nodiscard]] std::string to_text(const Tradeoff& tradeoff, Format format);

}  // namespace batten

template <>
struct std::tuple_size<batten::Tradeoff>
    : batten::UnpackedFields<&batten::Tradeoff::measure, &batten::Tradeoff::front,
                             &batten::Tradeoff::knee, &batten::Tradeoff::fits> {};
template <std::size_t Index>
struct std::tuple_element<Index, batten::Tradeoff>
    : batten::UnpackedField<Index, batten::Tradeoff> {};
