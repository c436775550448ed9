// A skin is a net together with the samples that it is drawn towards.
#pragma once

#include "patch/chart.hpp"
#include "patch/net.hpp"
#include "patch/polygon.hpp"

namespace batten::freeform {

struct Sample {
  /// `no_index` for a guard.
  std::size_t row;
  Xyz point;
  Uv place;
  /// As in ChartVertex. Other samples face no way.
  Lie lie{};
  std::array<bool, 2> pinned{};
  /// A guard is not a row. It holds the surface near the data between rows, or along a ragged edge,
  /// and may be missed by this much more than the tolerance.
  double leeway = 0;
  /// It grows from 1 while the sample is missed.
  double weight = 1;
  /// The surface at `place`, when it was last measured.
  Jet jet{};
  /// Set for a guard that stays midway between the ends of this edge of the chart.
  std::size_t edge = no_index;
  /// The least that an offset along the surface costs here, against one across it. It rises where
  /// the tangent plane has proved a poor guide, as at the edge of a blade.
  double grip = 0;
  /// A factor on its weight, which is below 1 for as long as its place is a guess.
  double trust = 1;

  [[nodiscard]] Xyz miss() const { return point - jet.point; }
};

struct Skin {
  const Chart* chart;
  Net net;
  /// The vertices of the chart come first, in its order.
  std::vector<Sample> samples;
  /// A factor on the cost of bending.
  double stiffness = 1;
  /// A factor on the cost of curving more than the data.
  double fairness = 1;
  /// A factor on the pressure that opens creases.
  double pressing = 1;
  /// Whether it is pressed round where it faces against a mesh.
  bool follows_undercuts = true;
  /// The number of vertices at which the surface may face against the data.
  std::size_t most_reversed = no_index;

  /// How near to the edges of the square a sample may go.
  [[nodiscard]] double margin() const { return chart->rims.empty() ? 0 : trim_margin; }

  /// Whether a place is on the face, or so near to its rims that a trim may take it in.
  [[nodiscard]] bool covers(const Uv& place, double tolerance) const;

  /// The rims of the chart, where their samples now lie.
  [[nodiscard]] std::vector<Polygon> rims() const;

  /// The weight of a sample in the squares, in which a guard counts for less than a row.
  [[nodiscard]] static double pull(const Sample& sample, double tolerance) {
    return sample.trust * sample.weight * square(tolerance / (tolerance + sample.leeway));
  }
};

/// The smallest net, at the origin, with the samples at their places in the chart.
Skin first_skin(std::span<const Xyz> points, const Chart& chart, std::size_t degree);

/// The place, wrapped round a tube, and no nearer than `margin` to an edge.
Uv kept_in(const Net& net, double margin, Uv place);

/// Moves a sample towards the nearest point of the surface by up to `steps` steps of Gauss and
/// Newton, from a jet that is up to date. It never moves to a farther point, and so stays on its
/// side of a blade.
void project(const Net& net, double margin, int steps, Sample& sample);

/// By a tear a row may start on the wrong side of a crevice, where sliding would keep it. So it is
/// also tried from the places of the vertices beside it, and goes to the nearest point that any
/// finds. Its place is then no guess, and it is trusted in full.
void cross_crevice(const Skin& skin, Sample& sample);

/// Puts the guard of an edge between its ends, and draws it to the nearest point of their segment.
void follow_edge(const Skin& skin, Sample& guard);

/// A sample that ends farther than its old tangent plane promised, by a share of `scale`, gains
/// grip.
void project_all(Skin& skin, int steps, unsigned threads, double scale = endless);

/// The directions along the surface in which a sample is free to slide, at right angles and of
/// length 1. One that is missing is zero.
std::array<Xyz, 2> slides_of(const Skin& skin, const Sample& sample);

/// The part of `offset` that sliding cannot make up for.
inline Xyz across(const std::array<Xyz, 2>& slides, const Xyz& offset) {
  return offset - dot(offset, slides[0]) * slides[0] - dot(offset, slides[1]) * slides[1];
}

}  // namespace batten::freeform
