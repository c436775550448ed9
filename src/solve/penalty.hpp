#pragma once

#include <cstddef>
#include <vector>

#include "solve/lanes.hpp"

namespace batten {

class PowerForm;

/// A cost to the second order, in the changes of the coefficients of each span's polynomials. The
/// constant terms do not count, and the others are numbered by `index`. Each value is that of four
/// spans, from `first` on.
class CoefficientCosts {
 public:
  static constexpr std::size_t index(std::size_t degree, std::size_t axis, std::size_t power) {
    return axis * degree + power - 1;
  }

  void reset(std::size_t coefficients, std::size_t spans) {
    size_ = coefficients;
    values_.resize(Lanes::needed_for(spans) * (size_ + 1) * size_);
  }

  /// Half of the Gauss-Newton Hessian, row by row, and then half of the gradient, negated.
  [[nodiscard]] const Lanes* of(std::size_t first) const { return &values_[offset(first)]; }
  Lanes& stiffness(std::size_t first, std::size_t row, std::size_t column) {
    return values_[offset(first) + row * size_ + column];
  }
  Lanes& pull(std::size_t first, std::size_t row) { return stiffness(first, size_, row); }

 private:
  [[nodiscard]] std::size_t offset(std::size_t first) const {
    return first / Lanes::width * (size_ + 1) * size_;
  }

  std::size_t size_ = 0;
  std::vector<Lanes> values_;
};

/// A cost on the shape of a draft, which a step lowers together with the loss of its samples.
class Penalty {
 public:
  Penalty() = default;
  Penalty(const Penalty&) = delete;
  Penalty& operator=(const Penalty&) = delete;
  virtual ~Penalty() = default;

  [[nodiscard]] virtual double value(const PowerForm& form) = 0;
  [[nodiscard]] virtual const CoefficientCosts& costs(const PowerForm& form) = 0;
};

}  // namespace batten
