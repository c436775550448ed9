#include "papers/curvature/whittaker.hpp"

#include <array>
#include <cmath>

#include "solve/cross_validation.hpp"
#include "support/vec.hpp"

namespace batten {
namespace {

constexpr std::array<double, 4> third_difference{-1, 3, -3, 1};
constexpr std::size_t width = third_difference.size() - 1;

/// From no smoothing to the most that double precision can solve for, which averages over about a
/// thousand points.
constexpr int lowest_power = -3;
constexpr int highest_power = 13;

/// The strength is chosen on this many points at most, from runs spread along the data.
constexpr std::size_t sample_runs = 8;
constexpr std::size_t run_length = 3000;

void add_identity(Skyline& matrix) {
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix(i, i) += 1;
}

class Smoother {
 public:
  /// No difference reaches across a multiple of `run`.
  Smoother(const Points& points, bool closed, std::size_t run)
      : differences(Skyline::banded(points.size(), width, closed)),
        closed_(closed),
        points_(points),
        pulls_(points.dimension(), std::vector<double>(points.size())) {
    const std::size_t count = points.size();
    for (std::size_t i = 0; i < count; ++i) {
      if (!closed && i % run + width >= run) continue;
      const auto row = [&](std::size_t k) { return i + k < count ? i + k : i + k - count; };
      Vec difference(points.dimension());
      for (std::size_t k = 1; k <= width; ++k)
        difference = difference + third_difference[k] * (Vec(points[row(k)]) - Vec(points[i]));
      for (std::size_t k = 0; k <= width; ++k) {
        for (std::size_t a = 0; a < points.dimension(); ++a)
          pulls_[a][row(k)] += third_difference[k] * difference[a];
        for (std::size_t l = 0; l <= width; ++l)
          differences.add_lower(row(k), row(l), third_difference[k] * third_difference[l]);
      }
    }
  }

  /// Solves for the change rather than the points, which keeps large coordinates out of it.
  /// Returns the sum of the squared changes.
  double apply(double strength, const Skyline& factors, Points& smooth) const {
    smooth = points_;
    double sum = 0;
    for (std::size_t a = 0; a < pulls_.size(); ++a) {
      std::vector<double> change = pulls_[a];
      factors.solve(change);
      for (std::size_t i = 0; i < change.size(); ++i) {
        smooth[i][a] -= strength * change[i];
        sum += square(strength * change[i]);
      }
    }
    return sum;
  }

  [[nodiscard]] double validated_strength() const {
    Skyline identity = Skyline::banded(points_.size(), width, closed_);
    add_identity(identity);
    Points smooth;
    const auto error = [&](double strength, const Skyline& factors) {
      return apply(strength, factors, smooth);
    };
    return cross_validate({identity, differences, static_cast<double>(points_.size()), error},
                          lowest_power, highest_power)
        .epsilon;
  }

  Skyline differences;

 private:
  bool closed_;
  const Points& points_;
  std::vector<std::vector<double>> pulls_;
};

double sampled_strength(const Points& points) {
  Points sample(points.dimension());
  for (std::size_t k = 0; k < sample_runs * run_length; ++k) {
    sample.push_back(points[k / run_length * (points.size() / sample_runs) + k % run_length]);
  }
  return Smoother(sample, false, run_length).validated_strength();
}

}  // namespace

Smoothed whittaker_smooth(const Points& points, bool closed) {
  Smoothed smoothed{points};
  if (points.size() <= 2 * width) return smoothed;
  const double strength = points.size() > sample_runs * run_length
                              ? sampled_strength(points)
                              : Smoother(points, closed, points.size()).validated_strength();
  Smoother smoother(points, closed, points.size());
  // The matrix becomes 1 + strength D in place, since a copy would be the peak of the memory.
  Skyline& factors = smoother.differences;
  factors.add(strength - 1, factors);
  add_identity(factors);
  if (!factors.factor()) return smoothed;
  const double variance =
      smoother.apply(strength, factors, smoothed.points) / static_cast<double>(points.size());
  // The gain at the frequency w is 1 / (1 + strength w^6). Its square times w^2 and w^4 integrates
  // to these.
  smoothed.slope_noise = std::sqrt(variance / 12 * std::pow(1 + strength, -3.0 / 6));
  smoothed.bend_noise = std::sqrt(variance / 18 * std::pow(1 + strength, -5.0 / 6));
  return smoothed;
}

}  // namespace batten
