#include "solve/skyline.hpp"

#include <algorithm>

#include "solve/dispatch.hpp"
#include "solve/lanes.hpp"

namespace batten {
namespace {

/// With rows longer than this on average, vector loops repay their overhead.
constexpr std::size_t long_row = 32;

constexpr auto short_dot = [](const double* p, const double* q, std::size_t count) {
  double sum = 0;
  for (std::size_t k = 0; k < count; ++k) sum += p[k] * q[k];
  return sum;
};

constexpr auto long_dot = [](const double* p, const double* q, std::size_t count) {
  std::array<Lanes, 2> sums{0, 0};
  std::size_t k = 0;
  for (; k + 2 * Lanes::width <= count; k += 2 * Lanes::width) {
    sums[0] += Lanes::load(p + k) * Lanes::load(q + k);
    sums[1] += Lanes::load(p + k + Lanes::width) * Lanes::load(q + k + Lanes::width);
  }
  return (sums[0] + sums[1]).sum() + short_dot(p + k, q + k, count - k);
};

// Both take the products of x and a row, from `first` up to `j`, off x[j], and return that. `last`
// is x[j - 1]. Waiting for it to come back from memory would take most of the time of a short row.
constexpr auto eliminate_short = [](double* x, double last, const double* row, std::size_t first,
                                    std::size_t j) {
  double rest = x[j];
  if (first == j) return rest;
  for (std::size_t k = first; k + 1 < j; ++k) rest -= x[k] * row[k];
  return x[j] = rest - last * row[j - 1];
};

constexpr auto eliminate_long = [](double* x, double, const double* row, std::size_t first,
                                   std::size_t j) {
  return x[j] -= long_dot(x + first, row + first, j - first);
};

}  // namespace

void Skyline::reset(std::span<const std::size_t> first_columns) {
  first_.assign(first_columns.begin(), first_columns.end());
  base_.resize(size());
  std::size_t used = 0;
  for (std::size_t row = 0; row < size(); ++row) {
    base_[row] = used - first_[row];
    used += row - first_[row] + 1;
  }
  values_.assign(used, 0);
}

Skyline Skyline::banded(std::size_t size, std::size_t width, bool cyclic) {
  std::vector<std::size_t> first(size);
  for (std::size_t row = width; row + (cyclic ? width : 0) < size; ++row) first[row] = row - width;
  Skyline matrix;
  matrix.reset(first);
  return matrix;
}

void Skyline::add(double factor, const Skyline& other) {
  for (std::size_t k = 0; k < values_.size(); ++k) values_[k] += factor * other.values_[k];
}

void Skyline::add_ridge(double share) {
  for (std::size_t i = 0; i < size(); ++i) {
    double& diagonal = (*this)(i, i);
    diagonal = diagonal > 0 ? diagonal * (1 + share) : 1;
  }
}

double Skyline::trace() const {
  double sum = 0;
  for (std::size_t i = 0; i < size(); ++i) sum += (*this)(i, i);
  return sum;
}

std::vector<double> Skyline::times(std::span<const double> x) const {
  std::vector<double> product(size());
  for (std::size_t i = 0; i < size(); ++i) {
    const double* row = &values_[base_[i]];
    product[i] = short_dot(row + first_[i], &x[first_[i]], i + 1 - first_[i]);
    for (std::size_t j = first_[i]; j < i; ++j) product[j] += row[j] * x[i];
  }
  return product;
}

// The diagonal ends up holding the reciprocals of D.
template <class Eliminate>
bool Skyline::factor_with(const Eliminate& eliminate) {
  for (std::size_t i = 0; i < size(); ++i) {
    double* row = &values_[base_[i]];
    double last = row[first_[i]];
    for (std::size_t j = first_[i] + 1; j < i; ++j)
      last = eliminate(row, last, values_.data() + base_[j], std::max(first_[i], first_[j]), j);
    double pivot = row[i];
    for (std::size_t j = first_[i]; j < i; ++j) {
      const double scaled = row[j] * values_[base_[j] + j];
      pivot -= scaled * row[j];
      row[j] = scaled;
    }
    if (!(pivot > 0)) return false;
    row[i] = 1 / pivot;
  }
  return true;
}

bool Skyline::factor() {
  if (values_.size() <= long_row * size()) return factor_with(eliminate_short);
  bool definite = false;
  vectorised(best_instruction_set(), [&] { definite = factor_with(eliminate_long); });
  return definite;
}

void Skyline::solve(std::span<double> values) const {
  const auto substitute = [&](const auto& eliminate) {
    double last = 0;
    for (std::size_t i = 0; i < size(); ++i)
      last = eliminate(values.data(), last, values_.data() + base_[i], first_[i], i);
    for (std::size_t i = 0; i < size(); ++i) values[i] *= values_[base_[i] + i];
    for (std::size_t i = size(); i-- > 0;) {
      const double* row = &values_[base_[i]];
      const double value = values[i];
      for (std::size_t j = first_[i]; j < i; ++j) values[j] -= row[j] * value;
    }
  };
  if (values_.size() <= long_row * size()) return substitute(eliminate_short);
  vectorised(best_instruction_set(), [&] { substitute(eliminate_long); });
}

// With Z the inverse, and i and k running over the rows below j that reach column j:
//
//     Z(i, j) = -sum Z(i, k) L(k, j),   Z(j, j) = 1 / D(j) - sum Z(k, j) L(k, j).
Skyline Skyline::inverse() const {
  Skyline inverse = *this;
  std::vector<std::size_t> below;
  std::vector<double> column;
  std::vector<double> sums;
  for (std::size_t j = size(); j-- > 0;) {
    std::erase_if(below, [&](std::size_t row) { return first_[row] > j; });
    column.clear();
    for (const std::size_t row : below) column.push_back((*this)(row, j));
    sums.assign(below.size(), 0);
    for (std::size_t a = 0; a < below.size(); ++a) {
      const double* row = &inverse.values_[base_[below[a]]];
      double sum = row[below[a]] * column[a];
      for (std::size_t b = 0; b < a; ++b) {
        sum += row[below[b]] * column[b];
        sums[b] += row[below[b]] * column[a];
      }
      sums[a] += sum;
    }
    for (std::size_t a = 0; a < below.size(); ++a) {
      inverse(below[a], j) = -sums[a];
      inverse(j, j) += sums[a] * column[a];
    }
    below.insert(below.begin(), j);
  }
  return inverse;
}

double Skyline::inverse_trace(const Skyline& other) const {
  const Skyline entries = inverse();
  double trace = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double* row = &entries.values_[base_[i]];
    trace += 2 * short_dot(row + first_[i], &other.values_[base_[i] + first_[i]], i - first_[i]) +
             row[i] * other(i, i);
  }
  return trace;
}

}  // namespace batten
