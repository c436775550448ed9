// The nearest surface that keeps every point within its band, by Hildreth's method (1957): ascent
// on the dual, one point at a time. A point that is outside pushes the surface until it is on the
// edge of its band, and takes its push back when the others make it needless.
//
// With b the basis functions at the point and M the metric of "nearest", a push moves the control
// points along M^-1 b. The plain metric would be slow, since a cubic net has a condition of some
// hundreds. The integral of the squared change has none of that, and its matrix is a Kronecker
// product. So a push is a product of one short shape for each direction, and nothing is factored.
//
// Only the few points near the edges of their bands take part. Scans of the strip find them.
#include "surface/band_fit.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "solve/skyline.hpp"
#include "spline/energy.hpp"

namespace batten {
namespace {

constexpr std::size_t push_reach = PushShapes::reach;
/// At 1 a push is the plain one, and at 2 they need not converge. Between, they take fewer sweeps.
constexpr double relaxation = 1.6;
/// A push of less than this share of the radius is not worth making.
constexpr double least_push = 0.01;
/// A point takes part once a scan finds it beyond this share of its radius.
constexpr double near_edge = 0.93;
/// A point that the free lines barely reach would throw them far. Its pushes are cut as if those
/// had this share more of a say.
constexpr double push_damping = 0.02;
/// However near the worst point is, it counts as this far beyond its radius.
constexpr double least_beyond = 0.02;

/// The points that take part, and a copy of the heights with a border for their pushes.
class Pushers {
 public:
  Pushers(const Field& field, const Strip& strip, const Survey& survey, const PushShapes& across,
          const Net& net)
      : field_(field),
        strip_(strip),
        survey_(survey),
        along_(net.knots(0), strip.lines),
        across_(across),
        order_(net.degree + 1),
        columns_(net.controls(1)),
        stride_(columns_ + 2 * push_reach),
        heights_((net.controls(0) + 2 * push_reach) * stride_),
        taken_(strip.points.size()),
        rivals_(4 * net.knots(0).spans() * columns_) {
    for (std::size_t i = 0; i < net.controls(0); ++i)
      std::copy_n(&net.heights[i * columns_], columns_, line(i));
  }

  /// Takes in the worst new point of each quarter of a cell. `shares` are errors over radii.
  void enlist(std::span<const double> shares, std::span<const std::size_t> near) {
    std::vector<std::size_t> quarters;
    for (const std::size_t i : near) {
      if (taken_[i]) continue;
      const auto [at_x, at_y] = survey_.entries(i);
      const std::size_t quarter = half(survey_.x(), at_x) * 2 * columns_ + half(survey_.y(), at_y);
      std::size_t& rival = rivals_[quarter];
      if (rival == 0) quarters.push_back(quarter);
      if (rival == 0 || std::abs(shares[i]) > std::abs(shares[rival - 1])) rival = i + 1;
    }
    numbers_.reserve(numbers_.size() + quarters.size() * numbers_each(order_));
    for (const std::size_t quarter : quarters) add(std::exchange(rivals_[quarter], 0) - 1);
  }

  /// Lets each point push once. Returns the largest error that it met, over the radius.
  double sweep() {
    double worst = 0;
    with_order(order_, [&](auto order) {
      const std::size_t side = order + 2 * push_reach;
      const std::size_t stride = stride_;
      const double* in_x = numbers_.data();
      double largest = 0;
      for (Pusher& point : points_) {
        const double* in_y = in_x + order;
        const double* moves = in_y + order;
        double* corner = &heights_[point.corner];
        const double share =
            (height_at(order, in_x, in_y, corner + push_reach * (stride + 1), stride) - point.z) *
            point.per_radius;
        in_x += numbers_each(order);
        largest = std::max(largest, std::abs(share));
        const double unpushed = point.push + relaxation * share;
        const double edge = relaxation * aimed_band;
        const double push = unpushed - std::min(std::max(unpushed, -edge), edge);
        if (std::abs(push - point.push) < least_push) continue;
        const double step = (std::exchange(point.push, push) - push) * point.gain;
        for (std::size_t k = 0; k < side; ++k)
          add_in_lanes(side, step * moves[k], moves + side, corner + k * stride);
      }
      worst = largest;
    });
    return worst;
  }

  void write_heights(Net& net) {
    for (std::size_t i = strip_.lines.first; i < strip_.lines.last; ++i)
      std::copy_n(line(i), columns_, &net.heights[i * columns_]);
  }

  void write_strains(std::span<double> strains) const {
    std::ranges::fill(strains, 0);
    for (const Pusher& point : points_) strains[point.index] = square(point.push);
  }

 private:
  struct Pusher {
    std::size_t index;
    /// The first of the heights that it moves.
    std::size_t corner;
    double z;
    double per_radius;
    /// The multiple of its moves that lifts it by its radius.
    double gain;
    /// How far it has pushed the surface down, in radii.
    double push = 0;
  };

  /// Its weights along x and y, and then its moves.
  static constexpr std::size_t numbers_each(std::size_t order) { return 4 * (order + push_reach); }

  static std::size_t half(const Sampling& sampling, std::size_t i) {
    const double* weights = sampling.weights(i);
    return 2 * sampling.spans[i] + (weights[0] < weights[sampling.order - 1] ? 1U : 0U);
  }

  double* line(std::size_t i) { return &heights_[(i + push_reach) * stride_ + push_reach]; }

