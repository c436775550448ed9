#include "patch/net_equations.hpp"

#include <batten/error.hpp>

#include "solve/dispatch.hpp"
#include "solve/lanes.hpp"
#include "solve/skyline.hpp"

namespace batten::freeform {
namespace {

constexpr std::size_t metric_size = 6;
constexpr std::size_t max_pairs = max_order * (max_order + 1) / 2;

/// A true thin plate stiffens a span by the inverse square of its width. A lower power lets the
/// narrow spans at a sharp feature bend, and still keeps them from kinking where there is no data.
constexpr double stiffening_power = -1.5;
/// Control points are tied to where they are by this share of their diagonal, against rounding.
constexpr double tie_share = 1e-11;

/// The index of an unordered pair.
std::size_t pair_of(std::size_t i, std::size_t k) {
  return i < k ? k * (k + 1) / 2 + i : i * (i + 1) / 2 + k;
}

/// The numbers that the sums of one pair along u take up: a whole number of lanes.
std::size_t row_size(std::size_t pairs) {
  return Lanes::needed_for(pairs * metric_size) * Lanes::width;
}

std::vector<std::array<double, 3>> integrals_of(const Axis& axis) {
  const std::size_t order = axis.degree() + 1;
  std::vector<std::array<double, 3>> integrals;
  for (std::size_t span = 0; span < axis.spans(); ++span) {
    const double width = axis.width(span) * real(axis.spans());
    const double stiffness = std::pow(width, stiffening_power);
    const Axis::Powers& powers = axis.powers(span);
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t k = 0; k <= i; ++k) {
        std::array<double, 3>& sums = integrals.emplace_back();
        for (std::size_t term = 0; term < order * order; ++term) {
          const double a = real(term / order);
          const double b = real(term % order);
          const double product = width * powers[term / order][i] * powers[term % order][k];
          sums[0] += product / (a + b + 1);
          sums[1] += product * stiffness * a * b / std::max(1.0, a + b - 1);
          sums[2] +=
              product * square(stiffness) * a * (a - 1) * b * (b - 1) / std::max(1.0, a + b - 3);
        }
      }
    }
  }
  return integrals;
}

/// Calls `visit(u span, v span, u pair, v pair, a, b)` for each two control points of each cell.
template <class Visit>
void for_each_coupling(const Net& net, const Visit& visit) {
  const std::size_t order = net.axes[0].degree() + 1;
  for (std::size_t s = 0; s < net.axes[0].spans(); ++s) {
    for (std::size_t t = 0; t < net.axes[1].spans(); ++t) {
      for (std::size_t ik = 0; ik < order * order; ++ik) {
        const std::size_t u_pair = pair_of(ik / order, ik % order);
        const std::size_t a = net.index(s + ik / order, t);
        const std::size_t b = net.index(s + ik % order, t);
        for (std::size_t j = 0; j < order; ++j) {
          for (std::size_t l = 0; l < order; ++l) visit(s, t, u_pair, pair_of(j, l), a + j, b + l);
        }
      }
    }
  }
}

/// The width of the band, in control points, with u running fastest and with v. Closing a tube adds
/// a line to the first, and doubles the second.
std::array<double, 2> bandwidths(const Net& net) {
  const double degree = real(net.axes[0].degree());
  const double closed = net.axes[0].closed() ? 1 : 0;
  return {real(net.axes[0].controls()) * (degree + closed / 2),
          real(net.axes[1].controls()) * degree * (1 + closed)};
}

/// The place of each control point among the unknowns.
Indices ranks_of(const Net& net) {
  const auto [u_fastest, v_fastest] = bandwidths(net);
  const std::size_t columns = net.axes[1].controls();
  Indices ranks(net.controls.size());
  for (std::size_t k = 0; k < ranks.size(); ++k)
    ranks[k] = v_fastest <= u_fastest ? k : k % columns * net.axes[0].controls() + k / columns;
  return ranks;
}

}  // namespace

NetEquations::NetEquations(const Net& net)
    : net_(net),
      order_(net.axes[0].degree() + 1),
      pairs_(order_ * (order_ + 1) / 2),
      sums_(offset(net.axes[0].spans(), 0)),
      pulls_(net.controls.size()),
      integrals_{integrals_of(net.axes[0]), integrals_of(net.axes[1])} {}

std::size_t NetEquations::offset(std::size_t u_span, std::size_t v_span) const {
  return (u_span * net_.axes[1].spans() + v_span) * pairs_ * row_size(pairs_);
}

void NetEquations::add(const Uv& place, const Metric& metric, const Xyz& target,
                       std::size_t along) {
  const Basis u = net_.axes[0].basis(place[0]);
  const Basis v = net_.axes[1].basis(place[1]);
  add({{u.span, v.span}, along == 0 ? u.slopes : u.values, along == 1 ? v.slopes : v.values},
      metric, target);
}

