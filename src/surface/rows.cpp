#include "surface/rows.hpp"

#include <algorithm>
#include <cassert>

#include "spline/energy.hpp"

namespace batten {
namespace {

/// The weight of bending, for a distance of 1 between places. It smooths over about its fourth
/// root.
constexpr double row_bending = 1e-5;
/// Keeps rounding from making a pivot negative where the places leave a control point open.
constexpr double row_ridge = 1e-12;

}  // namespace

std::vector<double> transposed_table(std::span<const double> table, std::size_t width) {
  constexpr std::size_t block = 8;  // The numbers in a line of the cache.
  const std::size_t height = table.size() / width;
  std::vector<double> turned(table.size());
  for (std::size_t first = 0; first < height; first += block) {
    for (std::size_t j = 0; j < width; ++j) {
      for (std::size_t i = first; i < std::min(first + block, height); ++i)
        turned[j * height + i] = table[i * width + j];
    }
  }
  return turned;
}

void evaluate_rows(const Sampling& sampling, std::span<const double> controls, std::size_t width,
                   std::span<const double> minus, std::span<double> rows) {
  assert(rows.size() == sampling.size() * width && minus.size() == rows.size());
  with_order(sampling.order, [&](auto order) {
    for (std::size_t i = 0; i < sampling.size(); ++i) {
      BasisValues weights{};
      std::copy_n(sampling.weights(i), std::size_t{order}, weights.begin());
      const double* from = &controls[sampling.spans[i] * width];
      const double* less = &minus[i * width];
      double* __restrict row = &rows[i * width];
      for (std::size_t j = 0; j < width; ++j) {
        double sum = weights[0] * from[j];
        for (std::size_t k = 1; k < order; ++k) sum += weights[k] * from[k * width + j];
        row[j] = sum - less[j];
      }
    }
  });
}

RowFit::RowFit(const Knots& knots, const Sampling& sampling, Range free, double spacing)
    : sampling_(sampling), free_(free), band_(free.size()) {
  const auto add = [&](std::size_t span, const auto& entry) {
    for (std::size_t k = 0; k <= knots.degree; ++k) {
      for (std::size_t l = 0; l <= k; ++l) {
        if (free.contains(span + k) && free.contains(span + l))
          band_[span + k - free.first][k - l] += entry(k, l);
      }
    }
  };
  for (std::size_t i = 0; i < sampling.size(); ++i) {
    const double* weights = sampling.weights(i);
    add(sampling.spans[i], [&](std::size_t k, std::size_t l) { return weights[k] * weights[l]; });
  }
  for (std::size_t span = 0; span < knots.spans() && spacing > 0; ++span) {
    const SpanMatrix bending = product_integrals(knots, span, 2);
    const double length = std::min(spacing, knots.width(span));
    add(span, [&](std::size_t k, std::size_t l) {
      return row_bending * length * length * length * bending[k][l];
    });
  }
  determined_ = factor();
}

bool RowFit::factor() {
  for (std::size_t i = 0; i < band_.size(); ++i) {
    BasisValues& row = band_[i];
    const std::size_t reach = std::min(i, sampling_.order - 1);
    for (std::size_t k = reach; k > 0; --k) {
      for (std::size_t l = reach; l > k; --l) row[k] -= row[l] * band_[i - k][l - k];
    }
    double pivot = row[0] > 0 ? row[0] * (1 + row_ridge) : 1;
    for (std::size_t k = 1; k <= reach; ++k) {
      const double scaled = row[k] * band_[i - k][0];
      pivot -= scaled * row[k];
      row[k] = scaled;
    }
    if (!(pivot > 0)) return false;
    row[0] = 1 / pivot;
  }
  return true;
}

std::vector<double> RowFit::solve(std::span<const double> rows, std::size_t width) const {
  assert(determined_ && rows.size() == sampling_.size() * width);
  std::vector<double> sums(free_.size() * width);
  const auto line = [&](std::size_t i) { return &sums[i * width]; };
  const std::size_t order = sampling_.order;
  vectorised(best_instruction_set(), [&] {
    for (std::size_t i = 0; i < sampling_.size(); ++i) {
      for (std::size_t k = 0; k < order; ++k) {
        if (const std::size_t control = sampling_.spans[i] + k; free_.contains(control))
          add_multiple(sampling_.weights(i)[k], &rows[i * width], line(control - free_.first),
                       width);
      }
    }
    for (std::size_t i = 0; i < band_.size(); ++i) {
      for (std::size_t k = 1; k < std::min(order, i + 1); ++k)
        add_multiple(-band_[i][k], line(i - k), line(i), width);
    }
    for (std::size_t i = band_.size(); i-- > 0;) {
      for (double& sum : std::span(line(i), width)) sum *= band_[i][0];
      for (std::size_t k = 1; k < std::min(order, band_.size() - i); ++k)
        add_multiple(-band_[i + k][k], line(i + k), line(i), width);
    }
  });
  return sums;
}

}  // namespace batten
