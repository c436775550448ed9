#include "papers/bisection/bisection.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "papers/bisection/piece_fitter.hpp"
#include "papers/bisection/splitting.hpp"
#include "points/corners.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// The paper's settings: the places in a scan, and the Gauss-Newton steps after it.
constexpr std::size_t scan_places = 11;
constexpr int newton_steps = 10;
/// The step of the difference quotient, as a share of the two pieces.
constexpr double nudge = 1e-8;
constexpr double least_nudge = 1e-13;
/// An error this far within the tolerance needs no further step.
constexpr double exact_error = 1e-3;
/// The descent ends when a step promises less than this share of the squared error.
constexpr double least_descent = 1e-3;

/// More repeats always lower the error somewhat. On smooth data they gain less than this factor, so
/// a kink must gain more to be believed.
constexpr double least_gain = 5;
/// On a curve a turn above this, in radians, is a corner if it lowers the error at all.
constexpr double plain_corner = 0.5;

/// As a share of the gap between the sites there.
constexpr double same_place = 1e-3;

constexpr std::size_t knots_per_task = 16;

struct Knot {
  double parameter = 0;
  std::size_t times = 0;
  double error = HUGE_VAL;
  /// One polynomial passes from the knot before to the knot after. A piece that ran on past a true
  /// knot can leave such a one behind.
  bool is_needless = false;
};

/// Places the knot between two pieces.
class KnotSolver {
 public:
  KnotSolver(const Corridor& corridor, std::size_t degree, const BisectOptions& options)
      : corridor_(corridor),
        t_(corridor.first_parameters()),
        degree_(degree),
        least_kink_(options.kink_angle * std::numbers::pi / 180),
        fitter_(corridor, degree) {}

  Knot solve(Range left, Range right) {
    sites_ = {left.first, right.last};
    // A piece may run on past the true knot, or stop short of it.
    low_ = t_[left.last - 1 - (left.size() - 1) / 2];
    high_ = t_[right.first + (right.size() - 1) / 2];
    const Knot between{std::midpoint(t_[left.last - 1], t_[right.first]), 1};
    if (std::min(left.size(), right.size()) < 2) return between;
    const std::size_t window = degree_ + 2;
    const double from = std::max(low_, t_[left.last - std::min(window, left.size())]);
    const double to = std::min(high_, t_[right.first + std::min(window, right.size()) - 1]);

    Knot chosen = descend(scan(from, to, 1));
    for (std::size_t times = 2; times <= most_repeats() && chosen.error > 1; ++times) {
      const Knot rival = times > degree_ ? Knot{between.parameter, times,
                                                fitter_.fit(sites_, between.parameter, times)}
                                         : descend(scan(from, to, times));
      const double kink = kink_of(rival);
      const bool frees_tangent = corridor_.sliding() && times == degree_;
      if (frees_tangent && kink < least_automatic_turn) continue;
      const bool corner = frees_tangent && kink > plain_corner;
      if (kink > least_kink_ && (corner ? 1 : least_gain) * rival.error < chosen.error)
        chosen = rival;
    }
    return chosen.times > 0 ? chosen : between;
  }

  /// Solves again on just the sites between the knots on either side, once those are known.
  Knot refine(Knot knot, double before, double after) {
    sites_ = {count_up_to(t_, before, count_below(t_, before)), count_below(t_, after)};
    knot.is_needless = knot.error <= 1 && sites_.size() > 2 * degree_ && fitter_.passes(sites_);
    if (knot.is_needless || knot.times > degree_ || knot.error > 1 || sites_.size() < 4 * degree_)
      return knot;
    low_ = std::max(t_[sites_.first], knot.parameter - (knot.parameter - before) / 4);
    high_ = std::min(t_[sites_.last - 1], knot.parameter + (after - knot.parameter) / 4);
    if (!(low_ < knot.parameter && knot.parameter < high_)) return knot;
    knot.error = fitter_.fit(sites_, knot.parameter, knot.times);
    return descend(knot);
  }

 private:
  /// A curve has no jumps, since its gaps are edges, and a loop or a convex function can have none.
  [[nodiscard]] std::size_t most_repeats() const {
    return corridor_.sliding() || corridor_.closed || corridor_.constraints.bend != 0 ? degree_
                                                                                      : degree_ + 1;
  }

  [[nodiscard]] bool inside(double t) const {
    return t > t_[sites_.first] && t < t_[sites_.last - 1];
  }

  Knot scan(double from, double to, std::size_t times) {
    Knot best;
    for (std::size_t k = 0; k < scan_places; ++k) {
      const double t = std::lerp(from, to, (static_cast<double>(k) + 0.5) / scan_places);
      if (const double error = inside(t) ? fitter_.fit(sites_, t, times) : HUGE_VAL;
          error < best.error)
        best = {t, times, error};
    }
    return best;
  }