void NetEquations::add(const Blend& blend, const Metric& metric, const Xyz& target) {
  const auto& [spans, in_u, in_v] = blend;
  const Xyz pull = metric.times(target);
  std::array<double, max_pairs> factors;
  std::array<double, max_pairs * metric_size + Lanes::width> row;
  std::fill_n(&row[pairs_ * metric_size], Lanes::width, 0);
  for (std::size_t i = 0, pair = 0; i < order_; ++i) {
    Xyz* pulls = &pulls_[net_.index(spans[0] + i, spans[1])];
    for (std::size_t j = 0; j < order_; ++j) pulls[j] += in_u[i] * in_v[j] * pull;
    for (std::size_t k = 0; k <= i; ++k, ++pair) {
      factors[pair] = in_u[i] * in_u[k];
#pragma GCC unroll 6
      for (std::size_t m = 0; m < metric_size; ++m)
        row[pair * metric_size + m] = in_v[i] * in_v[k] * metric.entries[m];
    }
  }
  double* const cell = &sums_[offset(spans[0], spans[1])];
  vectorised(best_instruction_set(), [&] {
    const std::size_t size = row_size(pairs_);
    const std::size_t pairs = pairs_;
    double* sums = cell;
    for (std::size_t pair = 0; pair < pairs; ++pair, sums += size) {
      const Lanes factor = factors[pair];
      for (std::size_t k = 0; k < size; k += Lanes::width)
        (Lanes::load(sums + k) + factor * Lanes::load(&row[k])).store(sums + k);
    }
  });
}

double NetEquations::plate(std::size_t u_span, std::size_t v_span, std::size_t u_pair,
                           std::size_t v_pair) const {
  const std::array<double, 3>& u = integrals_[0][u_span * pairs_ + u_pair];
  const std::array<double, 3>& v = integrals_[1][v_span * pairs_ + v_pair];
  return u[2] * v[0] + 2 * u[1] * v[1] + u[0] * v[2];
}

double NetEquations::bending() const {
  double energy = 0;
  // The rows of the plate add up to 0, so it can be summed over differences, which do not cancel.
  for_each_coupling(net_, [&](auto s, auto t, auto u_pair, auto v_pair, auto a, auto b) {
    if (b < a) energy -= plate(s, t, u_pair, v_pair) * squared(net_.controls[a] - net_.controls[b]);
  });
  return std::max(energy, 0.0);
}

void NetEquations::add_bending(double weight) {
  for (std::size_t s = 0; s < net_.axes[0].spans(); ++s) {
    for (std::size_t t = 0; t < net_.axes[1].spans(); ++t) {
      for (std::size_t u_pair = 0; u_pair < pairs_; ++u_pair) {
        double* sums = &sums_[offset(s, t) + u_pair * row_size(pairs_)];
        for (std::size_t v_pair = 0; v_pair < pairs_; ++v_pair, sums += metric_size) {
          const double cost = weight * plate(s, t, u_pair, v_pair);
          for (const int diagonal : {0, 2, 5}) sums[diagonal] += cost;
        }
      }
    }
  }
}

std::vector<Xyz> NetEquations::solve() const {
  const Indices ranks = ranks_of(net_);
  Indices first(3 * ranks.size(), no_index);
  for_each_coupling(net_, [&](auto, auto, auto, auto, auto a, auto b) {
    first[3 * ranks[a]] = std::min(first[3 * ranks[a]], 3 * ranks[b]);
  });
  for (std::size_t k = 0; k < first.size(); ++k) first[k] = first[k - k % 3];
  Skyline matrix;
  matrix.reset(first);
  for_each_coupling(net_, [&](auto s, auto t, auto u_pair, auto v_pair, auto a, auto b) {
    if (ranks[b] > ranks[a]) return;
    const double* sums = &sums_[offset(s, t) + u_pair * row_size(pairs_) + v_pair * metric_size];
#pragma GCC unroll 9
    for (std::size_t k = 0; k < 9; ++k)
      matrix.add_lower(3 * ranks[a] + k / 3, 3 * ranks[b] + k % 3, sums[pair_of(k / 3, k % 3)]);
  });
  std::vector<double> values(first.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t row = 3 * ranks[k / 3] + k % 3;
    const double tie = tie_share * matrix(row, row);
    matrix(row, row) += tie;
    values[row] = pulls_[k / 3][k % 3] + tie * net_.controls[k / 3][k % 3];
  }
  if (!matrix.factor()) throw GaveUp("the points leave the patch undetermined");
  matrix.solve(values);
  std::vector<Xyz> controls;
  for (const std::size_t rank : ranks) controls.push_back(xyz(std::span(values).subspan(3 * rank)));
  return controls;
}

double NetEquations::cost(const Net& net) {
  return 3 * real(net.controls.size()) * square(3 * std::ranges::min(bandwidths(net))) / 2;
}

}  // namespace batten::freeform
