// The choice of the samples.
#include "fit/optimise/working_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>

#include "fit/certify/hull.hpp"
#include "solve/sample_blocks.hpp"
#include "support/ordering.hpp"
#include "support/room.hpp"

namespace batten {
namespace {

/// Each span is cut into `degree` plus this many cells. Each half of a cell gives its worst site,
/// and a cell with no site gives a guard. Fewer cells make steps cheaper, but breaches commoner.
constexpr std::size_t extra_cells = 3;
/// A seed does not press against the corridor.
constexpr std::size_t extra_seed_cells = 2;

/// Where the sites are denser than this, their errors are looked at in strides.
constexpr std::size_t looks_per_half_cell = 12;

/// Where a curve has strayed, a guard at the edge of the corridor pulls this share as hard as a
/// typical site. Each further stray there multiplies that, up to a limit at which the sites all but
/// give way.
constexpr double first_stiffness = 0.03;
constexpr double stiffness_growth = 3;
constexpr double max_stiffness = 30;

/// The worst site in each half of each cell of a span. How many sites a cell has is beyond a
/// processor's guessing, so they are ranked without a branch.
class WorstSites {
 public:
  WorstSites(const Stretch& stretch, std::size_t halves)
      : parameters_(stretch.parameters.data()), errors_(stretch.errors.data()), halves_(halves) {}

  /// For the `sites` of a span. All those of the last must have been taken.
  void rank(Range sites, double left, double width) {
    first_ = sites.first;
    const std::size_t looks = looks_per_half_cell * halves_;
    const std::size_t stride = sites.size() < looks ? 1 : 1 + sites.size() / looks;
    const double rate = static_cast<double>(halves_) / width;
    const auto last_half = static_cast<double>(halves_ - 1);
    std::uint64_t best = 0;
    std::ptrdiff_t last = 0;
    for (std::size_t i = sites.first; i < sites.last; i += stride) {
      const double place = std::max(0.0, std::min(last_half, (parameters_[i] - left) * rate));
      const auto half = static_cast<std::ptrdiff_t>(place);
      // The bits of a positive float are in its order. Of equal errors, the first wins.
      const std::uint64_t rank = std::uint64_t{std::bit_cast<std::uint32_t>(errors_[i])} << 32U |
                                 ~static_cast<std::uint32_t>(i - sites.first);
      best = std::max(best & -std::uint64_t{half == std::exchange(last, half)}, rank);
      ranks_[static_cast<std::size_t>(half)] = best;
    }
  }

  /// Appends the sites of a cell, counted from `offset`, and forgets them. It may write one more.
  std::size_t* take(std::size_t cell, std::size_t offset, std::size_t* next) {
    for (const std::size_t half : {2 * cell, 2 * cell + 1}) {
      const std::uint64_t rank = std::exchange(ranks_[half], 0);
      *next = offset + first_ + ~static_cast<std::uint32_t>(rank);
      next += rank != 0 ? 1 : 0;
    }
    return next;
  }

 private:
  const double* parameters_;
  const float* errors_;
  std::size_t halves_;
  std::size_t first_ = 0;
  std::array<std::uint64_t, 2 * (max_degree + extra_cells)> ranks_{};
};

}  // namespace

void WorkingSet::stiffen(std::span<const Breach> breaches) {
  assert(purpose_ == Purpose::least_squares);
  stiffness_.resize(corridor_.lap);
  for (std::size_t k = 0; k < breaches.size(); ++k) {
    if (k > 0 && breaches[k].site == breaches[k - 1].site) continue;
    double& stiffness = stiffness_[breaches[k].site % corridor_.lap];
    stiffness = std::clamp(stiffness_growth * stiffness, first_stiffness, max_stiffness);
  }
}

void WorkingSet::choose_worst_sites(const Stretch& stretch) {
  const Knots knots = stretch.draft.knots();
  const std::size_t cells =
      knots.degree + (purpose_ == Purpose::seed ? extra_seed_cells : extra_cells);
  const double per_cell = 1 / static_cast<double>(cells);
  // A guard needs its gap, and none follows the last site of the corridor.
  const std::size_t last_gap = corridor_.size() - 2;
  const std::size_t first_site = stretch.first_site;
  resize_roomily(sites_, 2 * cells * knots.spans());
  guards_.reserve(sites_.capacity() / 4);
  std::size_t* end = sites_.data();
  WorstSites worst(stretch, 2 * cells);
  for_each_span(stretch.draft.breaks(), stretch.parameters, [&](std::size_t span, Range sites) {
    const double width = knots.width(span);
    worst.rank(sites, knots.left(span), width);
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const std::size_t* const before = std::exchange(end, worst.take(cell, first_site, end));
      if (end > before) {
        sites.first = end[-1] + 1 - first_site;
        continue;
      }
      const double middle =
          knots.left(span) + width * ((static_cast<double>(cell) + 0.5) * per_cell);
      while (sites.first < sites.last && stretch.parameters[sites.first] < middle) ++sites.first;
      if (first_site + sites.first - 1 > last_gap) continue;
      guards_.push_back({static_cast<std::size_t>(end - sites_.data()), middle});
      *end++ = first_site + sites.first - 1;
    }
  });
  sites_.resize(static_cast<std::size_t>(end - sites_.data()));
}

