#pragma once

#include <cstddef>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "support/parallel.hpp"

namespace batten {

/// Cuts `stretch` into chunks of about `spans` spans, calls `work(chunk)` for each on any thread,
/// and joins them again. The cuts do not depend on the threads. If `staggered`, they lie halfway
/// between where they otherwise would, which frees the knots that were held.
template <class Work>
void for_each_chunk(Stretch& stretch, std::size_t spans, bool staggered, unsigned threads,
                    const Work& work) {
  std::vector<Range> ranges{{0, staggered ? spans / 2 : spans}};
  while (ranges.back().last + spans / 4 < stretch.draft.spans())
    ranges.push_back({ranges.back().last, ranges.back().last + spans});
  ranges.back().last = stretch.draft.spans();

  std::vector<Stretch> chunks(ranges.size());
  parallel_for(chunks.size(), threads, [&](std::size_t i) {
    Stretch& chunk = chunks[i];
    stretch.cut(ranges[i], chunk);
    if (chunk.draft.periodic()) chunk.draft.head = chunk.draft.tail = End::joined;
    work(chunk);
  });
  concatenate(chunks, stretch, threads);
}

}  // namespace batten
