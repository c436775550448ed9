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
  /// A search that only splits the spans that fail needs no more than the worst site of each,
  /// and the gaps of those whose sites all pass.
  enum class Detail { every_breach, worst_site_of_span };

  explicit Certifier(const Corridor& corridor, Detail detail = Detail::every_breach)
      : corridor_(corridor), detail_(detail) {}

  /// Checks `sites`, whose targets are the corridor's, and the curve between them. Any of it that
  /// comes before the first site or after the last must keep to the gap on that side.
  /// Returns the breaches in order. A gap is passed over if a site at its end is a breach already.
  std::span<const Breach> check(const PowerForm& form, const Samples& sites);

  /// Of the sites in the last check.
  [[nodiscard]] const Padded& squared_distances() const { return distances_; }

 private:
  template <class S>
  class SpanCheck;

  const Corridor& corridor_;
  Detail detail_;
  Padded distances_;
  std::vector<Breach> breaches_;
};

}  // namespace batten
