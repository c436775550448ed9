#pragma once

#include <algorithm>
#include <cstddef>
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

  [[nodiscard]] bool has_guards() const { return site_count_ < parameters.size(); }
  [[nodiscard]] bool can_slide() const { return can_slide_; }
  [[nodiscard]] Samples samples() const { return {parameters, targets_}; }
  [[nodiscard]] const Padded& weights() const { return weights_; }
  [[nodiscard]] const Padded& slides() const { return slides_; }

  Padded parameters;

 private:
  struct Probe {
    /// The site, or for a guard the site before its gap.
    std::size_t site;
    bool guard;
    /// How far along the gap the target is.
    double share;
    double weight;
    double parameter;
    /// The range within which the parameter may slide.
    double earliest;
    double latest;
    /// In least squares on a function nothing slides, and it stands for so many sites in a row.
    std::size_t run = 1;
  };

  [[nodiscard]] Probe site_probe(const Stretch& stretch, std::size_t index) const;
  [[nodiscard]] Probe guard_probe(const Stretch& stretch, std::size_t gap, const PowerForm& guide,
                                  std::size_t span, double t) const;
  [[nodiscard]] double stiffness_of(std::size_t gap) const {
    return stiffness_.empty() ? 0 : stiffness_[gap % corridor_.lap];
  }
  [[nodiscard]] double squares_guard_weight(std::size_t gap) const;
  /// Keeps the site of each corner near its knots. Otherwise the corner could drift along
  /// an edge, and leave a hook or a loop in its place.
  void tether_to_corners(const Stretch& stretch);
  void tether(const Draft& draft, std::size_t corner, Probe& probe) const;
  void pack();
  void pack_runs(const Stretch& stretch);
  void spread_between_probes(Stretch& stretch) const;

  const Corridor& corridor_;
  Purpose purpose_;
  double typical_error_ = 1;
  /// For each gap of a lap, or 0 if no curve has strayed there. Empty until one has.
  std::vector<double> stiffness_;
  std::vector<Probe> probes_;
  bool can_slide_ = false;
  std::size_t site_count_ = 0;

  // The probes again, as the vector loops read them.
  Columns targets_;
  Padded weights_;
  Padded slides_;
  Padded earliest_;
  Padded latest_;
  Padded moved_;
};

}  // namespace batten
