#include "fit/tolerance/even_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fit/optimise/descent.hpp"
#include "fit/tolerance/seed.hpp"
#include "spline/knot_vectors.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// With fewer sites than this to a span, the error no longer falls as a power of the width.
constexpr std::size_t least_sites_per_span = 20;
/// The count overshoots to about twice its final value. On long data it pays to wait for its
/// return.
constexpr std::size_t many_sites = 5000;
constexpr std::size_t passing_sites_per_span = 8;
/// Long stretches are done in parts of about this many sites, on threads.
constexpr std::size_t part_sites = 50'000;
constexpr double seed_aim = 0.6;
/// The error swings from span to span, so each counts as at least this share of its neighbours'.
constexpr double neighbour_share = 0.7;
/// In one round a span becomes at least and at most so many.
constexpr double least_growth = 0.5;
constexpr double most_growth = 3;
/// It ends after so many rounds that have changed the count by less than one part in so many.
constexpr int calm_rounds = 2;
constexpr std::size_t calm_part = 20;
constexpr int max_rounds = 30;

/// For the given sites of `whole`, fitted as an open stretch of their own.
std::vector<double> even_part(const Corridor& corridor, const Stretch& whole, Range sites) {
  Stretch stretch{{whole.draft.degree, whole.draft.dimension, {}, {}},
                  whole.first_site + sites.first,
                  {},
                  std::vector<float>(sites.size()),
                  {}};
  stretch.parameters.assign({&whole.parameters[sites.first], sites.size()});
  std::vector<double> breaks{stretch.parameters[0], stretch.parameters[sites.size() - 1]};
  const std::size_t most_spans =
      sites.size() / (sites.size() > many_sites ? passing_sites_per_span : least_sites_per_span);
  Descent descent(corridor, Purpose::seed);
  for (int round = 0, calm = 0; round < max_rounds && calm < calm_rounds; ++round) {
    lay_on_polyline(corridor, breaks, stretch);
    descent.start(stretch);
    descent.set.choose(stretch, descent.form());
    if (!descent.settle(stretch.draft)) break;
    const std::vector<double> needs =
        needs_of(descent.set.worst_by_span(descent.form()), seed_aim, stretch.draft.degree + 1);
    const auto count =
        static_cast<std::size_t>(std::ceil(std::accumulate(needs.begin(), needs.end(), 0.0)));
    if (count > most_spans) break;
    calm += std::max(count, needs.size()) - std::min(count, needs.size()) <= 1 + count / calm_part
                ? 1
                : 0;
    std::vector<double> even = equal_shares(breaks, needs, count);
    if (has_empty_span(even)) break;
    breaks = std::move(even);
  }
  return breaks;
}

}  // namespace

std::vector<double> needs_of(std::span<const double> errors, double aim, std::size_t order) {
  std::vector<double> needs;
  for (std::size_t k = 0; k < errors.size(); ++k) {
    const double beside =
        std::max(errors[k > 0 ? k - 1 : 0], errors[std::min(k + 1, errors.size() - 1)]);
    const double ratio = std::max(errors[k], neighbour_share * beside) / aim;
    needs.push_back(
        std::clamp(std::pow(ratio, 1 / static_cast<double>(order)), least_growth, most_growth));
  }
  return needs;
}

std::vector<double> even_breaks(const Corridor& corridor, const Stretch& stretch,
                                unsigned threads) {
  std::vector<double> given = stretch.draft.copy_breaks();
  if (stretch.sites() < 8 * least_sites_per_span || corridor.constraints.any() ||
      has_empty_span(given))
    return given;
  std::vector<std::vector<double>> parts(1 + stretch.sites() / part_sites);
  const auto cut = [&](std::size_t k) { return k * (stretch.sites() - 1) / parts.size(); };
  parallel_for(parts.size(), threads, [&](std::size_t k) {
    parts[k] = even_part(corridor, stretch, {cut(k), cut(k + 1) + 1});
  });
  std::vector<double> breaks;
  for (const std::vector<double>& part : parts)
    breaks.insert(breaks.end(), part.begin(), part.end() - 1);
  breaks.push_back(given.back());
  return breaks.size() < given.size() || has_empty_span(breaks) ? given : breaks;
}

}  // namespace batten
