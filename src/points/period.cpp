#include "points/period.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batten {
namespace {

/// As shares of the period: the blur of x that were printed to a dozen digits, and the most that
/// counts as rounding. Beyond that, rows keep the places that they have.
constexpr double least_blur = 1e-12;
constexpr double most_blur = 1e-9;

}  // namespace

Period::Period(double low, double high, std::optional<double> given)
    : start_(low), length_(high - low), first_(low) {
  double drift = 0;
  if (given) {
    length_ = (low + *given) - low;
    drift = std::abs(length_ - *given) * (1 + (high - low) / *given);
    if (drift > most_blur * *given) {
      const double phase = std::fmod(low, *given);
      start_ = drift = 0;
      length_ = *given;
      first_ = phase < 0 ? phase + length_ : phase;
    }
  }
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * std::max(-low, high);
  blur_ = std::min(least_blur * length_ + rounding, most_blur * length_) + drift;
}

double Period::fold(double x) const {
  double folded = x;
  if (x < start_ || x >= start_ + length_) {
    const double offset = std::fmod(x - start_, length_);
    folded = start_ + (offset < 0 ? offset + length_ : offset);
  }
  if (folded < first_ - blur_) folded += length_;
  return folded >= first_ + length_ - blur_ ? first_ : std::max(folded, first_);
}

}  // namespace batten