void WorkingSet::choose_all_sites(const Stretch& stretch) {
  const Knots knots = stretch.draft.knots();
  const std::size_t cells = knots.degree + extra_cells;
  sites_.clear();
  sites_.reserve(stretch.sites() + knots.spans() * cells);
  const auto add_guard = [&](std::size_t gap, double t) {
    guards_.push_back({sites_.size(), t});
    sites_.push_back(gap);
  };
  std::size_t next = 0;
  const auto take_sites_up_to = [&](std::size_t last) {
    if (stiffness_.empty() || corridor_.is_function()) {
      sites_.resize(sites_.size() + last - next);
      std::iota(sites_.end() - static_cast<std::ptrdiff_t>(last - next), sites_.end(),
                stretch.first_site + next);
      next = last;
    }
    for (; next < last; ++next) {
      const std::size_t site = stretch.first_site + next;
      // A stiff gap needs a guard even if it is too short to hold a whole cell.
      if (next > 0 && stiffness_of(site - 1) > 0 &&
          (guards_.empty() || guards_.back().sample + 1 < sites_.size()))
        add_guard(site - 1, (stretch.parameters[next - 1] + stretch.parameters[next]) / 2);
      sites_.push_back(site);
    }
  };
  std::size_t passed = 0;
  for (std::size_t span = 0, in_cell = 0; span < knots.spans(); ++span) {
    const double half_cell = knots.width(span) / static_cast<double>(2 * cells);
    for (std::size_t cell = 0; cell < cells && half_cell > 0; ++cell) {
      const double middle = knots.left(span) + half_cell * static_cast<double>(2 * cell + 1);
      const double end = cell + 1 == cells ? knots.right(span) : middle + half_cell;
      in_cell = count_up_to(stretch.parameters, end, passed + in_cell) - passed;
      passed += in_cell;
      if (in_cell > 0 || stretch.first_site + passed >= corridor_.size()) continue;
      take_sites_up_to(passed);
      add_guard(stretch.first_site + passed - 1, middle);
    }
  }
  take_sites_up_to(passed);
}

void WorkingSet::aim_guards(const PowerForm& guide) {
  with_shape(guide.degree(), guide.dimension(), [&]<class S>(S) {
    const Columns& sites = corridor_.sites;
    std::size_t span = 0;
    for (Guard& guard : guards_) {
      if (guard.share != unaimed) continue;
      // In one dimension the capsule is an interval, which is a ball about its middle.
      guard.share = 0.5;
      if (corridor_.is_function() && purpose_ == Purpose::prune) continue;
      while (span + 1 < guide.spans() && guide.right(span) <= guard.parameter) ++span;
      const std::size_t gap = sites_[guard.sample];
      const Spine<S> spine(
          sites.columns(), [&](std::size_t a) { return sites[a][gap]; },
          [&](std::size_t a) { return sites[a][gap + 1]; });
      guard.share =
          spine.share_nearest(point_on<S>(guide, span, guide.u_of(span, guard.parameter)));
    }
  });
}

void WorkingSet::choose(const Stretch& stretch, const PowerForm& guide, double typical_error) {
  assert(stretch.is_consistent());
  typical_error_ = typical_error;
  guards_.clear();
  purpose_ == Purpose::least_squares ? choose_all_sites(stretch) : choose_worst_sites(stretch);
  aim_guards(guide);
  pack(stretch);
}

void WorkingSet::add(std::span<const Breach> breaches, const Stretch& stretch,
                     const PowerForm& form) {
  struct Sample {
    std::size_t site;
    bool guard = false;
    double parameter = 0;
    double share = unaimed;

    [[nodiscard]] auto place() const { return std::tuple(site, guard, parameter, share); }
  };
  std::vector<Sample> samples;
  samples.reserve(sites_.size() + breaches.size());
  for (const std::size_t site : sites_) samples.push_back({site});
  for (const Guard& guard : guards_) {
    const std::size_t gap = sites_[guard.sample];
    const auto [from, to] = stretch.gap_range(gap);
    samples[guard.sample] = {gap, true, std::clamp(parameters[guard.sample], from, to),
                             guard.share};
  }

  const auto half_cell_of = [&](const Breach& breach) {
    const auto cells = static_cast<double>(form.degree() + extra_cells);
    return std::pair(breach.span, std::floor(form.u_of(breach.span, breach.parameter) * cells));
  };
  for (std::size_t first = 0, last = 0; first < breaches.size(); first = last) {
    while (last < breaches.size() && half_cell_of(breaches[last]) == half_cell_of(breaches[first]))
      ++last;
    const Breach& worst =
        *std::ranges::max_element(breaches.subspan(first, last - first), {}, &Breach::ratio);
    const Sample sample{worst.site, worst.in_gap, worst.in_gap ? worst.parameter : 0};
    const auto next = std::ranges::lower_bound(samples, sample.place(), {}, &Sample::place);
    if (worst.in_gap || next == samples.end() || next->place() != sample.place())
      samples.insert(next, sample);
  }

  sites_.clear();
  guards_.clear();
  for (const Sample& sample : samples) {
    if (sample.guard) guards_.push_back({sites_.size(), sample.parameter, sample.share});
    sites_.push_back(sample.site);
  }
  aim_guards(form);
  pack(stretch);
}

}  // namespace batten
