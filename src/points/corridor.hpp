#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <batten/error.hpp>
#include <batten/points.hpp>

#include "points/constraints.hpp"
#include "points/period.hpp"
#include "support/columns.hpp"
#include "support/vec.hpp"

namespace batten {

/// The map between the user's coordinates and the engine's, in which the tolerance is 1.
struct Frame {
  std::vector<double> origin;
  double unit = 1;

  template <std::size_t D = 0>
  [[nodiscard]] Vector<D> inward(std::span<const double> point) const {
    return {origin.size(), [&](std::size_t a) { return (point[a] - origin[a]) / unit; }};
  }
  [[nodiscard]] Vec outward(const Vec& point) const { return Vec(origin) + unit * point; }
};

/// The region that the promise allows: a ball around each site, and a capsule around the gap from
/// each site to the next. A site stands for the rows that share a parameter. A function is a curve
/// in one dimension whose parameters are its x.
///
/// A closed corridor holds two laps and one site more, so that a lap from any site is one range.
struct Corridor {
  Frame frame;
  /// The share of the tolerance that the radii leave unused, to absorb rounding.
  double margin = 0;
  bool closed = false;
  /// Of a periodic function.
  std::optional<Period> period;
  /// Set if no spline can stay inside, with the least tolerance that would do.
  std::optional<Infeasible> conflict;
  /// False for a least-squares fit. Then a site is the mean of its rows, however far apart.
  bool promised = true;
  /// Without a promise, the weighted squared distances of all rows from their sites.
  double scatter = 0;
  /// The sites in one lap, or all of them.
  std::size_t lap = 0;

  Columns sites;
  /// One over the squared radius of each site. Without a promise, the weight of its rows.
  std::vector<double> weights;
  Padded gap_radii;
  Constraints constraints;
  /// The corners of a least-squares fit, as sites of the first lap, in order.
  std::vector<std::size_t> corners;
  /// The sites of the first lap, in order, whose sharp turn is that of a sparsely sampled round
  /// end.
  std::vector<std::size_t> rounded;

  /// For a curve, the distance travelled up to each site, not counting jitter.
  std::vector<double> stations;
  /// Parameters to start from, if not the stations.
  std::vector<double> chosen_parameters;
  /// Parameters that must be kept. Empty if the fit may choose them.
  std::vector<double> given_parameters;

  /// Rows that return to the start of a closed curve belong to site `lap`.
  std::vector<std::size_t> site_of_row;
  /// See `CorridorPlan::rows`.
  std::span<const std::size_t> user_rows;

  [[nodiscard]] std::size_t size() const { return sites.rows(); }
  [[nodiscard]] std::size_t dimension() const { return sites.columns(); }
  [[nodiscard]] bool is_function() const { return dimension() == 1; }
  /// Whether the tolerance is within about ten digits of the size of the data.
  [[nodiscard]] bool near_rounding() const;
  [[nodiscard]] bool sliding() const { return given_parameters.empty(); }
  [[nodiscard]] const std::vector<double>& first_parameters() const {
    if (!sliding()) return given_parameters;
    return chosen_parameters.empty() ? stations : chosen_parameters;
  }

  template <std::size_t D = 0>
  [[nodiscard]] Vector<D> site(std::size_t index) const {
    return sites.row<D>(index);
  }
  [[nodiscard]] double radius(std::size_t index) const { return 1 / std::sqrt(weights[index]); }
  template <std::size_t D = 0>
  [[nodiscard]] SegmentIn<D> gap(std::size_t index) const {
    return {site<D>(index), site<D>(index + 1)};
  }

  // The same as through `gap`, without its copies.
  template <std::size_t D = 0>
  [[nodiscard]] Vector<D> along_gap(std::size_t index, double share) const {
    return {dimension(), [&](std::size_t a) {
              return sites[a][index] + share * (sites[a][index + 1] - sites[a][index]);
            }};
  }
  [[nodiscard]] double distance_between(std::size_t one, std::size_t other) const {
    double sum = 0;
    for (std::size_t a = 0; a < dimension(); ++a) sum += square(sites[a][one] - sites[a][other]);
    return std::sqrt(sum);
  }

  /// Whether a site has a pin or a tangent, which fixes its parameter.
  [[nodiscard]] bool is_anchor(std::size_t site) const {
    if (constraints.pins.empty() && !constraints.start_tangent && !constraints.end_tangent)
      return false;
    return (site % lap == 0 && (constraints.start_tangent || constraints.end_tangent)) ||
           std::ranges::binary_search(constraints.pins, site % lap, {}, &Pin::site);
  }

  /// The first row of a site, and its number in the user's data for messages.
  [[nodiscard]] std::size_t first_row(std::size_t site) const;
  [[nodiscard]] std::size_t row_number(std::size_t site) const;
};

/// Each list has an entry for each row, or is empty.
struct CorridorPlan {
  /// The tolerance, or the least of `tolerances`. Without a promise, the scale of the errors.
  double unit = 1;
  bool promised = true;
  bool closed = false;
  bool polyline = false;
  std::optional<double> period{};
  std::span<const double> parameters{};
  std::span<const double> tolerances{};
  std::span<const double> weights{};
  /// Where the rows are in the user's data. It must outlive the corridor.
  std::span<const std::size_t> rows{};
  unsigned threads = 1;
  /// Whether a sharp turn may be taken for a round end, other than at `corner_rows`.
  bool round_ends = false;
  std::span<const std::size_t> corner_rows{};
};

// Both take finite points. They throw InvalidInput if there is only one site or the tolerance is
// lost in rounding. Rows that share a parameter and are too far apart are a conflict.
Corridor curve_corridor(const Points& points, const CorridorPlan& plan);
Corridor function_corridor(const Points& rows, const CorridorPlan& plan);

}  // namespace batten
