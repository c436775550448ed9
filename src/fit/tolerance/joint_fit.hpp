#pragma once

#include <cstddef>
#include <vector>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/descent.hpp"
#include "fit/optimise/stretch.hpp"

namespace batten {

/// Brings a curve that has too few knots into the corridor, by optimising all of them together and
/// adding more. That is quicker than to seed it and prune it window by window, and lets the
/// parameters slide farther. But it may end with flaws, so it works on a copy.
class JointFit {
 public:
  JointFit(const Corridor& corridor, Stretch start);

  /// Whether sliding can gain anything, and is free to.
  static bool suits(const Corridor& corridor, const Draft& draft);

  /// Fits the knots that `trial` has now, with up to so many steps. Returns false if the equations
  /// fail.
  [[nodiscard]] bool refit(int steps);

  /// Splits failing spans and optimises, round after round. Returns whether it ends certified, with
  /// no more than `most_spans`.
  [[nodiscard]] bool mend(std::size_t most_spans);

  /// The largest error of a sample in each span.
  std::vector<double> errors() { return descent_.set.worst_by_span(curve_); }
  [[nodiscard]] std::size_t flaws() const;

  Stretch trial;

 private:
  void optimise(Loss loss, int steps);
  void split_worst_spans(const std::vector<double>& errors, double least);

  const Corridor& corridor_;
  Descent descent_;
  Certifier certifier_;
  /// As the last optimisation left it.
  PowerForm curve_;
};

}  // namespace batten
