#include <fmt/format.h>

#include <utility>

#include <batten/error.hpp>
#include <batten/points.hpp>

namespace batten {

Points::Points(std::size_t dimension, std::vector<double> values)
    : dimension_(dimension), values_(std::move(values)) {
  if (!values_.empty() && (dimension == 0 || values_.size() % dimension != 0)) {
    throw InvalidInput(
        fmt::format("{} numbers do not make whole rows of {}", values_.size(), dimension));
  }
}

Points::Points(std::initializer_list<std::initializer_list<double>> rows) {
  for (const auto& row : rows) push_back(row);
}

void Points::push_back(std::span<const double> point) {
  if (dimension_ == 0) dimension_ = point.size();
  if (point.size() != dimension_) {
    throw InvalidInput(fmt::format("row {} has {} coordinates, but the points have {}", size() + 1,
                                   point.size(), dimension_));
  }
  values_.insert(values_.end(), point.begin(), point.end());
}

}  // namespace batten
