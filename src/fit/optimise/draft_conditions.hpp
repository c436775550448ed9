#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/conditioned_solve.hpp"

namespace batten {

/// Conditions that lack knots are met after a few halvings of their spans. Those that are still
/// broken after this many never will be.
inline constexpr int max_broken_rounds = 24;

/// Turns the constraints of a corridor into conditions on the control points of one stretch.
/// Control points that are monotone, convex or bounded make a spline that is so everywhere.
class DraftConditions {
 public:
  explicit DraftConditions(const Corridor& corridor) : corridor_(corridor) {}

  /// Notes the parameters at which `stretch` has pins and tangents. Those stay fixed.
  void open(const Stretch& stretch);

  /// The conditions for the knots that `draft` has now.
  std::span<const LinearCondition> for_knots_of(const Draft& draft);

  /// The spans in which `draft` breaks a condition.
  std::vector<std::size_t> broken_spans(const Draft& draft);

  /// Puts back the fixed parameters after the sites have slid, and keeps the others in order.
  void restore(Stretch& stretch) const;

 private:
  struct Anchor {
    /// The site, counted within the stretch.
    std::size_t index;
    double parameter;
    const Vec* point;
    const Vec* tangent;
    /// The gap beside the site, within the stretch.
    std::size_t gap;
    /// It holds for the span that ends at the parameter, if one does.
    bool arriving = false;
  };

  // The range of the first parameters over a gap, and the speed of the polyline in them.
  [[nodiscard]] double range_of(std::size_t gap) const;
  [[nodiscard]] double speed_of(std::size_t gap) const;

  void add_anchor_conditions(const Anchor& anchor, const Draft& draft);
  void add_shape_conditions(const Draft& draft);
  void add_cut_conditions(const Draft& draft);

  const Corridor& corridor_;
  std::vector<Anchor> anchors_;
  std::array<double, 2> end_slopes_{};
  std::vector<LinearCondition> conditions_;
};

}  // namespace batten
