#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <mutex>
#include <numeric>
#include <span>
#include <thread>
#include <vector>

namespace batten {

/// Resolves the user's thread count, where 0 means one for each core.
inline unsigned thread_count(unsigned requested) {
  return requested > 0 ? requested : std::max(1U, std::thread::hardware_concurrency());
}

/// Joins when it ends, as does `std::jthread`, which libc++ lacks before version 20.
struct JoiningThread : std::thread {
  using std::thread::thread;
  JoiningThread(JoiningThread&&) = default;
  ~JoiningThread() {
    if (joinable()) join();
  }
};

/// Calls `work(i)` for each i below `count`. If calls throw, the exception of the lowest i is
/// rethrown, so that errors too are independent of the number of threads.
template <class Work>
void parallel_for(std::size_t count, unsigned threads, const Work& work) {
  const std::size_t workers = count > 1 ? std::min<std::size_t>(thread_count(threads), count) : 1;
  std::atomic<std::size_t> next = 0;
  std::mutex failure_lock;
  std::size_t failed_at = count;
  std::exception_ptr failure;
  const auto run = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        work(i);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(failure_lock);
        if (i < failed_at) {
          failed_at = i;
          failure = std::current_exception();
        }
      }
    }
  };
  {
    std::vector<JoiningThread> helpers;
    for (std::size_t i = 1; i < workers; ++i) helpers.emplace_back(run);
    run();
  }
  if (failure) std::rethrow_exception(failure);
}

/// Light work on so many rows repays the start of a thread.
inline constexpr std::size_t block_rows = 32'768;

inline std::size_t count_blocks(std::size_t rows) { return (rows + block_rows - 1) / block_rows; }

/// Calls `work(first, last)` for blocks that cover the rows. They do not depend on the threads.
template <class Work>
void for_each_block(std::size_t rows, unsigned threads, const Work& work) {
  parallel_for(count_blocks(rows), threads, [&](std::size_t block) {
    work(block * block_rows, std::min(rows, (block + 1) * block_rows));
  });
}

/// The same, returning the results of the calls in order.
template <class Work>
auto map_blocks(std::size_t rows, unsigned threads, const Work& work) {
  std::vector<decltype(work(rows, rows))> results(count_blocks(rows));
  for_each_block(rows, threads, [&](std::size_t first, std::size_t last) {
    results[first / block_rows] = work(first, last);
  });
  return results;
}

/// Calls `work(i, threads)` for jobs of the given sizes. A job with more than its share of the
/// total gets all the threads to itself, and the others get one each.
template <class Work>
void share_threads(std::span<const std::size_t> sizes, unsigned threads, const Work& work) {
  if (sizes.size() == 1) return work(0, threads);
  threads = thread_count(threads);
  const std::size_t total = std::accumulate(sizes.begin(), sizes.end(), std::size_t{0});
  const auto large = [&](std::size_t i) {
    return threads > 1 && 2 * std::size_t{threads} * sizes[i] > total;
  };
  for (std::size_t first = 0, last = 0; first < sizes.size(); first = last + 1) {
    for (last = first; last < sizes.size() && !large(last);) ++last;
    parallel_for(last - first, threads, [&](std::size_t k) { work(first + k, 1U); });
    if (last < sizes.size()) work(last, threads);
  }
}

}  // namespace batten
