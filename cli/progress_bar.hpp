#pragma once

#include <chrono>
#include <mutex>

namespace batten::cli {

/// A bar on standard error. It appears only on a terminal, and only once the work has proved long.
class ProgressBar {
 public:
  explicit ProgressBar(bool quiet);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// Adds to the share of the work that is done. Any thread may call it.
  void advance(double share);

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  bool shown_ = false;
  double done_ = 0;
  Clock::time_point next_drawing_;
  std::mutex lock_;
};

}  // namespace batten::cli
