#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "points/corridor.hpp"
#include "solve/power_form.hpp"
#include "solve/samples.hpp"

namespace batten {

/// A place where a spline leaves its corridor, or cannot be proved to stay inside.
struct Breach {
  std::size_t span;
  /// The site, or the site before the gap.
  std::size_t site;
  bool in_gap;
  double parameter;
  /// The distance over the radius that is allowed.
  double ratio;
};

/// Proves that a spline keeps the promise, or finds where it does not.
///
/// Sites are measured. In a gap, the curve lies in the convex hull of its Bézier points, and the
/// capsule is convex, so the curve is inside if they are; if they are not, it is halved and tried
/// again. Most short gaps are settled before that by a bound on the second derivative.
class Certifier {
 public:
  /// `slack` is added to every radius.
  explicit Certifier(const Corridor& corridor, double slack = 0)
      : corridor_(corridor), slack_(slack) {}

  /// Checks `sites`, whose targets are the corridor's, and the curve from `from` to `to`. Any of it
  /// that comes before the first site or after the last must keep to the gap on that side.
  /// Returns the breaches in order. A gap is passed over if a site at its end is a breach already.
  std::span<const Breach> check(const PowerForm& form, const Samples& sites, double from,
                                double to);

  std::span<const Breach> check(const PowerForm& form, const Samples& sites) {
    return check(form, sites, form.left(0), form.right(form.spans() - 1));
  }

  /// Of the sites in the last check.
  [[nodiscard]] const Padded& squared_distances() const { return distances_; }

 private:
  [[nodiscard]] bool misses(std::size_t site, double squared_distance) const;
  /// The cheap tests of `check_span`, on four sites and the gaps before them at once.
  [[nodiscard]] bool plainly_inside(const Samples& sites, std::size_t first, double sag_rate) const;
  void check_span(const PowerForm& form, const Samples& sites, std::size_t span, Range range,
                  double from, double to);
  void check_gap(const PowerForm& form, std::size_t span, std::size_t gap, double from, double to);

  const Corridor& corridor_;
  double slack_;
  Padded distances_;
  std::vector<Breach> breaches_;
};

}  // namespace batten