  void add(std::size_t i) {
    const auto [at_x, at_y] = survey_.entries(i);
    const Sampling& x = survey_.x();
    const Sampling& y = survey_.y();
    numbers_.resize(numbers_.size() + numbers_each(order_));
    double* numbers = &numbers_[numbers_.size() - numbers_each(order_)];
    double* moves =
        std::copy_n(y.weights(at_y), order_, std::copy_n(x.weights(at_x), order_, numbers));
    const auto [say, full_say] = along_.write(x.spans[at_x], x.weights(at_x), moves);
    const double say_across =
        across_.write(y.spans[at_y], y.weights(at_y), moves + order_ + 2 * push_reach)[0];
    const std::size_t point = strip_.points.first + i;
    const double radius = field_.radius(point);
    points_.push_back({i, x.spans[at_x] * stride_ + y.spans[at_y], field_.heights[point],
                       1 / radius, radius / ((say + push_damping * full_say) * say_across)});
    taken_[i] = true;
  }

  const Field& field_;
  const Strip& strip_;
  const Survey& survey_;
  PushShapes along_;
  const PushShapes& across_;
  std::size_t order_;
  std::size_t columns_;
  std::size_t stride_;
  std::vector<double> heights_;
  std::vector<bool> taken_;
  /// For each quarter of a cell, 1 + its worst point while they are being enlisted.
  std::vector<std::size_t> rivals_;
  std::vector<Pusher> points_;
  std::vector<double> numbers_;
};

/// Turns the errors into shares of the radii, lists those near the edge, and returns the largest.
double scan_errors(const Field& field, Range points, std::span<double> errors,
                   std::vector<std::size_t>& near) {
  for (std::size_t i = 0; i < errors.size() && !field.radii.empty(); ++i)
    errors[i] /= field.radii[points.first + i];
  near.clear();
  vectorised(best_instruction_set(), [&] {
    const Lanes limit = square(near_edge);
    for (std::size_t i = 0; i < errors.size(); i += Lanes::width) {
      if (i + Lanes::width <= errors.size() &&
          all_below(Lanes::load(&errors[i]) * Lanes::load(&errors[i]), limit))
        continue;
      for (std::size_t k = i; k < std::min(i + Lanes::width, errors.size()); ++k) {
        if (!(std::abs(errors[k]) < near_edge)) near.push_back(k);
      }
    }
  });
  double worst = 0;
  for (const std::size_t i : near)
    worst = std::max(worst, std::isnan(errors[i]) ? HUGE_VAL : std::abs(errors[i]));
  return worst;
}

}  // namespace

// The inverse is taken as L L', where each column of L is the best that has only reach + 1 entries
// (Kolotilina and Yeremin 1993). Unlike a cut-off inverse, that is positive definite.
PushShapes::PushShapes(const Knots& knots, Range free)
    : order_(knots.degree + 1), band_(knots.controls()), masses_(knots.controls()) {
  static_assert(reach == 2, "the columns are solved for in closed form");
  std::vector<std::array<double, reach + 1>> gram(knots.controls());
  const double length = knots.end() - knots.start();
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    const SpanMatrix products = product_integrals(knots, span, 0);
    for (std::size_t k = 0; k < order_; ++k) {
      for (std::size_t back = 0; back <= std::min(k, reach); ++back)
        gram[span + k][back] += products[k][k - back] / length;
    }
  }
  for (std::size_t i = 0; i < masses_.size(); ++i)
    masses_[i] = (knots.values[i + order_] - knots.values[i]) / length;
  for (std::size_t i = free.first; i < free.last; ++i) {
    const std::size_t count = std::min(i - free.first, reach);
    std::array<double, reach + 1> column{1};
    if (count == 2) {
      const auto [a, b, c] = std::array{gram[i - 1][0], gram[i - 1][1], gram[i - 2][0]};
      column[1] = (b * gram[i][2] - c * gram[i][1]) / (a * c - b * b);
      column[2] = (b * gram[i][1] - a * gram[i][2]) / (a * c - b * b);
    } else if (count == 1) {
      column[1] = -gram[i][1] / gram[i - 1][0];
    }
    const double left = gram[i][0] + column[1] * gram[i][1] + column[2] * gram[i][2];
    for (std::size_t k = 0; k <= count; ++k) {
      for (std::size_t l = 0; l <= count; ++l)
        band_[i - k][reach + k - l] += column[k] * column[l] / left;
    }
  }
}

std::array<double, 2> PushShapes::write(std::size_t span, const double* weights,
                                        double* moves) const {
  std::fill_n(moves, order_ + 2 * reach, 0);
  double mass = 0;
  for (std::size_t k = 0; k < order_; ++k) {
    for (std::size_t l = 0; l <= 2 * reach; ++l) moves[k + l] += weights[k] * band_[span + k][l];
    mass += weights[k] * masses_[span + k];
  }
  return {height_along(order_, weights, moves + reach), static_cast<double>(order_) / mass};
}

BandFit fit_in_band(const Field& field, const Strip& strip, const Survey& survey,
                    const PushShapes& across, const BandBudget& budget, Net& net) {
  assert(budget.patience > 0 && strip.lines.last <= net.controls(0));
  std::vector<double> shares(strip.points.size());
  std::vector<std::size_t> near;
  std::optional<Pushers> pushers;
  for (int sweeps = 0;;) {
    survey.find_errors(net, shares);
    double worst = scan_errors(field, strip.points, shares, near);
    if (worst <= 1) return {worst};
    if (!pushers) pushers.emplace(field, strip, survey, across, net);
    pushers->enlist(shares, near);
    for (bool first = true; worst > 1; first = false) {
      worst = pushers->sweep();
      ++sweeps;
      const double beyond = first ? least_beyond : std::max(worst - 1, least_beyond);
      if (sweeps < budget.least_sweeps || sweeps * beyond < budget.patience) continue;
      pushers->write_heights(net);
      pushers->write_strains(shares);
      return {1 + beyond, std::move(shares)};
    }
    pushers->write_heights(net);
  }
}

}  // namespace batten
