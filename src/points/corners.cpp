#include "points/corners.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "points/allowance.hpp"
#include "points/round_ends.hpp"
#include "points/stations.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// What the arms of a corner must show.
struct Evidence {
  /// They lead this many tolerances away from the line that would cut the corner off.
  double depth;
  /// Over that length each swings by at most this share of the turn.
  double bend;
  /// Each has this many sites on it.
  std::size_t sites;
};

/// Long arms may curve. Short ones count only if they are seen to be straight, which the wiggles
/// of a coast are not.
constexpr std::array<Evidence, 2> kinds_of_evidence{{{8, 0.3, 0}, {3, 0.05, 3}}};

/// A sharper turn than this, in radians, excuses no more swing in the arms.
constexpr double widest_judged_turn = 1.5;

/// A corner turns this many times as much as its arms do just beside it.
constexpr double concentration = 3;

/// A gap this many times as long as the one on the other side of a site is a straight edge.
constexpr double edge_gaps = 5;

/// Once the bending of its arms is taken out, a corner keeps this share of its turn. In noise it
/// also keeps this many radians, even with half of each arm, which a tight bend does not.
constexpr double least_kept_turn = 0.6;
constexpr double least_noisy_turn = 0.35;

constexpr std::size_t most_cheap_gaps = 3;

/// The tip is measured over this many times the jitter, within these limits in tolerances.
constexpr double tip_per_jitter = 10;
constexpr double shortest_tip = 0.3;
constexpr double longest_tip = 4;

/// The median distance of a site from the cubic through the two sites on either side of it. Sparse
/// sites say nothing about noise, and need not: there the tip is measured over whole gaps.
template <std::size_t D>
double measure_jitter(const Corridor& corridor) {
  constexpr std::size_t enough = 200;
  constexpr double sparse_gap = 2 * longest_tip;
  std::vector<double> misses;
  misses.reserve(enough);
  for (std::size_t i = 2; i + 2 < corridor.lap; i += corridor.lap / enough + 1) {
    if (corridor.stations[i + 2] - corridor.stations[i - 2] > 4 * sparse_gap) continue;
    const Vector<D> near = corridor.site<D>(i - 1) + corridor.site<D>(i + 1);
    const Vector<D> far = corridor.site<D>(i - 2) + corridor.site<D>(i + 2);
    const Vector<D> miss = corridor.site<D>(i) - (1.0 / 6) * (4 * near - far);
    // Uneven spacing moves a site along the curve, which is not noise.
    const Vector<D> along = unit(corridor.site<D>(i + 2) - corridor.site<D>(i - 2));
    misses.push_back(norm(miss - dot(miss, along) * along));
  }
  if (misses.empty()) return 0;
  const auto middle = misses.begin() + std::ssize(misses) / 2;
  std::ranges::nth_element(misses, middle);
  return *middle;
}

struct Candidate {
  std::size_t site;
  /// No other corner can be told from this one within this distance.
  double reach;
  double strength;
};

/// From one direction to another.
template <std::size_t D>
struct Turn {
  Vector<D> in;
  Vector<D> out;

  [[nodiscard]] double radians() const { return angle(in, out); }
  /// The same test as `radians() >= acos(cosine)`, but cheap enough for every site.
  [[nodiscard]] bool is_beyond(double cosine) const {
    return dot(in, out) < cosine * std::sqrt(dot(in, in) * dot(out, out));
  }
};

/// The polyline as seen from one site.
template <std::size_t D>
class Vertex {
 public:
  Vertex(const Corridor& corridor, std::size_t site)
      : corridor_(corridor), site_(site), here_(corridor.site<D>(site)) {}

