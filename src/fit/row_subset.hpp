#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fit/request.hpp"

namespace batten {

/// A request without some of its rows.
class RowSubset {
 public:
  /// `left_out` is in order, and has no pin or named corner.
  RowSubset(const Request& whole, std::span<const std::size_t> left_out);

  [[nodiscard]] Request request() const { return {points_, options, user_rows_}; }

  /// Gives a result for this subset a parameter for each row of the whole request.
  [[nodiscard]] FitResult widen(FitResult result) const;

  FitOptions options;

 private:
  const Request& whole_;
  std::vector<std::size_t> kept_;
  std::vector<std::size_t> user_rows_;
  Points points_;
};

/// The rows whose weight is 0.
std::vector<std::size_t> weightless_rows(std::span<const double> weights);

}  // namespace batten
