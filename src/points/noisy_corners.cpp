#include "points/noisy_corners.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <set>

#include "points/corners.hpp"

namespace batten {
namespace {

/// The sites in each arm, tried from the fewest. Long arms are thinned to `most_arm_sites`.
constexpr std::size_t shortest_arm = 3;
constexpr std::size_t longest_arm = 2000;
constexpr std::size_t most_arm_sites = 30;
/// An arm shorter than this many deviations has no direction.
constexpr double least_arm_length = 10;

/// In variances: what two lines must gain over an arc, and may lose to a quartic. They may lose
/// this share of that gain too, since real arms curve a little.
constexpr double least_gain = 22;
constexpr double most_loss = 5;
constexpr double curved_share = 0.02;

/// A tight bend between straight arms passes for a corner too easily, so below this turn, in
/// radians, the lines must lead the quartic by this many variances.
constexpr double shallow_turn = 0.7;
constexpr double least_lead = 12;

/// A run that turns more than this, in radians, is no graph over its chord. It needs no statistics.
constexpr double sharpest_turn = 2.3;

/// A term that differs from the others by less than this share of its square is only their
/// rounding.
constexpr double least_own_share = 1e-12;

/// The sites around one, as offsets from their chord against their place along it. Models are
/// fitted to them by least squares, a term at a time.
template <std::size_t D>
class Run {
 public:
  /// The model starts as a line.
  Run(const Corridor& corridor, std::size_t middle, std::size_t arm)
      : dimension_(corridor.dimension()) {
    const Vector<D> chord = corridor.site<D>(middle + arm) - corridor.site<D>(middle - arm);
    const double per_chord = 1 / dot(chord, chord);
    const std::size_t stride = 1 + arm / most_arm_sites;
    for (std::size_t site = middle - arm / stride * stride; site <= middle + arm; site += stride) {
      const Vector<D> offset = corridor.site<D>(site) - corridor.site<D>(middle);
      const double place = places_[size_] = dot(offset, chord) * per_chord;
      for (std::size_t a = 0; a < chord.size(); ++a)
        misses_[a][size_] = offset[a] - place * chord[a];
      terms_[0][size_++] = 1;
    }
    for (std::size_t i = size_; i % stripes != 0; ++i) {
      places_[i] = terms_[0][i] = 0;
      for (Values& miss : misses()) miss[i] = 0;
    }
    add_power();
    add_power();
  }

  [[nodiscard]] double size() const { return static_cast<double>(size_); }

  /// The squared error that the model leaves.
  [[nodiscard]] double misfit() const {
    double sum = 0;
    for (const Values& miss : misses()) sum += product(miss, miss);
    return sum;
  }

  /// Raises the degree of the model by one.
  void add_power() {
    Values& term = terms_[order_];
    if (order_ > 0) for_each([&](std::size_t i) { term[i] = terms_[order_ - 1][i] * places_[i]; });
    normalise(term);
    for (Values& miss : misses()) take_out(term, miss);
    ++order_;
  }

  /// By how much a kink at the place `tip` would lower the misfit.
  [[nodiscard]] double gain_of_kink(double tip) const {
    Values term;
    // The first term is a constant on the sites and 0 beyond them.
    for_each([&](std::size_t i) { term[i] = std::abs(places_[i] - tip) * terms_[0][i]; });
    const double whole = product(term, term);
    double own = whole;
    for (const Values& lower : terms()) own -= square(product(lower, term));
    double gain = 0;
    for (const Values& miss : misses()) gain += square(product(miss, term));
    return gain / std::max(own, least_own_share * whole);
  }

  /// The best place for the tip, as a share of an arm from the middle, and the misfit with it.
  [[nodiscard]] std::pair<double, double> best_tip() const {
    const std::size_t arm = size_ / 2;
    const double before = misfit();
    std::pair best{0.0, HUGE_VAL};
    std::size_t nearest = arm;
    const auto try_tip = [&](std::size_t k, double lean) {
      if (k + arm / 2 < arm || k > arm + arm / 2) return;
      const double tip = std::lerp(places_[k], places_[lean < 0 ? k - 1 : k + 1], std::abs(lean));
      if (const double error = before - gain_of_kink(tip); error < best.second) {
        best = {(static_cast<double>(k) + lean) / static_cast<double>(arm) - 1, error};
        nearest = k;
      }
    };
    // The misfit falls towards the tip from both sides, so the search can close in on it.
    try_tip(arm, 0);
    for (std::size_t step = std::bit_floor(std::max<std::size_t>(arm / 2, 1)); step > 0;
         step /= 2) {
      for (const std::size_t k : {nearest - step, nearest + step}) try_tip(k, 0);
    }
    const std::size_t site = nearest;
    try_tip(site - 1, 0.5);
    for (const double lean : {-0.25, 0.25, 0.5}) try_tip(site, lean);
    return best;
  }

 private:
  /// Sums are taken in so many stripes, which need not wait for each other. The last is made up
  /// with zeros.
  static constexpr std::size_t stripes = 4;
  static constexpr std::size_t most_order = 5;
  using Values = std::array<double, 2 * most_arm_sites + stripes>;