  [[nodiscard]] Vector<D> at(double offset) const {
    return point_at_station<D>(corridor_, corridor_.stations[site_] + offset, site_);
  }
  /// The turn between the chords to the points `reach` before and after.
  [[nodiscard]] Turn<D> turn(double reach) const { return {here_ - at(-reach), at(reach) - here_}; }
  /// The same, searching from the `gaps`, which are left at those points.
  [[nodiscard]] Turn<D> turn(double reach, std::array<std::size_t, 2>& gaps) const {
    const auto find = [&](double offset, std::size_t& gap) {
      const GapPlace place =
          place_of_station(corridor_, corridor_.stations[site_] + offset, gap + 1);
      gap = place.gap;
      return corridor_.along_gap<D>(gap, place.share);
    };
    return {here_ - find(-reach, gaps[0]), find(reach, gaps[1]) - here_};
  }
  /// Whether at least `count` sites lie within `reach` on each side.
  [[nodiscard]] bool has_sites_within(std::size_t count, double reach) const {
    const std::vector<double>& stations = corridor_.stations;
    const std::size_t site = corridor_.closed && site_ < count ? site_ + corridor_.lap : site_;
    return site >= count && site + count < stations.size() &&
           std::max(stations[site] - stations[site - count],
                    stations[site + count] - stations[site]) <= reach;
  }
  /// The turn of one arm, at `offset` from here.
  [[nodiscard]] double arm_turn(double offset) const {
    const Vector<D> elbow = at(offset);
    return angle(elbow - here_, at(2 * offset) - elbow);
  }
  /// The turn between the tangents of two parabolas, each fitted to an arm by least squares. It is
  /// about 0 on a smooth bend, and noise averages out of it.
  [[nodiscard]] double kink(double arm) const { return angle(-1 * tangent(-arm), tangent(arm)); }

 private:
  /// At n even steps x over (-1, 1), the polynomials x and q = x^2 - mean(x^2) are orthogonal, and
  /// their slopes at -1 are 1 and -2.
  [[nodiscard]] Vector<D> tangent(double end) const {
    constexpr int n = 24;
    constexpr double mean_xx = (1 - 1.0 / (n * n)) / 3;
    constexpr double mean_qq = 4 * mean_xx * (1 - 4.0 / (n * n)) / 15;
    Vector<D> sum(here_.size());
    for (int k = 0; k < n; ++k) {
      const double x = (2.0 * k + 1) / n - 1;
      sum = sum + (x / mean_xx - 2 * (x * x - mean_xx) / mean_qq) * (at(end * (x + 1) / 2) - here_);
    }
    return sum;
  }

  const Corridor& corridor_;
  std::size_t site_;
  Vector<D> here_;
};

template <std::size_t D>
class CornerJudge {
 public:
  CornerJudge(const Corridor& corridor, const CornerRule& rule)
      : corridor_(corridor),
        rule_(rule),
        least_turn_(rule.least_turn.value_or(least_automatic_turn)),
        least_cosine_(std::cos(least_turn_) + 1e-12),
        tip_(std::clamp(tip_per_jitter * measure_jitter<D>(corridor), shortest_tip, longest_tip)) {}

  /// `reached` has the gaps in which the tip of an earlier site ended, and is moved on to these.
  [[nodiscard]] std::optional<Candidate> judge(std::size_t site,
                                               std::array<std::size_t, 2>& reached) const {
    if (runs_straight(site)) return {};
    const Vertex<D> vertex(corridor_, site);
    const Turn<D> tip = vertex.turn(tip_, reached);
    if (!tip.is_beyond(least_cosine_)) return {};
    const double sharp = tip.radians();
    const double half_sine = distance(unit(tip.in), unit(tip.out)) / 2;
    for (const Evidence& evidence : kinds_of_evidence) {
      const double arm = std::max(evidence.depth / half_sine, 2 * tip_);
      if (arm > room_around(site) || !vertex.has_sites_within(evidence.sites, arm)) continue;
      const Turn<D> whole = vertex.turn(arm);
      if (!whole.is_beyond(least_cosine_)) continue;
      const double near = clear_of_noise(arm / 4);
      const Turn<D> inner = near == tip_ ? tip : vertex.turn(near);
      const double most_swing = std::cos(evidence.bend * std::min(sharp, widest_judged_turn));
      if (Turn<D>{inner.in, whole.in}.is_beyond(most_swing) ||
          Turn<D>{inner.out, whole.out}.is_beyond(most_swing))
        continue;
      const double lasting = whole.radians();
      if (!stands_out(site, vertex, arm, std::min(sharp, lasting))) return {};
      return Candidate{site, arm / 2, sharp + lasting};
    }
    return {};
  }

