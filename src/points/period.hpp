#pragma once

#include <optional>

namespace batten {

/// How the x of a periodic function are folded into one period.
class Period {
 public:
  /// For x from `low` to `high`. Unset `given`: `high` is `low` again.
  Period(double low, double high, std::optional<double> given);

  /// The range of the stored spline, whose ends are all that it knows of its period. It starts at
  /// the least x, unless that is so large that rounding the end would shift later periods. Then it
  /// starts at 0.
  [[nodiscard]] double start() const { return start_; }
  [[nodiscard]] double length() const { return length_; }

  /// Where the least x falls in that range.
  [[nodiscard]] double first() const { return first_; }

  /// `x` moved by whole periods to lie from `first()` on, as evaluation will move it.
  [[nodiscard]] double fold(double x) const;

  /// Two x that were meant to be whole periods apart fold to within this of each other.
  [[nodiscard]] double blur() const { return blur_; }

 private:
  double start_;
  double length_;
  double first_;
  double blur_;
};

}  // namespace batten
