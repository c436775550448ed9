#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <batten/fit.hpp>

#include "points/corridor.hpp"

namespace batten {

/// Checked points and options, once the rows that are left out have gone.
struct Request {
  const Points& points;
  const FitOptions& options;
  /// The row of the user's that each point was, for messages. Empty if none was left out.
  std::span<const std::size_t> rows{};

  [[nodiscard]] bool has_tolerance() const {
    return options.tolerance || !options.tolerances.empty();
  }
};

/// Whether the request is for a loop or a periodic function.
bool is_closed(const Request& request);

/// The region that the tolerances of the request allow, less its reserve.
/// Throws Infeasible if it is plain that no spline fits in it.
Corridor promised_corridor(const Request& request);

/// If rows at one parameter, or the constraints on the shape, allow no spline within the tolerance:
/// the least that they do allow.
std::optional<double> needed_tolerance(const Request& request);

/// The least tolerance that leaves each row, whatever its weight, well clear of the rounding.
double finest_tolerance(const Request& request);

/// The sites for a least-squares fit. Corners and jitter are judged at `scale`, or where that is
/// unset at a thousandth of the size of the data.
Corridor squares_corridor(const Request& request, std::optional<double> scale = {});

/// The sites of one lap at which the request has corners, found or named, in order. The ends of an
/// open corridor are not among them. `noise` is in the frame of the corridor.
std::vector<std::size_t> corners_of(const Corridor& corridor, const FitOptions& options,
                                    std::optional<double> noise = {});

/// Only those that the request names.
std::vector<std::size_t> named_corners(const Corridor& corridor, const FitOptions& options);

/// The extent of what is fitted: of the points of a curve, or of the y of a function.
double size_of(const Request& request);

/// Such as "monotone up and the pins", for messages.
std::string names_of(const Constraints& constraints);

}  // namespace batten
