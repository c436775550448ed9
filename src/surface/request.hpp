#pragma once

#include <cstddef>
#include <vector>

#include <batten/surface.hpp>

#include "surface/field.hpp"
#include "surface/net.hpp"

namespace batten {

/// Checked points and options for a surface, with the rows that count.
struct SurfaceRequest {
  /// Throws InvalidInput, naming the row or the option. Rows of weight 0 are left out.
  SurfaceRequest(const Points& all_points, const SurfaceOptions& all_options);

  [[nodiscard]] bool has_tolerance() const {
    return options.tolerance || !options.tolerances.empty();
  }
  [[nodiscard]] std::size_t degree() const { return static_cast<std::size_t>(options.degree); }

  /// The range of the heights, or 1 if they are all the same.
  [[nodiscard]] double size() const;

  /// For least squares, in units of `size`.
  [[nodiscard]] Field squares_field() const;
  /// In units of the tolerance. Throws Infeasible if points at one place disagree too much.
  [[nodiscard]] Field promised_field(std::optional<double> tolerance) const;

  /// The user's surface once it has passed the gate. `chosen` is the tolerance, if it is not the
  /// user's.
  [[nodiscard]] SurfaceResult result(const Field& field, const Net& net,
                                     std::optional<double> chosen = {}) const;

  const Points& points;
  const SurfaceOptions& options;
  std::vector<std::size_t> rows;
  std::vector<std::size_t> outliers;
};

}  // namespace batten
