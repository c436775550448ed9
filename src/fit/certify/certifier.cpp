#include "fit/certify/certifier.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "fit/certify/hull.hpp"
#include "solve/lanes.hpp"
#include "solve/sample_blocks.hpp"

namespace batten {
namespace {

/// Each halving brings the hull four times nearer to the curve. A piece that is still undecided
/// after this many is reported as a breach.
constexpr int max_halvings = 24;

struct Escape {
  double u;
  double ratio;
};

/// Where a span leaves a capsule between u = `from` and u = `to`, if it may.
template <class S>
std::optional<Escape> find_escape(const PowerForm& form, std::size_t span, const Spine<S>& spine,
                                  double radius, double from, double to, int halvings = 0) {
  const HullReach reach = hull_reach(form, span, from, to, spine);
  if (reach.squared_distance <= square(radius)) return {};
  const double ratio = std::sqrt(spine.squared_distance(point_on<S>(form, span, reach.u))) / radius;
  if (!(ratio <= 1) || halvings == max_halvings) return Escape{reach.u, std::max(1.0, ratio)};
  const double middle = (from + to) / 2;
  const auto early = find_escape(form, span, spine, radius, from, middle, halvings + 1);
  return early ? early : find_escape(form, span, spine, radius, middle, to, halvings + 1);
}

}  // namespace

/// The sites of a span cut it into parts. Each has the index of the site at its end, and keeps to
/// the gap before that. The last ends at the knot instead.
template <class S>
class Certifier::SpanCheck {
 public:
  SpanCheck(Certifier& certifier, const PowerForm& form, const Samples& sites, std::size_t span,
            Range range)
      : breaches_(certifier.breaches_),
        corridor_(certifier.corridor_),
        form_(form),
        span_(span),
        range_(range),
        first_site_(sites.first),
        parameters_(sites.parameters.data()),
        weights_(&corridor_.weights[sites.first]),
        distances_(certifier.distances_.data()) {}

  /// Returns whether a site is a breach.
  bool check_worst_site() {
    Lanes most = 0;
    for (std::size_t i = range_.first; i < range_.last; i += Lanes::width)
      most = larger(squared_errors(i) * Lanes::first(range_.last - i), most);
    const double worst = most.largest();
    if (worst <= 1) return false;
    std::size_t i = range_.first;
    while (squared_error(i) != worst) ++i;
    check_site(i);
    return true;
  }

  void check_all() {
    std::size_t i = range_.first;
    // No gap leads up to the first site of a corridor.
    if (first_site_ + i == 0) check_site(i++);
    const double sag_rate = range_.size() > Lanes::width ? sag_rate_in_t() : 0;
    for (; i <= range_.last; i += Lanes::width) {
      const bool inner = i > range_.first && i + Lanes::width <= range_.last;
      if (!inner || !plainly_inside(i, sag_rate)) check_hulls(i);
    }
  }

 private:
  [[nodiscard]] double squared_error(std::size_t i) const { return weights_[i] * distances_[i]; }
  [[nodiscard]] Lanes squared_errors(std::size_t i) const {
    return Lanes::load(weights_ + i) * Lanes::load(distances_ + i);
  }
  [[nodiscard]] bool misses(std::size_t i) const {
    return range_.contains(i) && !(squared_error(i) <= 1);
  }
  void check_site(std::size_t i) {
    if (misses(i))
      breaches_.push_back(
          {span_, first_site_ + i, false, parameters_[i], std::sqrt(squared_error(i))});
  }

  [[nodiscard]] double sag_rate_in_t() const {
    return sag_rate_of(SpanCurve<S>(form_, span_)) * square(form_.scale(span_));
  }

  /// For four parts between sites. The ends of a chord are no farther from the gap than they are
  /// from its sites.
  [[nodiscard]] bool plainly_inside(std::size_t i, double sag_rate) const {
    const Lanes step = Lanes::load(parameters_ + i) - Lanes::load(parameters_ + i - 1);
    const Lanes room =
        Lanes::load(&corridor_.gap_radii[first_site_ + i - 1]) - sag_rate * step * step;
    const Lanes farther = larger(Lanes::load(distances_ + i), Lanes::load(distances_ + i - 1));
    return all_below(larger(larger(farther - room * room, -room), squared_errors(i) - 1), 0);
  }

  /// For any four parts.
  void check_hulls(std::size_t i) {
    const std::size_t gap = first_site_ + i - 1;
    const Lanes at_sites = Lanes::first(range_.last - i);
    const Lanes ends =
        at_sites * Lanes::load(parameters_ + i) + (1 - at_sites) * form_.right(span_);
    const Lanes starts = ends.after(i > range_.first ? parameters_[i - 1] : form_.left(span_));
    const auto u_of = [&](const Lanes& t) {
      return (t - form_.centre(span_)) * form_.scale(span_);
    };
    const Columns& sites = corridor_.sites;
    const Spine<S, Lanes> spines(
        sites.columns(), [&](std::size_t a) { return Lanes::load(sites[a] + gap); },
        [&](std::size_t a) { return Lanes::load(sites[a] + gap + 1); });
    Lanes farthest = 0;
    for (const auto& point : bezier_points<S>(form_, span_, u_of(starts), u_of(ends)))
      farthest = larger(farthest, spines.squared_distance(point));
    const Lanes radii = Lanes::load(&corridor_.gap_radii[gap]);
    const Lanes beyond = (farthest - radii * radii) * Lanes::first(range_.last + 1 - i);
    if (all_below(larger((squared_errors(i) - 1) * at_sites, beyond),
                  std::numeric_limits<double>::min()))
      return;
    for (std::size_t k = 0; k < Lanes::width && i + k <= range_.last; ++k) {
      if (!(beyond[k] <= 0) && ends[k] > starts[k] && !misses(i + k - 1) && !misses(i + k))
        check_gap(gap + k, starts[k], ends[k]);
      check_site(i + k);
    }
  }

  // Few gaps get here, so it is not compiled again for each instruction set.
  [[gnu::noinline]] void check_gap(std::size_t gap, double from, double to) {
    const Columns& sites = corridor_.sites;
    const Spine<S> spine(
        sites.columns(), [&](std::size_t a) { return sites[a][gap]; },
        [&](std::size_t a) { return sites[a][gap + 1]; });
    if (const auto escape = find_escape(form_, span_, spine, corridor_.gap_radii[gap],
                                        form_.u_of(span_, from), form_.u_of(span_, to))) {
      const double t = std::clamp(form_.t_of(span_, escape->u), from, to);
      breaches_.push_back({span_, gap, true, t, escape->ratio});
    }
  }

  std::vector<Breach>& breaches_;
  const Corridor& corridor_;
  const PowerForm& form_;
  std::size_t span_;
  Range range_;
  std::size_t first_site_;
  const double* parameters_;
  const double* weights_;
  const double* distances_;
};

std::span<const Breach> Certifier::check(const PowerForm& form, const Samples& sites) {
  breaches_.clear();
  batten::squared_distances(form, sites, distances_);
  vectorised(form.instruction_set(), form.degree(), form.dimension(), [&]<class S>(S) {
    for_each_span(form.breaks(), sites.parameters, [&](std::size_t span, Range range) {
      SpanCheck<S> check(*this, form, sites, span, range);
      if (detail_ == Detail::every_breach || !check.check_worst_site()) check.check_all();
    });
  });
  return breaches_;
}

}  // namespace batten
