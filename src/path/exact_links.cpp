// An F-test. The offsets of the points from a link are fitted by what another circle would change,
// and then with a cubic and a quartic term more. On a true arc those two explain only noise.
#include "path/exact_links.hpp"

#include <array>
#include <cmath>

#include "path/chain_targets.hpp"
#include "solve/skyline.hpp"

namespace batten {
namespace {

constexpr std::size_t circle_terms = 3;
constexpr std::size_t all_terms = 5;
/// Fewer points than this cannot tell.
constexpr std::size_t least_points = 8;
/// Noise lets the two terms explain more variances than this about once in a thousand.
constexpr double significant = 14;
/// An RMS trend below this share of the tolerance is what the test itself neglects.
constexpr double negligible_trend = 2e-3;
/// A point of a gap counts only if the gap is geometry: it has about no more room than a site.
constexpr double most_room = 1.2;

enum class Verdict { exact, curved, unknown };

Verdict judge(const Track& track, const Chain& chain, std::size_t index) {
  const Link& link = chain.links[index];
  Skyline products = Skyline::banded(all_terms, all_terms);
  std::array<double, all_terms> pulls{};
  double total = 0;
  std::size_t count = 0;
  for (const ChainTarget& target : targets_of(track, chain, index, Choice::even, judged_core)) {
    if (target.radius > most_room * track.site_radius(target.gap)) continue;
    const double u = (2 * target.foot.along / link.length - 1) / judged_core;
    const double half = judged_core * u * link.sweep() / 4;
    const double chord = half == 0 ? u : u * std::sin(half) / half;
    const std::array terms{1.0, chord * std::cos(half), chord * chord, u * u * u, square(u * u)};
    const double offset = target.foot.offset / target.radius;
    for (std::size_t i = 0; i < all_terms; ++i) {
      pulls[i] += terms[i] * offset;
      for (std::size_t j = 0; j <= i; ++j) products(i, j) += terms[i] * terms[j];
    }
    total += square(offset);
    ++count;
  }
  if (count < least_points) return Verdict::unknown;

  const auto explained_by = [&](std::size_t terms) {
    Skyline matrix = Skyline::banded(terms, terms);
    for (std::size_t i = 0; i < terms; ++i) {
      for (std::size_t j = 0; j <= i; ++j) matrix(i, j) = products(i, j);
    }
    std::array<double, all_terms> solution = pulls;
    if (!matrix.factor()) return std::nan("");
    matrix.solve(std::span(solution).first(terms));
    double sum = 0;
    for (std::size_t i = 0; i < terms; ++i) sum += solution[i] * pulls[i];
    return sum;
  };
  const double explained = explained_by(all_terms);
  const double trend = explained - explained_by(circle_terms);
  const double variance = (total - explained) / static_cast<double>(count - all_terms);
  return trend <= significant * variance ||
                 trend <= static_cast<double>(count) * square(negligible_trend)
             ? Verdict::exact
             : Verdict::curved;
}

}  // namespace

std::vector<bool> exact_links(const Track& track, const Chain& chain) {
  const std::size_t count = chain.links.size();
  // One link does for the whole piece, and no spline would be simpler.
  if (count == 1) return {true};
  std::vector<Verdict> verdicts;
  for (std::size_t k = 0; k < count; ++k) verdicts.push_back(judge(track, chain, k));
  std::vector<bool> exact;
  for (std::size_t k = 0; k < count; ++k) {
    // A link with too few points, such as a small fillet, is taken on the word of its neighbours.
    const bool before =
        verdicts[(k + count - 1) % count] == Verdict::exact || (k == 0 && !chain.is_ring());
    const bool after =
        verdicts[(k + 1) % count] == Verdict::exact || (k + 1 == count && !chain.is_ring());
    exact.push_back(verdicts[k] == Verdict::exact ||
                    (verdicts[k] == Verdict::unknown && before && after));
  }
  return exact;
}

}  // namespace batten
