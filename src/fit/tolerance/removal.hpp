#pragma once

#include <cmath>
#include <cstddef>

#include <batten/fit.hpp>

#include "fit/certify/certifier.hpp"
#include "fit/optimise/descent.hpp"
#include "fit/optimise/stretch.hpp"

namespace batten {

/// What is spent on the attempt to remove a knot.
struct Budget {
  /// The spans on each side of the knot that are refitted, beyond `degree`.
  std::size_t reach;
  /// The Gauss-Newton steps for one attempt.
  int steps;
  /// An attempt ends when its error would stay above 1 after this many steps like the last.
  int patience;
  /// After a removal, the knots this near on each side get another attempt.
  std::size_t revisit;
  /// A knot whose `kink_size` is above this is not tried.
  double hopeless = HUGE_VAL;
  /// Whether cheaper means go first: `thin`, or else a sweep for the knots that go easily.
  bool thins = false;
  /// Whether the reach is one less where more gains little: on a function, and where sites that
  /// slide cannot go far.
  bool narrows = false;
  /// See `Descent::corrects`.
  bool corrects = true;

  static Budget of(Effort effort);
};

/// Removes single knots from a stretch, where the promise survives it.
class Remover {
 public:
  Remover(const Corridor& corridor, const Budget& budget)
      : corridor_(corridor),
        budget_(budget),
        descent_(corridor, Purpose::prune),
        certifier_(corridor) {
    descent_.corrects = budget.corrects;
  }

  /// Drops a free knot and refits the window around it. Keeps the result only if it is certified
  /// and no less fair. Either way it notes in the stretch which knots have been tried.
  bool try_remove(Stretch& stretch, std::size_t knot);

 private:
  [[nodiscard]] Range window_around(const Draft& draft, std::size_t knot) const;
  /// Optimises the window until the certifier accepts it, or the budget or the hope runs out.
  bool refit();
  /// The same on the working set alone.
  bool descend(int& steps_left);
  [[nodiscard]] bool is_fair() const;

  const Corridor& corridor_;
  Budget budget_;
  Descent descent_;
  Certifier certifier_;
  Stretch window_;
  Stretch before_;
  PowerForm form_before_;
  Loss loss_;
};

}  // namespace batten
