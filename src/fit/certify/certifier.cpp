#include "fit/certify/certifier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "solve/lanes.hpp"

namespace batten {
namespace {

/// Each halving brings the hull four times nearer to the curve. A piece that is still undecided
/// after this many is reported as a breach.
constexpr int max_halvings = 24;

/// The capsule around one gap.
template <class S>
class Capsule {
 public:
  using Point = std::array<double, S::capacity>;

  Capsule(const Corridor& corridor, std::size_t gap, double slack)
      : dimension_(corridor.dimension()), radius_(corridor.gap_radii[gap] + slack) {
    double squared_length = 0;
    for (std::size_t a = 0; a < dimension(); ++a) {
      start_[a] = corridor.sites[a][gap];
      chord_[a] = corridor.sites[a][gap + 1] - start_[a];
      squared_length += square(chord_[a]);
    }
    reciprocal_ = squared_length > 0 ? 1 / squared_length : 0;
  }

  [[nodiscard]] std::size_t dimension() const { return S::dimension(dimension_); }
  [[nodiscard]] double radius() const { return radius_; }

  [[nodiscard]] double squared_distance(const Point& point) const {
    double along = 0;
    for (std::size_t a = 0; a < dimension(); ++a) along += (point[a] - start_[a]) * chord_[a];
    const double share = std::clamp(along * reciprocal_, 0.0, 1.0);
    double sum = 0;
    for (std::size_t a = 0; a < dimension(); ++a)
      sum += square(point[a] - start_[a] - share * chord_[a]);
    return sum;
  }

 private:
  std::size_t dimension_;
  double radius_;
  double reciprocal_;
  Point start_;
  Point chord_;
};

struct Escape {
  double u;
  double ratio;
};

/// Checks parts of one span against one capsule.
template <class S>
class HullTest {
 public:
  HullTest(const PowerForm& form, std::size_t span, const Capsule<S>& capsule)
      : form_(form), span_(span), capsule_(capsule) {}

  /// Where the curve leaves the capsule between u = `from` and u = `to`, if it may.
  [[nodiscard]] std::optional<Escape> find_escape(double from, double to, int halvings = 0) const {
    const std::array<Point, S::order> hull = bezier_points(from, to);
    std::size_t farthest = 0;
    double largest = 0;
    for (std::size_t k = 0; k < S::order; ++k) {
      if (const double away = capsule_.squared_distance(hull[k]); !(away <= largest)) {
        largest = away;
        farthest = k;
      }
    }
    if (largest <= square(capsule_.radius())) return {};

    // A Bézier point pulls hardest on the curve at its own share of the range.
    const double u = from + (to - from) * static_cast<double>(farthest) / S::degree;
    const double ratio = std::sqrt(capsule_.squared_distance(point_at(u))) / capsule_.radius();
    if (!(ratio <= 1) || halvings == max_halvings) return Escape{u, std::max(1.0, ratio)};
    const double middle = (from + to) / 2;
    const std::optional<Escape> early = find_escape(from, middle, halvings + 1);
    return early ? early : find_escape(middle, to, halvings + 1);
  }

 private:
  using Point = std::array<double, S::capacity>;

  [[nodiscard]] Point point_at(double u) const {
    Point point;
    for (std::size_t a = 0; a < capsule_.dimension(); ++a) {
      point[a] = 0;
      for (std::size_t m = S::order; m-- > 0;)
        point[a] = point[a] * u + form_.coefficient(span_, a, m);
    }
    return point;
  }

  /// Horner's rule on Bézier points: multiplying by u, which is linear from `from` to `to`, raises
  /// the degree by one and mixes neighbouring points.
  [[nodiscard]] std::array<Point, S::order> bezier_points(double from, double to) const {
    std::array<Point, S::order> points;
    for (std::size_t a = 0; a < capsule_.dimension(); ++a) {
      std::array<double, S::order> values{form_.coefficient(span_, a, S::degree)};
#pragma GCC unroll 6
      for (std::size_t level = 1; level <= S::degree; ++level) {
        const double constant = form_.coefficient(span_, a, S::degree - level);
#pragma GCC unroll 6
        for (std::size_t k = level; k > 0; --k) {
          const double share = static_cast<double>(k) / static_cast<double>(level);
          values[k] = constant + share * to * values[k - 1] + (1 - share) * from * values[k];
        }
        values[0] = constant + from * values[0];
      }
      for (std::size_t k = 0; k < S::order; ++k) points[k][a] = values[k];
    }
    return points;
  }

