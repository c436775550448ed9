// With n the normal, the curvature along u is k = n.S_uu / |S_u|^2, and likewise along v and for
// the twist. A step can lower k^2 in two ways, and each gets a term of Gauss and Newton: by moving
// S_uu along n, or by lengthening S_u. Without the second, a surface would seem fairer for crowding
// its lines at a bend.
#include "patch/fairing.hpp"

#include "patch/probes.hpp"

namespace batten::freeform {
namespace {

/// Curving just as the data does costs as much as missing every sample by the root of this share of
/// the error that matters. A bump that is lower than that is ironed out.
constexpr double fairing_share = 0.01;
/// Even flat data allows the curvature of a bump that is as high as that error, and reaches this
/// share of the diagonal each way.
constexpr double free_reach = 0.1;
/// Beyond this multiple of what is allowed, the cost grows only in proportion, so that an edge
/// which the tolerance demands is not fought without end.
constexpr double steepest_ratio = 10;
/// The share that is allowed of the curvature of triangles that zigzag between sections. With all
/// of it, a step that runs along a hull comes out as a row of dents.
constexpr double zigzag_share = 0.05;

/// The surface at a probe, to the second order.
class Bend {
 public:
  Bend(const Skin& skin, const Probes& probes, std::span<const Lie> lies, std::size_t probe,
       double scale)
      : place_(probes.place(probe)),
        u_(skin.net.axes[0].basis(place_[0])),
        v_(skin.net.axes[1].basis(place_[1])),
        seconds_{skin.net.axes[0].bends(u_.span, place_[0]),
                 skin.net.axes[1].bends(v_.span, place_[1])},
        jet_(skin.net.at(place_)),
        normal_(unit(jet_.area())) {
    Metric turning;
    for (const std::size_t other : probes.around(probe)) turning.add(1.0 / 9, lies[other].turning);
    for (std::size_t a = 0; a < 2; ++a) {
      const Xyz way = unit(jet_.tangents[a]);
      const double believed = a == 1 && skin.chart->zigzags ? zigzag_share : 1;
      const double curvature = believed * std::sqrt(std::abs(dot(way, turning.times(way))));
      units_[a] = (scale / square(free_reach) + curvature) * squared(jet_.tangents[a]);
    }
    units_[2] = std::sqrt(units_[0] * units_[1] / 2);
    for (std::size_t k = 0; k < 3; ++k)
      squares_[k] = square(dot(normal_, skin.net.blended(curving(k))) / units_[k]);
  }

  [[nodiscard]] double roughness() const { return squares_[0] + squares_[1] + squares_[2]; }

  void add_to(NetEquations& equations, double weight) const {
    weight /= std::sqrt(1 + roughness() / square(steepest_ratio));
    for (std::size_t k = 0; k < 3; ++k) {
      Metric metric;
      metric.add(weight / square(units_[k]), normal_);
      equations.add(curving(k), metric, {});
    }
    // To the first order, a tangent that is half as long again leaves no curvature.
    for (std::size_t a = 0; a < 2; ++a) {
      const Xyz& tangent = jet_.tangents[a];
      Metric metric;
      metric.add(weight * (4 * squares_[a] + 2 * squares_[2]) / squared(tangent), unit(tangent));
      equations.add(place_, metric, 1.5 * tangent, a);
    }
  }

 private:
  /// S_uu, S_vv or S_uv.
  [[nodiscard]] Blend curving(std::size_t k) const {
    const std::array spans{u_.span, v_.span};
    if (k == 0) return {spans, seconds_[0], v_.values};
    if (k == 1) return {spans, u_.values, seconds_[1]};
    return {spans, u_.slopes, v_.slopes};
  }

  Uv place_;
  Basis u_;
  Basis v_;
  std::array<BasisValues, 2> seconds_;
  Jet jet_;
  Xyz normal_;
  /// For each of those three, the part along the normal that the data allows, and the square of
  /// what it has over that.
  std::array<double, 3> units_{};
  std::array<double, 3> squares_{};
};

/// The share of the surface within the `rims` that each probe stands for.
std::vector<double> area_shares(const Net& net, const Probes& probes,
                                std::span<const Polygon> rims) {
  std::vector<double> shares(probes.size());
  double total = 0;
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    if (const Uv place = probes.place(probe); encloses(rims, place))
      total += shares[probe] = probes.area(probe) * norm(net.at(place).area());
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

}  // namespace

std::size_t add_fairing(const Skin& skin, double scale, NetEquations& equations) {
  const Probes probes(skin.net);
  const std::vector<Lie> lies = probes.lies(skin.samples);
  const std::vector<double> shares = area_shares(skin.net, probes, {});
  const double weight = skin.fairness * fairing_share * real(skin.samples.size()) * square(scale);
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    if (shares[probe] > 0)
      Bend(skin, probes, lies, probe, scale).add_to(equations, weight * shares[probe]);
  }
  return probes.size();
}

double roughness(const Skin& skin, double scale) {
  const Probes probes(skin.net);
  const std::vector<Lie> lies = probes.lies(skin.samples);
  const std::vector<double> shares = area_shares(skin.net, probes, skin.rims());
  double sum = 0;
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    if (shares[probe] > 0)
      sum += shares[probe] * Bend(skin, probes, lies, probe, scale).roughness();
  }
  return sum;
}

}  // namespace batten::freeform
