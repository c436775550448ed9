#include "papers/bisection/splitting.hpp"

#include <algorithm>

#include "papers/bisection/piece_fitter.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// The parallel split starts with pieces of this many sites for each degree.
constexpr std::size_t start_sites = 32;
/// A thread takes this many pieces at a time.
constexpr std::size_t batch = 32;

/// The largest count up to `most` for which `passes` holds, given that it does for `least`. It
/// doubles before it bisects, so that its work follows the answer rather than `most`.
template <class Passes>
std::size_t longest_passing(std::size_t least, std::size_t most, const Passes& passes) {
  std::size_t failing = most + 1;
  while (failing - least > 1) {
    const std::size_t count =
        failing > most ? std::min(2 * least + 1, most) : (least + failing) / 2;
    (passes(count) ? least : failing) = count;
  }
  return least;
}

class ParallelSplit {
 public:
  ParallelSplit(const Corridor& corridor, std::size_t degree, unsigned threads, Meter& meter)
      : corridor_(corridor), degree_(degree), threads_(threads), meter_(meter) {}

  std::vector<Range> run(Range sites) {
    const std::size_t count = std::max<std::size_t>(sites.size() / (start_sites * degree_), 1);
    std::vector<std::vector<Range>> parts(count);
    for_each(count, [&](PieceFitter& fitter, std::size_t k) {
      const Range part{sites.first + k * sites.size() / count,
                       sites.first + (k + 1) * sites.size() / count};
      halve(fitter, part, parts[k]);
      meter_.add_or_throw(static_cast<double>(part.size()));
    });
    for (const std::vector<Range>& part : parts)
      pieces_.insert(pieces_.end(), part.begin(), part.end());
    join();
    shift();
    join();
    absorb_scraps();
    return std::move(pieces_);
  }

 private:
  template <class Work>
  void for_each(std::size_t count, const Work& work) const {
    parallel_for((count + batch - 1) / batch, threads_, [&](std::size_t first) {
      PieceFitter fitter(corridor_, degree_);
      for (std::size_t k = first * batch; k < std::min((first + 1) * batch, count); ++k)
        work(fitter, k);
    });
  }

  /// Calls `work` on the pairs of neighbours that start at an even place, and then at an odd one.
  /// No two calls at once share a piece. Pieces that end up empty are dropped.
  template <class Work>
  void for_pairs(const Work& work) {
    for (const std::size_t parity : {0U, 1U}) {
      for_each((pieces_.size() - parity) / 2, [&](PieceFitter& fitter, std::size_t k) {
        work(fitter, pieces_[2 * k + parity], pieces_[2 * k + parity + 1]);
      });
      std::erase_if(pieces_, [](const Range& piece) { return piece.size() == 0; });
    }
  }

  static void halve(PieceFitter& fitter, Range sites, std::vector<Range>& pieces) {
    if (fitter.passes(sites)) return pieces.push_back(sites);
    const std::size_t middle = sites.first + sites.size() / 2;
    halve(fitter, {sites.first, middle}, pieces);
    halve(fitter, {middle, sites.last}, pieces);
  }

  void join() {
    for (std::size_t before = 0; before != pieces_.size();) {
      before = pieces_.size();
      for_pairs([](PieceFitter& fitter, Range& left, Range& right) {
        if (fitter.passes({left.first, right.last})) left.last = right.first = right.last;
      });
    }
  }

  /// Of two neighbours, the longer grows into the shorter. That is repeated while pieces vanish.
  void shift() {
    for (std::size_t before = 0, quiet = 0; quiet < 2;
         quiet = before == pieces_.size() ? quiet + 1 : 0) {
      before = pieces_.size();
      meter_.add_or_throw(0);
      for_pairs([](PieceFitter& fitter, Range& left, Range& right) {
        if (left.size() >= right.size()) {
          left.last += longest_passing(0, right.size(), [&](std::size_t more) {
            return fitter.passes({left.first, left.last + more});
          });
          right.first = left.last;
        } else {
          right.first -= longest_passing(0, left.size(), [&](std::size_t more) {
            return fitter.passes({right.first - more, right.last});
          });
          left.last = right.first;
        }
      });
    }
  }

  /// A piece that has run on past a knot at its far end may refuse the last site before this one.
  /// The scrap that this leaves between two long pieces is no piece of its own.
  void absorb_scraps() {
    for (std::size_t k = 1; k + 1 < pieces_.size(); ++k) {
      if (pieces_[k].size() > degree_ ||
          std::min(pieces_[k - 1].size(), pieces_[k + 1].size()) < 4 * degree_)
        continue;
      pieces_[k - 1].last = pieces_[k].first = pieces_[k].last;
    }
    std::erase_if(pieces_, [](const Range& piece) { return piece.size() == 0; });
  }

  const Corridor& corridor_;
  std::size_t degree_;
  unsigned threads_;
  Meter& meter_;
  std::vector<Range> pieces_;
};

}  // namespace

std::vector<Range> split_serially(const Corridor& corridor, Range sites, std::size_t degree,
                                  Meter& meter) {
  PieceFitter fitter(corridor, degree);
  std::vector<Range> pieces;
  while (sites.size() > 0) {
    const std::size_t count = longest_passing(1, sites.size(), [&](std::size_t size) {
      return fitter.passes({sites.first, sites.first + size});
    });
    pieces.push_back({sites.first, sites.first + count});
    sites.first += count;
    meter.add_or_throw(static_cast<double>(count));
  }
  return pieces;
}

std::vector<Range> split_in_parallel(const Corridor& corridor, Range sites, std::size_t degree,
                                     unsigned threads, Meter& meter) {
  return ParallelSplit(corridor, degree, threads, meter).run(sites);
}

}  // namespace batten
