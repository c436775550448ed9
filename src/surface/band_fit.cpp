// Finds errors that lie in two convex sets: S, those of all the surfaces on these knots, which is
// affine, and the box B of those within the band. Least squares projects on S, and a clamp on B.
//
// The update is that of Douglas and Rachford, as Lions and Mercier (1979) extended it to convex
// problems. It keeps one vector w, and repeats
//
//     z = P_B(w)           the target; u = w - z is what the band has refused
//     e = P_S(2 z - w)     the errors of the surface nearest to w reflected in the band
//     w = w + r (e - z)    with a relaxation r between 0 and 2.
//
// At a fixed point e = z, which is in both sets. If the sets do not meet, u grows at the points
// that are to blame, and gives a lower bound. The solve aims at z - u and leaves d = e - (z - u),
// which is at right angles to S. So d.e' = d.e for the errors e' of every surface, and with radii R
//
//     d.e = d.e' <= sum |d_i| R_i * max |e'_i| / R_i.
//
// No surface has a largest error below d.e / sum |d_i| R_i radii. The penalty on bending tilts d a
// little, so the bound steers the search and proves nothing.
#include "surface/band_fit.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "solve/dispatch.hpp"
#include "solve/lanes.hpp"
#include "support/columns.hpp"

namespace batten {
namespace {

/// The band that is aimed at, as a share of the radius. The errors only tend to the band, so it
/// must lie inside. The surface that is kept may use all the radius but for rounding.
constexpr double band = 0.985;
/// At 1 the update is the plain one, and at 2 it need not converge. Between, it takes fewer steps.
constexpr double relaxation = 1.7;
/// The lower bound is trusted once a step leaves this share of it: by then the penalty on bending
/// has had its say, and the bound has stopped falling.
constexpr double settled_share = 0.9;
/// Keeps 0 / 0 out of the bound where the solve meets its aim exactly.
constexpr double least_size = 1e-300;

struct Progression {
  double worst;
  double lower_bound;
};

/// The state of the alternation for each point.
class Alternation {
 public:
  Alternation(const Field& field, Range points) {
    for (Padded* column : {&errors, &changes, &radii_, &targets_, &refused_})
      column->resize(points.size());
    // The padding gets a radius too, since it is divided by.
    std::fill_n(radii_.data(), points.size() + Columns::padding, 1.0);
    for (std::size_t i = 0; i < points.size(); ++i) {
      radii_[i] = field.radius(points.first + i);
      assert(radii_[i] > 0);
    }
  }

  /// Takes in new errors, and works out the changes that the next solve should aim at.
  /// In the terms above, `left` is d, `wanted` is w and `allowed` is z.
  Progression step(bool first) {
    Progression result{};
    vectorised(best_instruction_set(), [&] {
      Lanes worst = 0;
      Lanes product = 0;
      Lanes size = 0;
      for (std::size_t i = 0; i < errors.size(); i += Lanes::width) {
        const Lanes error = Lanes::load(&errors[i]);
        const Lanes radius = Lanes::load(&radii_[i]);
        const Lanes target = Lanes::load(&targets_[i]);
        const Lanes refused = Lanes::load(&refused_[i]);
        const Lanes left = error - target + refused;
        worst = clamp(magnitude(error) / radius, worst, HUGE_VAL);
        product += left * error;
        size += magnitude(left) * radius;
        const Lanes wanted = target + (first ? 1 : relaxation) * (error - target) + refused;
        const Lanes allowed = clamp(wanted, -band * radius, band * radius);
        allowed.store(&targets_[i]);
        (wanted - allowed).store(&refused_[i]);
        (allowed + allowed - wanted - error).store(&changes[i]);
      }
      result = {std::max({worst[0], worst[1], worst[2], worst[3]}),
                product.sum() / (size.sum() + least_size)};
    });
    return result;
  }

  Padded errors;
  Padded changes;

 private:
  static Lanes magnitude(const Lanes& value) { return clamp(value, 0 - value, HUGE_VAL); }

  Padded radii_;
  Padded targets_;
  Padded refused_;
};

}  // namespace

BandFit fit_in_band(const Field& field, const Strip& strip, const BandBudget& budget, Net& net) {
  assert(budget.steps > 0 && strip.lines.last <= net.controls(0));
  BandFit result;
  result.excess.resize(strip.points.size());
  const std::unique_ptr<Projector> projector = make_projector(field, net, strip, budget.stiffness);
  if (!projector) return result;
  Alternation state(field, strip.points);
  projector->find_errors(net, state.errors);
  std::ranges::transform(state.errors, state.changes.begin(), std::negate());
  for (int step = 0; step < budget.steps; ++step) {
    projector->move(state.changes, step == 0, net);
    projector->find_errors(net, state.errors);
    const auto [worst, lower_bound] = state.step(step == 0);
    const bool hopeless = step >= budget.least_steps && lower_bound > budget.hopeless &&
                          lower_bound > settled_share * result.lower_bound;
    result.worst = worst;
    result.lower_bound = lower_bound;
    if (result.within() || hopeless) break;
  }
  result.total_excess = 0;
  for (std::size_t i = 0; i < result.excess.size(); ++i) {
    result.excess[i] = square(
        std::max(std::abs(state.errors[i]) - band * field.radius(strip.points.first + i), 0.0));
    result.total_excess += result.excess[i];
  }
  return result;
}

}  // namespace batten
