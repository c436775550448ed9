#pragma once

#include "fit/certify/certifier.hpp"
#include "fit/optimise/descent.hpp"
#include "fit/optimise/stretch.hpp"
#include "fit/tolerance/unfairness.hpp"

namespace batten {

/// Moves the control points and knots of a window to a fair place within the corridor.
class Fairer {
 public:
  explicit Fairer(const Corridor& corridor)
      : corridor_(corridor),
        descent_(corridor, Purpose::prune),
        certifier_(corridor),
        unfairness_(corridor.sliding()) {}

  /// `window` need not be inside the corridor at first. Returns false, and leaves it as it was, if
  /// no curve was found that is certified, meets the constraints and has no more flaws. `urgency`
  /// multiplies the weight of fairness against that of the errors.
  bool refit(Stretch& window, double urgency = 1);

 private:
  /// Descends on the working set. Returns whether it ends within the corridor there.
  bool descend(int& steps_left);

  void approach(int& steps_left);
  std::span<const Breach> certify();

  const Corridor& corridor_;
  Descent descent_;
  Certifier certifier_;
  Unfairness unfairness_;
  Stretch trial_;
  Loss loss_;
  double worth_ = 0;
};

}  // namespace batten
