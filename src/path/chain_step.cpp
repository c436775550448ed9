#include "path/chain_step.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace batten {
namespace {

/// The most of its length that a link may lose in one step.
constexpr double max_shrink = 0.8;
constexpr double ridge = 1e-13;

/// A chain is closed once it misses its end by this share of the numbers in it.
constexpr double closed_share = 2e-14;
constexpr int max_closing_steps = 12;

/// The centre of mass of the first `along` of a link. Bending all of that a little turns what lies
/// beyond about this point.
Xy centroid(const Link& link, double along) {
  const Pose middle = link.at(along / 2);
  const double half = link.curvature * along / 2;
  const double depth = std::abs(half) < 0.01 ? half / 12 : (1 - std::sin(half) / half) / (2 * half);
  return middle.point + depth * along * left_of(heading_of(middle.heading));
}

std::size_t conditions_at(Hold tail) {
  if (tail == Hold::loose) return 0;
  return tail == Hold::point ? 2 : 3;
}

/// How far the last link ends from where it should: in x, in y and in heading.
std::array<double, 3> miss_at_end(const Chain& chain) {
  const Pose reached = chain.links.back().at(chain.links.back().length);
  const Xy miss = reached.point - chain.end.point;
  return {miss.x, miss.y,
          std::remainder(reached.heading - chain.end.heading, 2 * std::numbers::pi)};
}

bool is_closed(const Chain& chain) {
  double length = 0;
  for (const Link& link : chain.links) length += link.length;
  const auto [x, y, turn] = miss_at_end(chain);
  const double size =
      length * (1 + std::abs(chain.links.front().start.heading)) + norm(chain.end.point);
  return std::hypot(x, y) <= closed_share * size &&
         std::abs(turn) * length <= 100 * closed_share * size;
}

}  // namespace

void lay_out(Chain& chain) {
  Pose reached = chain.links.front().start;
  reached.heading = std::remainder(reached.heading, 2 * std::numbers::pi);
  for (Link& link : chain.links) {
    link.start = {reached.point, reached.heading, link.start.gap};
    reached = link.at(link.length);
  }
  if (chain.is_ring()) reached = chain.links.front().start;
  if (chain.tail != Hold::pose) chain.end.heading = reached.heading;
  if (chain.tail == Hold::loose || chain.is_ring()) chain.end.point = reached.point;
}

void ChainStep::find_twists(const Chain& chain) {
  twists_.clear();
  first_unknown_.clear();
  const Xy head = chain.links.front().start.point;
  if (chain.head != Hold::pose) twists_.push_back({1, head});
  if (chain.head == Hold::loose || chain.is_ring())
    twists_.insert(twists_.end(), {{0, head, {1, 0}}, {0, head, {0, 1}}});
  for (const Link& link : chain.links) {
    first_unknown_.push_back(twists_.size());
    const Pose end = link.at(link.length);
    twists_.push_back({link.curvature, end.point, heading_of(end.heading)});
    if (!link.straight) twists_.push_back({link.length, centroid(link, link.length)});
  }
  first_unknown_.push_back(twists_.size());
}

