#include "points/stencil.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace batten {
namespace {

constexpr std::size_t max_nodes = 6;
/// Beyond its last node a curve is followed for at most this many of its last steps.
constexpr double farthest_steps = 4;

using NodeValues = std::array<double, max_nodes>;

/// The polynomial through some sites. A `Count` or a `D` of 0 is left to run time.
template <std::size_t Count, std::size_t D>
class Stencil {
 public:
  Stencil(const Corridor& corridor, std::span<const std::size_t> sites)
      : corridor_(corridor), sites_(sites) {
    const auto parameter = [&](std::size_t k) {
      if (!corridor.sliding()) return corridor.given_parameters[sites[k]];
      if (k == 0) return 0.0;
      return parameters_[k - 1] + std::max(distance(node(k), node(k - 1)), corridor.margin);
    };
    for (std::size_t k = 0; k < count(); ++k) parameters_[k] = parameter(k);
    scale_ = 1 / (parameters_[count() - 1] - parameters_[0]);
    for (std::size_t k = 0; k < count(); ++k) factors_[k] = 1 / product(k, parameters_[k]);
  }

  /// Lagrange's polynomials, at the parameter of `site`.
  [[nodiscard]] NodeValues weights_at(std::size_t site) const {
    return weights(corridor_.sliding() ? foot_of(site) : corridor_.given_parameters[site]);
  }

  [[nodiscard]] Vector<D> at(const NodeValues& shares) const {
    Vector<D> sum(corridor_.dimension());
    for (std::size_t k = 1; k < count(); ++k) sum = sum + shares[k] * (node(k) - node(0));
    return node(0) + sum;
  }

 private:
  [[nodiscard]] std::size_t count() const { return Count > 0 ? Count : sites_.size(); }
  [[nodiscard]] Vector<D> node(std::size_t k) const { return corridor_.site<D>(sites_[k]); }

  /// Of the steps to `t` from all the nodes but `k`.
  [[nodiscard]] double product(std::size_t k, double t) const {
    double value = 1;
    for (std::size_t j = 0; j < count(); ++j) value *= j == k ? 1 : (t - parameters_[j]) * scale_;
    return value;
  }

  [[nodiscard]] NodeValues weights(double t) const {
    NodeValues values;
    for (std::size_t k = 0; k < count(); ++k) values[k] = factors_[k] * product(k, t);
    return values;
  }

  /// The parameter of the point that is nearest to `site`, between the nodes on either side of it.
  [[nodiscard]] double foot_of(std::size_t site) const {
    const NodeValues& t = parameters_;
    std::size_t k = 1;
    while (k + 1 < count() && sites_[k] < site) ++k;
    const double step = t[k] - t[k - 1];
    double low = t[k - 1];
    double high = t[k];
    if (site < sites_[0]) high = std::exchange(low, low - farthest_steps * step);
    if (site > sites_[k]) low = std::exchange(high, high + farthest_steps * step);
    double foot = std::clamp((t[k - 1] + t[k]) / 2, low, high);
    for (int iteration = 0; iteration < 3; ++iteration) {
      const Vector<D> here = at(weights(foot));
      const Vector<D> velocity = (1e3 / step) * (at(weights(foot + 1e-3 * step)) - here);
      const double along = dot(corridor_.site<D>(site) - here, velocity);
      foot = std::clamp(foot + along / (dot(velocity, velocity) + 1e-30), low, high);
    }
    return foot;
  }

  const Corridor& corridor_;
  std::span<const std::size_t> sites_;
  NodeValues parameters_;
  /// One over the range of the parameters. Steps are taken as shares of it, so no product
  /// overflows.
  double scale_;
  /// One over the `product` of each node at its own parameter.
  NodeValues factors_;
};

struct Prediction {
  Vec offset;
  NodeValues weights;
};

/// Nearly all the calls are for cubics and quintics in a few dimensions.
Prediction predict(const Corridor& corridor, std::size_t site, std::span<const std::size_t> sites) {
  const auto by = [&]<std::size_t Count, std::size_t D>(Constant<Count>, Constant<D>) {
    const Stencil<Count, D> stencil(corridor, sites);
    const NodeValues weights = stencil.weights_at(site);
    return Prediction{Vec((corridor.site<D>(site) - stencil.at(weights)).span()), weights};
  };
  if (sites.size() != 4 && sites.size() != 6) return by(Constant<0>(), Constant<0>());
  return with_dimension(corridor.dimension(), [&](auto dimension) {
    return sites.size() == 4 ? by(Constant<4>(), dimension) : by(Constant<6>(), dimension);
  });
}

}  // namespace

Vec offset_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours) {
  return predict(corridor, site, neighbours).offset;
}

Miss miss_of(const Corridor& corridor, std::size_t site, std::span<const std::size_t> neighbours) {
  const auto [offset, weights] = predict(corridor, site, neighbours);
  double gain = 1 / corridor.weights[site];
  for (std::size_t k = 0; k < neighbours.size(); ++k)
    gain += square(weights[k]) / corridor.weights[neighbours[k]];
  return {dot(offset, offset), gain};
}

}  // namespace batten
