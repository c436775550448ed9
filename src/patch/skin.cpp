#include "patch/skin.hpp"

#include "support/parallel.hpp"

namespace batten::freeform {
namespace {

/// A step of a sample is at most this share of its span, beyond which the tangents say little.
constexpr double longest_step = 0.5;
/// A sample has arrived when a step would move it by less than this share of its distance.
constexpr double arrived_share = 0.05;
/// How the grip of a sample follows the worth of its tangent plane, as the damping of Levenberg and
/// Marquardt does.
constexpr double misleading_share = 0.04;
constexpr double first_grip_gained = 0.2;
constexpr double grip_gain = 3;
constexpr double grip_loss = 0.75;
/// How far the edge of a patch may pass from the rim of a cloud, as a multiple of its raggedness.
constexpr double ragged_leeway = 2;
/// Until they slide, samples by a tear count for so little that the surface passes over them.
constexpr double torn_trust = 0.05;
/// Such a sample takes so many steps from the place of another, and stays if it comes this near, as
/// a share of where it was.
constexpr int crossing_steps = 8;
constexpr double crossing_gain = 0.95;

bool at_edge(const Net& net, double margin, const Uv& place, std::size_t axis) {
  return !net.axes[axis].closed() && (place[axis] <= margin || place[axis] >= 1 - margin);
}

Uv newton_step(const Net& net, double margin, const Sample& sample) {
  const auto& [su, sv] = sample.jet.tangents;
  const Uv pull{dot(su, sample.miss()), dot(sv, sample.miss())};
  constexpr double damping = 1 + 1e-6;  // For tangents that are parallel.
  const Uv own{damping * squared(su), damping * squared(sv)};
  const double shared = dot(su, sv);
  const double determinant = own[0] * own[1] - shared * shared;
  if (!(determinant > 0)) return {};
  Uv step{(own[1] * pull[0] - shared * pull[1]) / determinant,
          (own[0] * pull[1] - shared * pull[0]) / determinant};
  std::array<bool, 2> held = sample.pinned;
  for (std::size_t a = 0; a < 2; ++a)
    held[a] |= at_edge(net, margin, sample.place, a) && (step[a] > 0) == (sample.place[a] > 0.5);
  if (held[0] || held[1]) step = {held[0] ? 0 : pull[0] / own[0], held[1] ? 0 : pull[1] / own[1]};
  double excess = 1;
  for (std::size_t a = 0; a < 2; ++a) {
    const Axis& axis = net.axes[a];
    excess = std::max(
        excess, std::abs(step[a]) / (longest_step * axis.width(axis.span_at(sample.place[a]))));
  }
  return {step[0] / excess, step[1] / excess};
}

}  // namespace

std::vector<Polygon> Skin::rims() const {
  std::vector<Polygon> polygons;
  for (const Indices& rim : chart->rims) {
    Polygon& polygon = polygons.emplace_back();
    for (const std::size_t i : rim) polygon.push_back(samples[i].place);
  }
  return polygons;
}

bool Skin::covers(const Uv& place, double tolerance) const {
  const Xyz point = net.at(place).point;
  const double reach = tolerance + 2 * chart->raggedness;
  for (const Indices& rim : chart->rims) {
    for (std::size_t k = 0; k < rim.size(); ++k) {
      const Xyz& next = samples[rim[(k + 1) % rim.size()]].jet.point;
      if (segment_distance(point, samples[rim[k]].jet.point, next) <= reach) return true;
    }
  }
  return encloses(rims(), place);
}

Skin first_skin(std::span<const Xyz> points, const Chart& chart, std::size_t degree) {
  Skin skin{&chart, {{Axis::least(degree, chart.closed), Axis::least(degree, false)}, {}}, {}};
  skin.net.controls.resize((degree + 1) * (degree + 1));
  std::vector<Sample> guards;
  for (const ChartVertex& vertex : chart.vertices) {
    Sample sample{vertex.row, points[vertex.row], vertex.place, vertex.lie, vertex.pinned};
    if (vertex.torn()) sample.trust = torn_trust;
    if (chart.raggedness > 0 && (vertex.pinned[0] || vertex.pinned[1])) {
      guards.push_back(sample);
      guards.back().row = no_index;
      guards.back().leeway = ragged_leeway * chart.raggedness;
      sample.pinned = {};
    }
    skin.samples.push_back(sample);
  }
  skin.samples.insert(skin.samples.end(), guards.begin(), guards.end());
  return skin;
}

Uv kept_in(const Net& net, double margin, Uv place) {
  for (std::size_t a = 0; a < 2; ++a)
    place[a] = net.axes[a].closed() ? wrapped(place[a]) : std::clamp(place[a], margin, 1 - margin);
  return place;
}

void project(const Net& net, double margin, int steps, Sample& sample) {
  double share = 1;
  for (int k = 0; k < steps; ++k) {
    const Uv step = newton_step(net, margin, sample);
    const double before = squared(sample.miss());
    const Xyz motion = step[0] * sample.jet.tangents[0] + step[1] * sample.jet.tangents[1];
    if (squared(motion) <= square(arrived_share) * before) return;
    const Uv place = kept_in(
        net, margin, {sample.place[0] + share * step[0], sample.place[1] + share * step[1]});
    const Jet jet = net.at(place);
    const bool turns_over =
        dot(jet.area(), sample.lie.facing) < 0 && dot(sample.jet.area(), sample.lie.facing) >= 0;
    if (squared(sample.point - jet.point) < before && !turns_over) {
      sample.place = place;
      sample.jet = jet;
    } else {
      share /= 3;
    }
  }
}

void cross_crevice(const Skin& skin, Sample& sample) {
  for (const std::size_t other : skin.chart->vertices[skin.chart->owners[sample.row]].beside) {
    Sample moved{sample.row, sample.point, skin.samples[other].place};
    moved.jet = skin.samples[other].jet;
    project(skin.net, skin.margin(), crossing_steps, moved);
    if (norm(moved.miss()) >= crossing_gain * norm(sample.miss())) continue;
    sample.place = moved.place;
    sample.jet = moved.jet;
  }
  sample.trust = 1;
}

void follow_edge(const Skin& skin, Sample& guard) {
  const Sample& a = skin.samples[skin.chart->edges[guard.edge][0]];
  const Sample& b = skin.samples[skin.chart->edges[guard.edge][1]];
  guard.place = {(a.place[0] + b.place[0]) / 2, (a.place[1] + b.place[1]) / 2};
  if (skin.chart->closed && std::abs(a.place[0] - b.place[0]) > 0.5)
    guard.place[0] = wrapped(guard.place[0] + 0.5);
  guard.jet = skin.net.at(guard.place);
  guard.point = a.point + share_nearest(guard.jet.point, a.point, b.point) * (b.point - a.point);
}

void project_all(Skin& skin, int steps, unsigned threads, double scale) {
  constexpr std::size_t block = 4096;  // About a millisecond, which repays the start of a thread.
  const std::size_t count = skin.samples.size();
  parallel_for((count + block - 1) / block, threads, [&](std::size_t k) {
    for (std::size_t i = k * block; i < std::min(count, (k + 1) * block); ++i) {
      Sample& sample = skin.samples[i];
      const std::array<Xyz, 2> slides = slides_of(skin, sample);
      sample.jet = skin.net.at(sample.place);
      const double promised = norm(across(slides, sample.miss()));
      project(skin.net, skin.margin(), steps, sample);
      const bool misled = steps > 0 && norm(sample.miss()) > promised + misleading_share * scale;
      sample.grip = misled ? std::clamp(grip_gain * sample.grip, first_grip_gained, 1.0)
                           : grip_loss * sample.grip;
    }
  });
  for (Sample& sample : skin.samples) {
    if (steps > 0 && sample.row != no_index) cross_crevice(skin, sample);
    if (sample.edge != no_index) follow_edge(skin, sample);
  }
}

std::array<Xyz, 2> slides_of(const Skin& skin, const Sample& sample) {
  std::array<Xyz, 2> slides{};
  for (std::size_t a = 0; a < 2; ++a) {
    if (!sample.pinned[a] && !at_edge(skin.net, skin.margin(), sample.place, a))
      slides[a] = unit(across(slides, sample.jet.tangents[a]));
  }
  return slides;
}

}  // namespace batten::freeform
