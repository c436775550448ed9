#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"
#include "solve/objective.hpp"

namespace batten {

enum class Purpose {
  seed,           ///< Guards draw the curve to the polyline, which is always inside the corridor.
  prune,          ///< Guards leave it all the room that the corridor has.
  least_squares,  ///< Every site counts, and guards are only strong enough to stop excursions.
};

/// The room that a gap of a least-squares corridor has beyond its unit.
inline double bulge_of(const Corridor& corridor, std::size_t gap) {
  return std::max(corridor.gap_radii[gap] - 1 + corridor.margin, 0.0);
}

/// The few samples for each span that stand for the corridor while a stretch is optimised. Where
/// sites are dense it takes the worst of them; where they are sparse it adds guards, which are
/// points on the gaps. What the certifier then finds missing is added.
///
/// The samples are always in the order of the corridor, and their parameters never decrease.
class WorkingSet {
 public:
  WorkingSet(const Corridor& corridor, Purpose purpose) : corridor_(corridor), purpose_(purpose) {}

  /// Chooses samples for the spans of `stretch`. `guide` is a curve over the same range whose
  /// nearest points on the gaps become the guards. For least squares, `typical_error` sets their
  /// strength.
  void choose(const Stretch& stretch, const PowerForm& guide, double typical_error = 1);

  /// Adds the worst of the breaches of `form`, which were found at the parameters of `stretch`.
  void add(std::span<const Breach> breaches, const Stretch& stretch, const PowerForm& form);

  /// For least squares: makes the guards in the gaps of `breaches` stiffer in every later choice.
  void stiffen(std::span<const Breach> breaches);

  /// The largest error of a sample in each span.
  std::vector<double> worst_by_span(const PowerForm& form);

  /// Moves the parameters towards the feet of their targets, as far as their order allows.
  void slide(const PowerForm& form);

  /// Gives the sites of `stretch` their parameters on `form`, those left out of the set included.
  void hand_back(const PowerForm& form, Stretch& stretch);

  [[nodiscard]] bool has_guards() const { return !guards_.empty(); }
  [[nodiscard]] bool can_slide() const { return can_slide_; }
  [[nodiscard]] Samples samples() const { return {parameters, targets_}; }
  [[nodiscard]] const Padded& weights() const { return weights_; }
  [[nodiscard]] const Padded& slides() const { return slides_; }

  Padded parameters;

 private:
  static constexpr double unaimed = -1;

  /// A sample on a gap.
  struct Guard {
    /// Its place among the samples.
    std::size_t sample;
    double parameter;
    /// How far along the gap the target is.
    double share = unaimed;
  };

  void choose_worst_sites(const Stretch& stretch);
  void choose_all_sites(const Stretch& stretch);
  /// Aims new guards at the points of their gaps that are nearest to `guide`.
  void aim_guards(const PowerForm& guide);

  [[nodiscard]] double stiffness_of(std::size_t gap) const {
    return stiffness_.empty() ? 0 : stiffness_[gap % corridor_.lap];
  }
  [[nodiscard]] double guard_weight(std::size_t gap) const;

  /// Fills the columns that the vector loops read.
  void pack(const Stretch& stretch);
  void limit_slides(const Stretch& stretch);
  /// Keeps the site of each corner near its knots. Otherwise the corner could drift along
  /// an edge, and leave a hook or a loop in its place.
  void tether_to_corners(const Stretch& stretch);
  void tether(const Draft& draft, std::size_t corner, std::size_t sample);
  /// The sample that stands for a site of the corridor, if there is one.
  [[nodiscard]] std::optional<std::size_t> sample_of(std::size_t site) const;
  void spread_between_samples(Stretch& stretch) const;

  const Corridor& corridor_;
  Purpose purpose_;
  double typical_error_ = 1;
  /// For each gap of a lap, or 0 if no curve has strayed there. Empty until one has.
  std::vector<double> stiffness_;
  /// For each sample its site in the corridor, or for a guard the site before its gap.
  std::vector<std::size_t> sites_;
  std::vector<Guard> guards_;
  bool can_slide_ = false;

  // For each sample.
  Columns targets_;
  Padded weights_;
  // The same, but filled only if any can slide. The last two bound its parameter.
  Padded slides_;
  Padded earliest_;
  Padded latest_;

  Padded moved_;
};

}  // namespace batten
