#pragma once

#include <vector>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Finds where a least-squares curve leaves the corridor of twice its own largest error.
class StrayFinder {
 public:
  explicit StrayFinder(const Corridor& corridor);

  /// The breaches of `stretch`, which may be a window of a curve whose largest error is `worst`.
  std::vector<Breach> find(const Stretch& stretch, double worst);

 private:
  const Corridor& corridor_;
  /// The same gaps, with the radii of the last search. Its sites weigh nothing, so none is missed.
  Corridor bound_;
  PowerForm form_;
};

}  // namespace batten