  [[nodiscard]] std::span<Values> misses() { return {misses_.data(), D > 0 ? D : dimension_}; }
  [[nodiscard]] std::span<const Values> misses() const {
    return {misses_.data(), D > 0 ? D : dimension_};
  }
  [[nodiscard]] std::span<const Values> terms() const { return {terms_.data(), order_}; }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t first = 0; first < size_; first += stripes) {
      for (std::size_t k = 0; k < stripes; ++k) visit(first + k);
    }
  }
  [[nodiscard]] double product(const Values& p, const Values& q) const {
    std::array<double, stripes> sums{};
    for (std::size_t first = 0; first < size_; first += stripes) {
      for (std::size_t k = 0; k < stripes; ++k) sums[k] += p[first + k] * q[first + k];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
  }
  void take_out(const Values& __restrict term, Values& __restrict values) const {
    const double share = product(term, values);
    for_each([&](std::size_t i) { values[i] -= share * term[i]; });
  }
  /// Gram and Schmidt.
  void normalise(Values& term) const {
    const double whole = product(term, term);
    for (const Values& lower : terms()) take_out(lower, term);
    const double own = product(term, term);
    const double factor = own > least_own_share * whole ? 1 / std::sqrt(own) : 0;
    for_each([&](std::size_t i) { term[i] *= factor; });
  }

  std::size_t dimension_;
  std::size_t size_ = 0;
  std::size_t order_ = 0;
  Values places_;
  /// For each coordinate, what the model leaves of the offsets.
  std::array<Values, (D > 0 ? D : max_dimension)> misses_;
  /// The first `order_` are in the model, and are orthonormal.
  std::array<Values, most_order> terms_;
};

/// The site of the corner in the run around `middle`, if there is one.
template <std::size_t D>
std::optional<std::size_t> corner_in(const Corridor& corridor, std::size_t middle, std::size_t arm,
                                     double turn, double noise) {
  const Run<D> line(corridor, middle, arm);
  Run<D> run = line;
  run.add_power();
  // Noise along the chord shows as noise across it, by the slope of the arms.
  const double variance = square(noise / std::cos(turn / 2));
  const double arc = run.misfit();
  if (arc < least_gain * variance) return {};
  const auto [tip, lines] = line.best_tip();
  const double gain = arc - lines;
  const double expected = variance * run.size() * static_cast<double>(corridor.dimension() - 1);
  if (gain < least_gain * variance || lines > 2 * expected + curved_share * gain) return {};
  run.add_power();
  run.add_power();
  const double bend = run.misfit();
  const double rival = turn < shallow_turn ? bend - least_lead * variance
                                           : bend + most_loss * variance + curved_share * gain;
  if (lines > rival) return {};
  return middle - arm + static_cast<std::size_t>(std::lround((1 + tip) * static_cast<double>(arm)));
}

template <std::size_t D>
std::vector<std::size_t> corners_in_noise(const Corridor& corridor, double noise, double least) {
  const double gentle_cosine = std::cos(least) + 1e-12;
  const std::size_t lap = corridor.lap;
  // A corner of a loop is in here for both laps.
  std::set<std::size_t> corners;
  const auto add = [&](std::size_t site) {
    corners.insert({site % lap, site % lap + (corridor.closed ? lap : 0)});
  };
  for (const std::size_t site : find_corners(corridor, {std::max(least, sharpest_turn)})) add(site);

  const std::size_t first = corridor.closed ? lap / 2 : 0;
  for (std::size_t arm = shortest_arm; arm <= std::min(longest_arm, lap / 4);
       arm += (arm + 2) / 3) {
    const std::size_t step = 1 + arm / 8;
    const auto turn_at = [&](std::size_t site) {
      if (site < arm || site + arm >= corridor.size()) return 0.0;
      const Vector<D> in = corridor.site<D>(site) - corridor.site<D>(site - arm);
      const Vector<D> out = corridor.site<D>(site + arm) - corridor.site<D>(site);
      const double one = norm(in);
      const double other = norm(out);
      // Most sites turn far less than a corner, which is quicker to see than by how much.
      const bool matters = std::min(one, other) >= least_arm_length * noise &&
                           dot(in, out) < gentle_cosine * one * other;
      return matters ? angle(in, out) : 0;
    };
    const std::size_t start = std::max(first, step);
    std::array turns{0.0, turn_at(start - step), turn_at(start)};
    for (std::size_t site = start; site < first + lap; site += step) {
      turns = {turns[1], turns[2], turn_at(site + step)};
      const double turn = turns[1];
      if (turn < least || turn > sharpest_turn + 0.3 || turn < turns[0] || turn < turns[2])
        continue;
      if (const auto near = corners.upper_bound(site - arm);
          near != corners.end() && *near < site + arm)
        continue;
      if (const std::optional<std::size_t> corner = corner_in<D>(corridor, site, arm, turn, noise))
        add(*corner);
    }
  }
  return {corners.begin(), corners.lower_bound(lap)};
}

}  // namespace

std::vector<std::size_t> find_noisy_corners(const Corridor& corridor, double noise,
                                            std::optional<double> least_turn) {
  return with_dimension(corridor.dimension(), [&]<std::size_t D>(Constant<D>) {
    return corners_in_noise<D>(corridor, noise, least_turn.value_or(least_automatic_turn));
  });
}

}  // namespace batten
