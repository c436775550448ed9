#include "path/chain_prune.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "path/chain_fitter.hpp"
#include "support/effort.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// A chain of at most so many links is refitted whole, which frees the seam of a ring.
constexpr std::size_t small_chain = 10;
/// A long chain is worked on in chunks of about so many links, and again with other cuts.
constexpr std::size_t chunk_links = 240;
constexpr int pruning_rounds = 3;

/// An arc that rises by more tolerances than this over its chord is not tried as a line.
constexpr double max_straightened_rise = 6;

/// About how far the chain moves if a link and the next become one.
double merging_cost(const Link& one, const Link& other) {
  return std::abs(one.curvature - other.curvature) * one.length * other.length *
         std::min(one.length, other.length) / (one.length + other.length);
}

class ChainEditor {
 public:
  ChainEditor(const PathSearch& search, Chain& chain)
      : track_(search.corridor, search.share),
        fitter_(track_),
        meter_(search.meter),
        reach_(by_effort(search.effort, 2U, 3U, 4U)),
        steps_(by_effort(search.effort, 12, 25, 60)),
        chain_(chain) {}

  /// The cheapest first, so that what is one arc in the data becomes one before the slack is gone.
  void merge_links() {
    const std::vector<Link>& links = chain_.links;
    while (links.size() > 1) {
      std::optional<std::size_t> best;
      double least = HUGE_VAL;
      for (std::size_t k = 0; k + (chain_.is_ring() ? 0 : 1) < links.size(); ++k) {
        const double cost = merging_cost(links[k], links[(k + 1) % links.size()]);
        if (links[k].tried || cost >= least) continue;
        least = cost;
        best = k;
      }
      if (!best) return;
      meter_.add_or_throw(0);
      merge(centred(*best));
    }
  }

  void straighten_links() {
    const auto rise = [](const Link& link) {
      return link.tried ? HUGE_VAL : std::abs(link.sweep()) * link.length / 8;
    };
    for (Link& link : chain_.links) link.tried = link.straight;
    for (auto link = std::ranges::min_element(chain_.links, {}, rise);
         rise(*link) < max_straightened_rise;
         link = std::ranges::min_element(chain_.links, {}, rise)) {
      link->tried = true;
      const std::size_t index = centred(static_cast<std::size_t>(link - chain_.links.begin()));
      const Range range = window({index, index + 1});
      Chain trial = chain_.cut(range);
      trial.links[index - range.first].curvature = 0;
      trial.links[index - range.first].straight = true;
      keep_if_within(range, trial, targets_of(track_, chain_.cut(range), Choice::extremes));
    }
  }

  /// Least squares takes back the tolerance that was not needed, so radii come out true.
  void settle_links() {
    for (std::size_t index = 0; index < chain_.links.size(); index += reach_) {
      const Range range = window({index, index + 1});
      Chain trial = chain_.cut(range);
      const double smallest = trial.smallest_link();
      if (fitter_.settle(trial, targets_of(track_, trial, Choice::even)) &&
          trial.smallest_link() >= smallest && !fitter_.miss_of(trial))
        chain_.paste(range, trial);
      if (range.size() == chain_.links.size()) return;
    }
  }

 private:
  /// Turns a ring until link `index` is in its middle, and returns where that link is then.
  std::size_t centred(std::size_t index) {
    if (!chain_.is_ring()) return index;
    const std::size_t count = chain_.links.size();
    chain_.rotate((index + count - (count - 1) / 2) % count, track_.corridor().lap);
    return (count - 1) / 2;
  }

  [[nodiscard]] Range window(Range links) const {
    const std::size_t count = chain_.links.size();
    if (count <= small_chain) return {0, count};
    return {links.first - std::min(links.first, reach_), std::min(links.last + reach_, count)};
  }

  bool keep_if_within(Range range, Chain& trial, std::vector<ChainTarget> targets) {
    if (!fitter_.bring_within(trial, std::move(targets), steps_) ||
        trial.smallest_link() < chain_.cut(range).smallest_link())
      return false;
    chain_.paste(range, trial);
    return true;
  }

  void merge(std::size_t index) {
    chain_.links[index].tried = true;
    const Range range = window({index, index + 2});
    Chain trial = chain_.cut(range);
    std::vector<ChainTarget> targets = targets_of(track_, trial, Choice::extremes);
    const std::size_t own = index - range.first;
    Link& link = trial.links[own];
    const Link& next = trial.links[own + 1];
    const double length = link.length + next.length;
    link = {link.start, (link.sweep() + next.sweep()) / length, length,
            link.straight && next.straight};
    trial.links.erase(trial.links.begin() + static_cast<std::ptrdiff_t>(own + 1));
    for (ChainTarget& target : targets) target.link -= target.link > own ? 1 : 0;
    for (std::size_t k = own - std::min<std::size_t>(own, 2);
         k < std::min(own + 2, trial.links.size()); ++k)
      trial.links[k].tried = false;
    keep_if_within(range, trial, std::move(targets));
  }

  Track track_;
  ChainFitter fitter_;
  Meter& meter_;
  /// The links on each side of an edit that are refitted.
  std::size_t reach_;
  int steps_;
  Chain& chain_;
};

/// Calls `edit(editor)` on chunks of the chain, whose cuts move from one `round` to the next.
template <class Edit>
void edit_chunks(const PathSearch& search, unsigned threads, int round, Chain& chain,
                 const Edit& edit) {
  const std::size_t count = chain.links.size();
  if (count <= chunk_links) {
    ChainEditor editor(search, chain);
    return edit(editor);
  }
  if (chain.is_ring()) chain.rotate(chunk_links / 3, search.corridor.lap);
  std::vector<Chain> chunks;
  for (Range range{0, chunk_links / (round % 2 == 0 ? 1 : 2)}; range.first < count;
       range = {range.last, std::min(range.last + chunk_links, count)})
    chunks.push_back(chain.cut(range));
  parallel_for(chunks.size(), threads, [&](std::size_t k) {
    ChainEditor editor(search, chunks[k]);
    edit(editor);
  });
  chain.links.clear();
  for (Chain& chunk : chunks) {
    // The links beside a cut were hemmed in, and get another attempt.
    for (std::size_t k = 0; k < std::min<std::size_t>(3, chunk.links.size()); ++k)
      chunk.links[k].tried = chunk.links[chunk.links.size() - 1 - k].tried = false;
    chain.links.insert(chain.links.end(), chunk.links.begin(), chunk.links.end());
  }
  chain.end = chunks.back().end;
}

}  // namespace

void prune_chain(const PathSearch& search, unsigned threads, Chain& chain) {
  for (int round = 0; round < pruning_rounds; ++round)
    edit_chunks(search, threads, round, chain, [](ChainEditor& editor) { editor.merge_links(); });
  edit_chunks(search, threads, pruning_rounds, chain, [](ChainEditor& editor) {
    editor.settle_links();
    editor.straighten_links();
    editor.settle_links();
  });
}

}  // namespace batten
