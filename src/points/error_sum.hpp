#pragma once

#include <algorithm>
#include <cmath>

#include <batten/result.hpp>

namespace batten {

/// The largest and the weighted RMS error of rows that are measured one by one.
class ErrorSum {
 public:
  void add(double error, double weight = 1) {
    largest_ = std::max(largest_, error);
    squares_ += weight * error * error;
    total_weight_ += weight;
  }

  void state_in(Report& report) const {
    report.max_error = largest_;
    report.rms_error = std::sqrt(squares_ / total_weight_);
  }

 private:
  double largest_ = 0;
  double squares_ = 0;
  double total_weight_ = 0;
};

}  // namespace batten
