#pragma once

#include <algorithm>
#include <mutex>

#include <batten/error.hpp>
#include <batten/methods.hpp>

namespace batten {

/// Adds up the work that several threads finish, and tells the user's callback, one call at a time.
class Meter {
 public:
  /// `total` is all the work, in any unit. The callback may be empty.
  Meter(const Progress& progress, double total) : progress_(progress), total_(total) {}

  /// Returns false once the user has asked to stop.
  [[nodiscard]] bool add(double work) {
    if (!progress_) return true;
    const std::scoped_lock guard(lock_);
    done_ += work;
    stopped_ = stopped_ || !progress_(std::min(done_ / total_, 1.0));
    return !stopped_;
  }

  /// For work that has nothing to show until it is complete.
  void add_or_throw(double work) {
    if (!add(work)) throw Cancelled();
  }

 private:
  const Progress& progress_;
  double total_;
  double done_ = 0;
  bool stopped_ = false;
  std::mutex lock_;
};

}  // namespace batten
