#pragma once

#include <cstddef>

#include "points/corridor.hpp"
#include "solve/power_form.hpp"
#include "solve/step.hpp"

namespace batten {

/// Least squares on a run of sites at their first parameters, with one polynomial or with two that
/// meet at a knot. Errors are in tolerances. An object keeps its memory from one fit to the next.
class PieceFitter {
 public:
  PieceFitter(const Corridor& corridor, std::size_t degree)
      : corridor_(corridor), draft_{degree, corridor.dimension(), {}, {}} {}

  /// Whether one polynomial is within the tolerance of the sites.
  bool passes(Range sites) { return sites.size() <= draft_.degree + 1 || fit(sites, 0, 0) <= 1; }

  /// Returns the largest error, with a knot that repeats `times`.
  double fit(Range sites, double knot, std::size_t times);

  /// Of the last fit.
  [[nodiscard]] const Padded& errors() const { return errors_; }
  [[nodiscard]] const PowerForm& form() const { return form_; }

 private:
  const Corridor& corridor_;
  Draft draft_;
  PowerForm form_;
  Step step_;
  Padded parameters_;
  Padded errors_;
};

}  // namespace batten