 private:
  /// A cheap test that clears most sites: the gaps that the tip covers all run along the first of
  /// them, to within half of the least turn, or there are only two and they are within all of it.
  [[nodiscard]] bool runs_straight(std::size_t site) const {
    const std::vector<double>& stations = corridor_.stations;
    std::size_t first = site - 1;
    std::size_t last = site + 1;
    while (first > 0 && site - first < most_cheap_gaps && stations[site] - stations[first] < tip_)
      --first;
    while (last + 1 < stations.size() && last - site < most_cheap_gaps &&
           stations[last] - stations[site] < tip_)
      ++last;
    if (std::min(stations[site] - stations[first], stations[last] - stations[site]) < tip_)
      return false;
    const auto chord = [&](std::size_t gap) {
      return corridor_.site<D>(gap + 1) - corridor_.site<D>(gap);
    };
    const double least =
        last - first == 2 ? least_cosine_ * std::abs(least_cosine_) : (1 + least_cosine_) / 2;
    const Vector<D> one = chord(first);
    for (std::size_t gap = first + 1; gap < last; ++gap) {
      const Vector<D> other = chord(gap);
      const double product = dot(one, other);
      if (product * std::abs(product) < least * dot(one, one) * dot(other, other)) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_noisy() const { return tip_ > shortest_tip; }

  /// The tip, or in noise this longer `reach`. A direction over the tip is then some degrees off.
  [[nodiscard]] double clear_of_noise(double reach) const {
    return is_noisy() ? std::max(tip_, reach) : tip_;
  }

  /// How long the arms can be.
  [[nodiscard]] double room_around(std::size_t site) const {
    const std::vector<double>& stations = corridor_.stations;
    return corridor_.closed ? stations[corridor_.lap] / 3
                            : std::min(stations[site], stations.back() - stations[site]);
  }

  /// Whether a turn is more than one of many that sample a bend.
  [[nodiscard]] bool stands_out(std::size_t site, const Vertex<D>& vertex, double arm,
                                double turn) const {
    if (rule_.least_turn || rule_.polyline) return true;
    if (std::ranges::binary_search(corridor_.rounded, site % corridor_.lap)) return false;
    if (turn > corner_turn) return true;
    if (vertex.kink(arm) < least_kept_turn * turn || is_round_end(corridor_, site)) return false;
    if (is_noisy() && std::min(vertex.kink(arm), vertex.kink(arm / 2)) < least_noisy_turn)
      return false;
    const std::vector<double>& stations = corridor_.stations;
    const double before = stations[site] - stations[site - 1];
    const double after = stations[site + 1] - stations[site];
    const double shorter = std::max(clear_of_noise(arm / 2), std::min(before, after));
    // The next turn of an arm is at its next site, unless that is so far off that the arm is an
    // edge.
    const auto beside = [&](double gap) {
      return gap > edge_gaps * shorter ? shorter : std::max(gap, shorter);
    };
    return turn >= concentration *
                       std::max(vertex.arm_turn(-beside(before)), vertex.arm_turn(beside(after)));
  }

  const Corridor& corridor_;
  const CornerRule& rule_;
  double least_turn_;
  double least_cosine_;
  double tip_;
};

}  // namespace

std::vector<std::size_t> find_corners(const Corridor& corridor, const CornerRule& rule,
                                      unsigned threads) {
  const std::vector<double>& stations = corridor.stations;
  const auto rivals = [](const Candidate& one, const Candidate& other, double apart) {
    return apart < std::min(one.reach, other.reach);
  };

  // Site 0 of a closed curve is judged as site `lap`, which has a site before it.
  const std::size_t judged = corridor.closed ? corridor.lap : corridor.lap - 2;
  const auto blocks = with_dimension(corridor.dimension(), [&]<std::size_t D>(Constant<D>) {
    const CornerJudge<D> judge(corridor, rule);
    return map_blocks(judged, threads, [&](std::size_t first, std::size_t last) {
      std::vector<Candidate> candidates;
      std::array reached{first, first};
      for (std::size_t site = first + 1; site <= last; ++site) {
        if (const auto candidate = judge.judge(site, reached)) candidates.push_back(*candidate);
      }
      return candidates;
    });
  });
  std::vector<Candidate> found;
  for (const std::vector<Candidate>& block : blocks) {
    for (const Candidate& next : block) {
      if (found.empty() ||
          !rivals(found.back(), next, stations[next.site] - stations[found.back().site])) {
        found.push_back(next);
      } else if (next.strength > found.back().strength) {
        found.back() = next;
      }
    }
  }
  if (corridor.closed && found.size() > 1) {
    const double apart = stations[found.front().site + corridor.lap] - stations[found.back().site];
    if (rivals(found.back(), found.front(), apart)) {
      found.erase(found.back().strength > found.front().strength ? found.begin() : found.end() - 1);
    }
  }

  std::vector<std::size_t> corners;
  corners.reserve(found.size());
  for (const Candidate& candidate : found) corners.push_back(candidate.site % corridor.lap);
  std::ranges::sort(corners);
  return corners;
}

}  // namespace batten
