#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <batten/page.hpp>
#include <batten/segment_path.hpp>
#include <batten/spline.hpp>
#include <batten/unpack.hpp>

namespace batten {

/// How a curve behaves between the points that it was made from.
struct Fairness {
  /// For each chord, the largest distance from a point of it to its piece of the curve.
  std::vector<double> deviations{};
  /// The integral of the squared curvature over arc length.
  double bending_energy = 0;
  std::size_t inflections = 0;
  std::size_t loops = 0;

  bool operator==(const Fairness&) const = default;
};

struct Report {
  std::string method = "auto";
  /// Set if the spline is certified to stay within it.
  std::optional<double> tolerance{};
  /// Of the distances from each point to the spline at that point's parameter. Outliers and rows of
  /// weight 0 are left out, and the RMS error is weighted.
  double max_error = 0;
  double rms_error = 0;
  double seconds = 0;

  /// The standard deviation of the noise in each coordinate, if it was estimated.
  std::optional<double> noise{};
  /// The epsilon that was given or chosen.
  std::optional<double> smoothing{};
  /// The knots that were added to those of a paper's method to keep the promise.
  std::optional<std::size_t> repair_knots{};
  /// The rows that a robust fit left out, counted from 0.
  std::vector<std::size_t> outliers{};
  /// What was chosen where the options left it open, in words.
  std::string choice{};
  /// See `measure_fairness`.
  std::optional<Fairness> fairness{};

  /// With a tolerance: every point of the spline may move by this much, and the promise still
  /// holds, at the rows and between them. A format that approximates spends no more.
  std::optional<double> slack{};
  /// Without one: set if a curve leaves the corridor of twice its largest error between two points.
  /// It is the least tolerance whose corridor holds the curve.
  std::optional<double> stray{};

  /// What was found in the data, and what to try next, a sentence each.
  std::vector<std::string> notes{};
  /// Of a function that was fitted to noisy data with no goal and no given epsilon: the standard
  /// error of its value, as a function of x. Within 1.96 of them on either side lies a 95% band.
  /// On a logarithmic y it is relative.
  std::optional<Spline> standard_error{};

  /// The rows, counted from 0, where a turn above one radian was taken for a sparsely sampled round
  /// end. Such a turn counts in full in the bound between the points.
  std::vector<std::size_t> rounded{};

  bool operator==(const Report&) const = default;
};

struct FitResult {
  Spline spline;
  /// Where each input row lies on the spline, repeated rows included.
  std::vector<double> parameters{};
  Report report{};
  /// A label for files and pictures. Fitting leaves it empty.
  std::string name{};
  /// The exact lines and arcs, if those were asked for. `spline` is then a cubic that follows them,
  /// at the same parameters, to a thousandth of the tolerance.
  std::optional<SegmentPath> path{};
  /// The layer and the colour, for drawings. Fitting leaves it empty.
  Pen pen{};

  bool operator==(const FitResult&) const = default;
};

}  // namespace batten

template <>
struct std::tuple_size<batten::FitResult>
    : batten::UnpackedFields<&batten::FitResult::spline, &batten::FitResult::parameters,
                             &batten::FitResult::report, &batten::FitResult::name> {};
template <std::size_t Index>
struct std::tuple_element<Index, batten::FitResult>
    : batten::UnpackedField<Index, batten::FitResult> {};
