#include "fit/noise/standard_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <batten/error.hpp>

#include "solve/skyline.hpp"
#include "spline/basis.hpp"
#include "spline/energy.hpp"
#include "spline/knot_vectors.hpp"

namespace batten {
namespace {

/// The polyline has this many pieces in each span, which follow the error to a few percent.
constexpr std::size_t pieces_per_span = 6;
/// A control point that no site decides is uncertain by the rise of the function around it, plus
/// this many deviations.
constexpr double undecided_widths = 10;
/// The criterion leaves out knots that would gain nearly their price, and the bias of that is about
/// half the variance. This factor on the error allows for it.
constexpr double omitted_knots_factor = 1.25;
/// Added to the diagonal, relative to it, to outweigh the rounding of a strong penalty.
constexpr double covariance_ridge = 1e-13;

/// Moving a knot a little changes a spline by one that has that knot once more. So the splines on
/// doubled knots hold all that the fit could have become.
std::vector<double> with_knots_doubled(std::span<const double> breaks, std::size_t degree) {
  std::vector<double> doubled{breaks.front()};
  std::size_t repeats = 0;
  for (std::size_t k = 1; k + 1 < breaks.size(); ++k) {
    doubled.push_back(breaks[k]);
    repeats = breaks[k] == breaks[k - 1] ? repeats + 1 : 1;
    if (breaks[k] > breaks.front() && breaks[k] < breaks[k + 1] && repeats <= degree)
      doubled.push_back(breaks[k]);
  }
  doubled.push_back(breaks.back());
  return doubled;
}

/// The covariance of the control points on some knots, in variances.
class Covariance {
 public:
  Covariance(const Knots& knots, bool periodic)
      : knots_(knots),
        size_(periodic ? knots.spans() : knots.controls()),
        matrix_(Skyline::banded(size_, knots.degree, periodic)) {}

  void add_sites(const Corridor& corridor) {
    std::size_t span = 0;
    for (std::size_t site = 0; site < corridor.lap; ++site) {
      const double x = corridor.given_parameters[site];
      span = knots_.span_near(x, span);
      const BasisValues values = knots_.basis(span, x);
      add(span, [&](std::size_t k, std::size_t l) {
        return corridor.weights[site] * values[k] * values[l];
      });
    }
  }

  void add_penalty(Stiffness penalty) {
    for (std::size_t span = 0; span < knots_.spans() && penalty.epsilon > 0; ++span) {
      const SpanMatrix integrals = product_integrals(knots_, span, penalty.order);
      add(span, [&](std::size_t k, std::size_t l) { return penalty.epsilon * integrals[k][l]; });
    }
  }

  void add_prior(const Spline& fitted, double deviation) {
    for (std::size_t j = 0; j < size_; ++j) {
      const auto at = [&](double x) {
        return fitted(std::clamp(x, knots_.start(), knots_.end()))[0];
      };
      const double middle = at(knots_.greville(j));
      const double rise = std::abs(at(knots_.values[j]) - middle) +
                          std::abs(at(knots_.values[j + knots_.degree + 1]) - middle);
      matrix_(j, j) += 1 / square(rise / deviation + undecided_widths);
    }
  }

  void invert() {
    matrix_.add_ridge(covariance_ridge);
    if (!matrix_.factor()) throw GaveUp("the solver gave up on the standard errors");
    matrix_ = matrix_.inverse();
  }

  [[nodiscard]] double at(double x) const {
    const std::size_t span = knots_.span_at(x);
    const BasisValues values = knots_.basis(span, x);
    double sum = 0;
    for (std::size_t k = 0; k <= knots_.degree; ++k) {
      for (std::size_t l = 0; l <= knots_.degree; ++l) {
        const std::size_t i = (span + k) % size_;
        const std::size_t j = (span + l) % size_;
        sum += values[k] * values[l] * matrix_(std::max(i, j), std::min(i, j));
      }
    }
    return std::max(sum, 0.0);
  }

 private:
  template <class Entry>
  void add(std::size_t span, const Entry& entry) {
    const auto wrapped = [&](std::size_t k) { return span + k - (span + k < size_ ? 0 : size_); };
    for (std::size_t k = 0; k <= knots_.degree; ++k) {
      for (std::size_t l = 0; l <= knots_.degree; ++l)
        matrix_.add_lower(wrapped(k), wrapped(l), entry(k, l));
    }
  }

  Knots knots_;
  std::size_t size_;
  Skyline matrix_;
};

}  // namespace

Spline standard_error_of(const Spline& fitted, const Corridor& corridor,
                         const Estimation& estimation) {
  const Knots own = knots_of(fitted);
  const std::span<const double> breaks = own.values.subspan(own.degree, own.spans() + 1);
  const std::vector<double> knots = estimation.free_knots
                                        ? (fitted.closed() ? periodic_knots : clamped_knots)(
                                              with_knots_doubled(breaks, own.degree), own.degree)
                                        : fitted.knots();
  const double deviation = std::sqrt(estimation.variance);
  Covariance covariance({knots, own.degree}, fitted.closed());
  covariance.add_sites(corridor);
  covariance.add_penalty(estimation.penalty);
  covariance.add_prior(fitted, deviation);
  covariance.invert();

  std::vector<double> places;
  for (std::size_t span = 0; span < own.spans(); ++span) {
    for (std::size_t k = 0; k < pieces_per_span; ++k)
      places.push_back(
          std::lerp(own.left(span), own.right(span), static_cast<double>(k) / pieces_per_span));
  }
  places.push_back(own.end());
  places.erase(std::ranges::unique(places).begin(), places.end());
  const double scale = deviation * (estimation.free_knots ? omitted_knots_factor : 1);
  std::vector<double> errors;
  for (const double x : places) errors.push_back(scale * std::sqrt(covariance.at(x)));
  if (fitted.closed()) errors.back() = errors.front();
  return {1, clamped_knots(places, 1), Points(1, std::move(errors)), fitted.closed()};
}

}  // namespace batten