  const PowerForm& form_;
  std::size_t span_;
  const Capsule<S>& capsule_;
};

/// A bound on the length of the second derivative with respect to u, over a whole span.
double acceleration_bound(const PowerForm& form, std::size_t span) {
  double bound = 0;
  for (std::size_t m = 2; m <= form.degree(); ++m) {
    bound += static_cast<double>(m * (m - 1)) * norm(form.coefficient(span, m));
  }
  return bound;
}

}  // namespace

std::span<const Breach> Certifier::check(const PowerForm& form, const Samples& sites, double from,
                                         double to) {
  breaches_.clear();
  batten::squared_distances(form, sites, distances_);
  vectorised(form.instruction_set(), [&] {
    Range range;
    for (std::size_t span = 0; span < form.spans(); ++span) {
      range = form.within(span, sites.parameters, range.last);
      if (form.empty(span)) continue;
      check_span(form, sites, span, range, std::max(from, form.left(span)),
                 std::min(to, form.right(span)));
    }
  });
  return breaches_;
}

inline bool Certifier::misses(std::size_t site, double squared_distance) const {
  const double weight = corridor_.weights[site];
  if (weight * squared_distance <= 1) return false;
  return !(slack_ > 0 && std::sqrt(squared_distance) <= 1 / std::sqrt(weight) + slack_);
}

inline bool Certifier::plainly_inside(const Samples& sites, std::size_t first,
                                      double sag_rate) const {
  const std::size_t site = sites.first + first;
  const Lanes step =
      Lanes::load(&sites.parameters[first]) - Lanes::load(&sites.parameters[first - 1]);
  const Lanes room =
      clamp(Lanes::load(&corridor_.gap_radii[site - 1]) - sag_rate * step * step, 0, HUGE_VAL);
  const Lanes here = Lanes::load(&distances_[first]);
  return all_below(Lanes::load(&corridor_.weights[site]) * here, 1) &&
         all_below(clamp(here, Lanes::load(&distances_[first - 1]), HUGE_VAL), room * room);
}

void Certifier::check_span(const PowerForm& form, const Samples& sites, std::size_t span,
                           Range range, double from, double to) {
  // Over a range h of u, a curve strays from its chord by at most h^2 |C''| / 8.
  const double sag_rate = range.size() > 1 ? acceleration_bound(form, span) / 8 : 0;
  const double scale = form.scale(span);
  bool missed_before = false;
  for (std::size_t i = range.first; i < range.last; ++i) {
    const std::size_t site = sites.first + i;
    if (i > range.first && i + Lanes::width <= range.last && !missed_before &&
        plainly_inside(sites, i, sag_rate * square(scale))) {
      i += Lanes::width - 1;
      from = sites.parameters[i];
      continue;
    }
    const double t = sites.parameters[i];
    const bool missed = misses(site, distances_[i]);
    if (missed) {
      const double ratio = std::sqrt(corridor_.weights[site] * distances_[i]);
      breaches_.push_back({span, site, false, t, ratio});
    } else if (!missed_before && t > from) {
      // The ends of the chord are no farther from the gap than they are from its sites.
      const double room = corridor_.gap_radii[site - 1] - sag_rate * square((t - from) * scale);
      const bool settled =
          i > range.first && room > 0 && std::max(distances_[i - 1], distances_[i]) <= square(room);
      if (!settled) check_gap(form, span, site - 1, from, t);
    }
    missed_before = missed;
    from = t;
  }
  if (!missed_before && to > from) check_gap(form, span, sites.first + range.last - 1, from, to);
}

// Few gaps get here, so it is not compiled again for each instruction set.
[[gnu::noinline]] void Certifier::check_gap(const PowerForm& form, std::size_t span,
                                            std::size_t gap, double from, double to) {
  with_shape(form.degree(), form.dimension(), [&]<class S>(S) {
    const Capsule<S> capsule(corridor_, gap, slack_);
    const HullTest<S> test(form, span, capsule);
    if (const auto escape = test.find_escape(form.u_of(span, from), form.u_of(span, to))) {
      const double t = std::clamp(form.t_of(span, escape->u), from, to);
      breaches_.push_back({span, gap, true, t, escape->ratio});
    }
  });
}

}  // namespace batten