bool ChainStep::solve(const Chain& chain, std::span<const ChainTarget> targets, Loss loss,
                      double stiffness) {
  find_twists(chain);
  const std::size_t count = twists_.size();
  matrix_.reset(std::vector<std::size_t>(count));
  step_.assign(count, 0);
  std::vector<double> rates(count);
  for (const ChainTarget& target : targets) {
    const Link& link = chain.links[target.link];
    const Foot& foot = target.foot;
    const Xy on_link = target.point - foot.offset * foot.normal;
    std::size_t used = first_unknown_[target.link];
    for (std::size_t i = 0; i < used; ++i)
      rates[i] = dot(foot.normal, twists_[i].velocity_at(on_link));
    rates[used++] = 0;
    if (!link.straight) {
      // Bending a link moves its own points sideways by (1 - cos a) / k^2, after an angle a.
      const double half = link.curvature * foot.along / 2;
      rates[used++] = square(half == 0 ? foot.along : foot.along * std::sin(half) / half) / 2;
    }
    const double weight = 1 / square(target.radius);
    const double squared = weight * square(foot.offset);
    const auto terms = loss(squared);
    const double curvature = weight * (terms.slope + 2 * squared * terms.bend);
    for (std::size_t i = 0; i < used; ++i) {
      step_[i] += weight * terms.slope * foot.offset * rates[i];
      double* row = &matrix_(i, 0);
      for (std::size_t j = 0; j <= i; ++j) row[j] += curvature * rates[i] * rates[j];
    }
  }
  for (std::size_t k = 0; k < chain.links.size(); ++k) {
    const std::size_t i = first_unknown_[k];
    const double length = chain.links[k].length;
    matrix_(i, i) += stiffness / square(length);
    if (!chain.links[k].straight) matrix_(i + 1, i + 1) += stiffness * square(length);
  }
  // Nothing but this keeps a free head from sliding along its link.
  for (std::size_t i = 1; i < first_unknown_.front(); ++i)
    matrix_(i, i) += stiffness / square(chain.links.front().length);
  matrix_.add_ridge(ridge);
  if (!matrix_.factor()) return false;
  matrix_.solve(step_);
  return add_closure(chain, step_);
}

// With the rates C of the miss c, and the matrix H, it is -H^-1 C' (C H^-1 C')^-1 (c + C step).
bool ChainStep::add_closure(const Chain& chain, std::vector<double>& step) {
  const std::size_t conditions = conditions_at(chain.tail);
  if (conditions == 0) return true;
  std::array<double, 3> miss = miss_at_end(chain);
  const Xy reached = chain.end.point + Xy{miss[0], miss[1]};
  for (std::vector<double>& rates : rates_) rates.assign(twists_.size(), 0);
  // The end of a ring moves with its head.
  for (std::size_t i = chain.is_ring() ? first_unknown_.front() : 0; i < twists_.size(); ++i) {
    const Xy velocity = twists_[i].velocity_at(reached);
    rates_[0][i] = velocity.x;
    rates_[1][i] = velocity.y;
    rates_[2][i] = twists_[i].spin;
  }
  const auto product = [](const std::vector<double>& one, const std::vector<double>& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };
  Skyline coupling = Skyline::banded(conditions, conditions);
  for (std::size_t a = 0; a < conditions; ++a) {
    miss[a] += product(rates_[a], step);
    matrix_.solve(responses_[a] = rates_[a]);
    for (std::size_t b = 0; b <= a; ++b) coupling(a, b) = product(rates_[a], responses_[b]);
  }
  coupling.add_ridge(ridge);
  if (!coupling.factor()) return false;
  coupling.solve(std::span(miss).first(conditions));
  for (std::size_t a = 0; a < conditions; ++a) {
    for (std::size_t i = 0; i < step.size(); ++i) step[i] -= miss[a] * responses_[a][i];
  }
  return true;
}

void ChainStep::move(std::span<const double> step, double share, Chain& chain) const {
  for (std::size_t k = 0; k < chain.links.size(); ++k) {
    const double loss = -step[first_unknown_[k]];
    if (const double allowed = max_shrink * chain.links[k].length; share * loss > allowed)
      share = allowed / loss;
  }
  Pose& head = chain.links.front().start;
  if (first_unknown_.front() > 0) head.heading += share * step[0];
  if (first_unknown_.front() > 1) head.point = head.point + share * Xy{step[1], step[2]};
  for (std::size_t k = 0; k < chain.links.size(); ++k) {
    Link& link = chain.links[k];
    link.length += share * step[first_unknown_[k]];
    if (!link.straight) link.curvature += share * step[first_unknown_[k] + 1];
  }
  lay_out(chain);
}

bool ChainStep::apply(double share, Chain& chain) {
  move(step_, share, chain);
  for (int k = 0; k < max_closing_steps; ++k) {
    if (chain.tail == Hold::loose) return true;
    if (is_closed(chain)) return true;
    find_twists(chain);
    correction_.assign(twists_.size(), 0);
    if (!add_closure(chain, correction_)) return false;
    move(correction_, 1, chain);
  }
  return false;
}

}  // namespace batten
