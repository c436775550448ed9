#include "points/round_ends.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "points/allowance.hpp"

namespace batten {
namespace {

/// The turns that are looked at on each side of the tip.
constexpr std::size_t arm_turns = 3;

/// Of the turn at the tip, the two sites beside it together turn at least the first share, and each
/// the second. On a NACA 0012 at the stations of the classic tables they turn 0.8 and 0.4 of it.
constexpr double least_shoulders = 0.17;
constexpr double least_shoulder = 0.04;

/// The curvature at those two is at least this many times that at the next two. Where two arcs meet
/// in a corner, it is the same.
constexpr double least_tightening = 1.3;

/// The sites further on go on turning, by this share of what those two do. The straight sides of
/// a pencil do not. None turns the other way by more than that many radians.
constexpr double least_flanks = 0.1;
constexpr double most_counterturn = 0.1;

/// A chord shorter than this many tolerances may owe its direction to jitter.
constexpr double least_chord = 1;

/// The turn from `in` to `out`, as far as it lies in the plane and has the sense of that from
/// `tip_in` to `tip_out`. All have length 1.
double turn_like(const Vec& in, const Vec& out, const Vec& tip_in, const Vec& tip_out) {
  const double turn = angle(in, out);
  const double sines = std::sin(turn) * std::sin(angle(tip_in, tip_out));
  const double shared = dot(in, tip_in) * dot(out, tip_out) - dot(in, tip_out) * dot(out, tip_in);
  return sines > 0 ? turn * std::clamp(shared / sines, -1.0, 1.0) : 0;
}

/// Whether the polyline turns by more than `corner_turn`, between two chords that are long enough.
bool turns_sharply(const Corridor& corridor, std::size_t site) {
  static const double cosine = std::cos(corner_turn);
  double product = 0;
  double in = 0;
  double out = 0;
  for (std::size_t a = 0; a < corridor.dimension(); ++a) {
    const double* x = corridor.sites[a] + site;
    product += (x[0] - x[-1]) * (x[1] - x[0]);
    in += square(x[0] - x[-1]);
    out += square(x[1] - x[0]);
  }
  return std::min(in, out) >= square(least_chord) && product < cosine * std::sqrt(in * out);
}

}  // namespace

bool is_round_end(const Corridor& corridor, std::size_t site) {
  constexpr std::size_t side = arm_turns + 1;
  if (corridor.lap < 2 * side) return false;
  if (corridor.closed && site < side) site += corridor.lap;
  if (site < side || site + side >= corridor.size()) return false;

  std::array<double, 2 * side> lengths{};
  for (std::size_t k = 0; k < lengths.size(); ++k)
    lengths[k] = corridor.distance_between(site - side + k, site - side + k + 1);
  if (std::ranges::min(std::span(lengths).subspan(side - 2, 4)) < least_chord) return false;
  const auto heading = [&](std::size_t gap) {
    return unit(corridor.site(gap + 1) - corridor.site(gap));
  };
  const Vec in = heading(site - 1);
  const Vec out = heading(site);
  const double tip = angle(in, out);

  // Summed over both arms, from the tip outwards.
  std::array<double, arm_turns> turns{};
  std::array<double, arm_turns> reaches{};
  for (std::size_t k = 0; k < arm_turns; ++k) {
    for (const std::size_t at : {site - 1 - k, site + 1 + k}) {
      const double turn = turn_like(heading(at - 1), heading(at), in, out);
      if (turn < (k == 0 ? least_shoulder * tip : -most_counterturn) ||
          turn > std::min(tip, corner_turn))
        return false;
      turns[k] += turn;
      reaches[k] += lengths[at + side - site - 1] + lengths[at + side - site];
    }
  }
  return turns[0] >= least_shoulders * tip && turns[1] + turns[2] >= least_flanks * turns[0] &&
         turns[0] / reaches[0] >= least_tightening * turns[1] / reaches[1];
}

void admit_round_ends(std::span<const std::size_t> corner_rows, Corridor& corridor) {
  const std::size_t lap = corridor.lap;
  std::vector<std::size_t> named;
  for (const std::size_t row : corner_rows) named.push_back(corridor.site_of_row[row] % lap);
  std::ranges::sort(named);
  // Site 0 of a closed curve is judged as site `lap`, which has a site before it.
  for (std::size_t site = 1; site < (corridor.closed ? lap + 1 : lap - 1); ++site) {
    if (!turns_sharply(corridor, site) || !is_round_end(corridor, site) ||
        std::ranges::binary_search(named, site % lap))
      continue;
    corridor.rounded.push_back(site % lap);
    const double turn = angle(corridor.site(site) - corridor.site(site - 1),
                              corridor.site(site + 1) - corridor.site(site));
    for (const std::size_t gap : {site - 1, site % lap}) {
      const double room = corridor.distance_between(gap, gap + 1) * (turn - turn_rounding) / 8;
      corridor.gap_radii[gap] += room;
      if (corridor.closed) corridor.gap_radii[gap + lap] += room;
    }
  }
  std::ranges::sort(corridor.rounded);
}

std::vector<std::size_t> rounded_rows(const Corridor& corridor) {
  std::vector<std::size_t> rows = corridor.rounded;
  for (std::size_t& row : rows) row = corridor.row_number(row) - 1;
  return rows;
}

}  // namespace batten