  /// Gauss-Newton on the lengths of the residuals. It keeps the least largest error that it meets.
  Knot descend(Knot best) {
    const double width = t_[sites_.last - 1] - t_[sites_.first];
    double h = nudge * width;
    double t = best.parameter;
    double last_step = 0;
    for (int k = 0; k < newton_steps && best.times > 0 && inside(t) && inside(t + h); ++k) {
      if (const double error = fitter_.fit(sites_, t, best.times); error < best.error)
        best = {t, best.times, error};
      errors_ = fitter_.errors();
      fitter_.fit(sites_, t + h, best.times);
      double pull = 0;
      double stiffness = 0;
      double total = 0;
      for (std::size_t i = 0; i < errors_.size(); ++i) {
        const double slope = (fitter_.errors()[i] - errors_[i]) / h;
        pull -= slope * errors_[i];
        stiffness += square(slope);
        total += square(errors_[i]);
      }
      double step = pull / stiffness;
      if (step * last_step < 0 && 2 * std::abs(step) > std::abs(last_step)) step /= 2;
      if (!(best.error > exact_error) || !std::isfinite(step) ||
          pull * step < least_descent * total)
        break;
      last_step = step;
      // The lengths have a kink at the true knot, which the quotient must not reach across.
      h = std::clamp(std::abs(step) / 100, least_nudge * width, h);
      t = std::clamp(t + step, low_, high_);
    }
    return best;
  }

  /// The angle between the two sides, in the lowest derivative that the knot sets free. Other than
  /// for the tangent of a curve it is that between graphs, scaled so that units do not matter.
  double kink_of(const Knot& knot) {
    if (knot.times == 0) return 0;
    fitter_.fit(sites_, knot.parameter, knot.times);
    const PowerForm& form = fitter_.form();
    const std::size_t order = degree_ + 1 - knot.times;
    const double width = form.right(knot.times) - form.left(0);
    const Vec left = std::pow(width * form.scale(0), order) * form.at(0, 1, order);
    const Vec right =
        std::pow(width * form.scale(knot.times), order) * form.at(knot.times, -1, order);
    if (order == 1 && !corridor_.is_function()) return angle(left, right);
    const double size =
        distance(form.at(0, -1), form.at(0, 1)) + distance(form.at(0, 1), form.at(knot.times, 1));
    return std::atan2(distance(left, right),
                      order == 0 ? size : size + std::min(norm(left), norm(right)));
  }

  const Corridor& corridor_;
  const std::vector<double>& t_;
  std::size_t degree_;
  double least_kink_;
  PieceFitter fitter_;
  Range sites_;
  double low_ = 0;
  double high_ = 0;
  Padded errors_;
};

/// The knots in order, each with its repeats. Two that have settled on one place are one.
std::vector<double> spread_out(std::vector<Knot> found, std::span<const double> t, double period) {
  std::erase_if(found, [](const Knot& knot) { return knot.times == 0; });
  std::ranges::sort(found, {}, &Knot::parameter);
  std::vector<double> knots;
  for (std::size_t k = 0; k < found.size(); ++k) {
    const bool is_last = k + 1 == found.size();
    const double gap =
        (is_last ? found[0].parameter + period : found[k + 1].parameter) - found[k].parameter;
    const std::size_t site =
        std::clamp<std::size_t>(count_below(t, found[k].parameter), 1, t.size() - 1);
    if (gap > same_place * (t[site] - t[site - 1])) {
      knots.insert(knots.end(), found[k].times, found[k].parameter);
    } else if (!is_last) {
      found[k + 1].times = std::max(found[k].times, found[k + 1].times);
    }
  }
  return knots;
}

}  // namespace

std::vector<double> bisection_knots(const Corridor& corridor, std::size_t degree,
                                    const BisectOptions& options, unsigned threads, Meter& meter) {
  const auto split = [&](Range sites) {
    return options.parallel ? split_in_parallel(corridor, sites, degree, threads, meter)
                            : split_serially(corridor, sites, degree, meter);
  };
  std::vector<Range> pieces = split({0, corridor.lap});
  if (corridor.closed && pieces.size() > 1) {
    // The seam is no reason for a break, so the two pieces beside it are split afresh.
    const std::vector<Range> across =
        split({pieces.back().first, corridor.lap + pieces.front().last});
    pieces.pop_back();
    pieces.erase(pieces.begin());
    pieces.insert(pieces.end(), across.begin(), across.end());
  }
  if (corridor.closed)
    pieces.push_back({pieces[0].first + corridor.lap, pieces[0].last + corridor.lap});

  const std::vector<double>& t = corridor.first_parameters();
  std::vector<Knot> found(pieces.size() - 1);
  const auto for_each_knot = [&](const auto& work) {
    parallel_for((found.size() + knots_per_task - 1) / knots_per_task, threads,
                 [&](std::size_t task) {
                   KnotSolver solver(corridor, degree, options);
                   for (std::size_t k = task * knots_per_task;
                        k < std::min((task + 1) * knots_per_task, found.size()); ++k)
                     work(solver, k);
                 });
  };
  for_each_knot([&](KnotSolver& solver, std::size_t k) {
    found[k] = solver.solve(pieces[k], pieces[k + 1]);
    meter.add_or_throw(static_cast<double>(pieces[k].size()));
  });
  const std::vector<Knot> first = found;
  for_each_knot([&](KnotSolver& solver, std::size_t k) {
    found[k] =
        solver.refine(first[k], k > 0 ? first[k - 1].parameter : t[pieces[0].first],
                      k + 1 < first.size() ? first[k + 1].parameter : t[pieces.back().last - 1]);
  });

  for (std::size_t k = 0; k < found.size(); ++k) {
    if (found[k].is_needless) found[k++].times = 0;
  }

  const double period = corridor.closed ? t[corridor.lap] - t[0] : HUGE_VAL;
  for (Knot& knot : found) {
    if (knot.parameter - t[0] >= period) knot.parameter = std::max(knot.parameter - period, t[0]);
  }
  return spread_out(std::move(found), t, period);
}

}  // namespace batten
