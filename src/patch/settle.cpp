// Each round solves for the control points, and then moves each sample to its nearest point. An
// offset along the surface costs little in the solve, since the sample will slide to make up for
// it (tangent distance: Wang, Pottmann and Liu 2006). That lets the lines of knots drift to where
// they are needed. Samples that are missed gain weight, as in Lawson's algorithm (1961), but none
// falls below 1: the rest of the surface stays a least-squares fit, and does not ripple.
#include "patch/settle.hpp"

#include "patch/fairing.hpp"
#include "patch/net_equations.hpp"

namespace batten::freeform {
namespace {

/// The grip is what an offset along the surface costs, against one across it. It is eased from the
/// first value to the last by this factor a round.
constexpr double first_grip = 0.2;
constexpr double last_grip = 0.02;
constexpr double grip_easing = 0.6;

/// Bending costs as much as missing every sample by the root of this share of the error that
/// matters, whatever the size of the shape. But its weight is at most a share of a cell's samples.
constexpr double bending_share = 0.1;
constexpr double most_bending = 0.01;
/// What a crease weighs, as a share of a cell's samples.
constexpr double crease_weight = 0.4;

/// Weights aim at this share of the tolerance, so that they pass it in a few rounds.
constexpr double aimed_share = 0.88;
constexpr double most_gain = 4;
constexpr double most_loss = 0.7;
constexpr double heaviest = 1000;

/// Between two neighbours the surface may leave their segment by these shares of the tolerance and
/// of their distance, beyond the tolerance itself. A semicircle would need half of the distance.
constexpr double bulge_tolerances = 0.5;
constexpr double bulge_share = 0.3;
/// Bulges are looked for in one of so many rounds, and before a skin is accepted.
constexpr int bulge_rounds = 4;

/// A vertex is reversed if the normals are more than about 107 degrees apart.
constexpr double reversed_cosine = -0.295;
/// The triangles of a mesh turn gently from one vertex to the next if by less than about 35
/// degrees.
constexpr double gentle_cosine = 0.8;
/// What turning the surface at such a vertex weighs, against moving it there.
constexpr double undercut_weight = 4;

constexpr int projection_steps = 3;
/// The work of a round for each sample, and for each cell, beside that of the solve.
constexpr double sample_work = 3e3;
constexpr double cell_work = 3e4;

double grip_in(int round) { return std::max(last_grip, first_grip * std::pow(grip_easing, round)); }

/// The area along `facing` is bilinear in the tangents. Each is drawn along its gradient, and
/// together they make up the shortfall.
void add_crease(const Net& net, const Crease& crease, double weight, NetEquations& equations) {
  const auto& tangents = crease.jet.tangents;
  const std::array gradients{cross(tangents[1], crease.facing), cross(crease.facing, tangents[0])};
  Uv widths{};
  double slope = 0;
  for (std::size_t a = 0; a < 2; ++a) {
    widths[a] = net.axes[a].width(net.axes[a].span_at(crease.place[a]));
    slope += squared(gradients[a]) / square(widths[a]);
  }
  for (std::size_t a = 0; a < 2 && slope > 0; ++a) {
    Metric metric;
    metric.add(weight * square(widths[a]), unit(gradients[a]));
    const Xyz change = crease.shortfall / (slope * square(widths[a])) * gradients[a];
    equations.add(crease.place, metric, tangents[a] + change, a);
  }
}

/// Adds a guard to each edge of the chart that has none, if the surface bulges there.
void guard_bulges(Skin& skin, double tolerance) {
  const auto& edges = skin.chart->edges;
  std::vector<bool> guarded(edges.size());
  for (const Sample& sample : skin.samples) {
    if (sample.edge != no_index) guarded[sample.edge] = true;
  }
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (guarded[edge]) continue;
    const Xyz chord = skin.samples[edges[edge][1]].point - skin.samples[edges[edge][0]].point;
    Sample guard{no_index, {},           {},
                 {},       {true, true}, bulge_tolerances * tolerance + bulge_share * norm(chord)};
    guard.edge = edge;
    follow_edge(skin, guard);
    if (norm(guard.miss()) > aimed_share * (tolerance + guard.leeway))
      skin.samples.push_back(guard);
  }
}

/// Null if the face has none.
const Crease* find_fold(const Skin& skin, std::span<const Crease> creases, double tolerance) {
  for (const Crease& crease : creases) {
    if (crease.folded && skin.covers(crease.place, tolerance)) return &crease;
  }
  return nullptr;
}

/// Presses the surface round at the vertices that it is about to reverse.
void add_undercuts(const Skin& skin, NetEquations& equations) {
  for (std::size_t i = 0; i < skin.chart->vertices.size(); ++i) {
    const Sample& sample = skin.samples[i];
    const Xyz& normal = skin.chart->vertices[i].normal;
    const double shortfall = -dot(sample.jet.area(), normal);
    if (shortfall > 0)
      add_crease(skin.net, {sample.place, sample.jet, normal, shortfall, false},
                 undercut_weight * sample.weight, equations);
  }
}

void reweigh(Skin& skin, double tolerance) {
  for (Sample& sample : skin.samples) {
    const double gain = squared(sample.miss()) / square(aimed_share * (tolerance + sample.leeway));
    sample.weight =
        std::clamp(sample.weight * std::clamp(gain, most_loss, most_gain), 1.0, heaviest);
  }
}

}  // namespace

void Settler::step(Skin& skin, double scale, double grip, std::span<const Crease> creases) {
  NetEquations equations(skin.net);
  for (const Sample& sample : skin.samples) {
    const double pull = Skin::pull(sample, scale);
    Metric metric = Metric::even(pull);
    if (grip < 1) {
      for (const Xyz& slide : slides_of(skin, sample))
        metric.add(-pull * (1 - std::max(grip, sample.grip)), slide);
    }
    equations.add(sample.place, metric, sample.point);
  }
  if (grip < 1) {
    if (skin.follows_undercuts) add_undercuts(skin, equations);
    work_ += sample_work * real(add_fairing(skin, scale, equations));
  }
  const double count = real(skin.samples.size());
  const double cells = real(skin.net.axes[0].spans() * skin.net.axes[1].spans());
  for (const Crease& crease : creases)
    add_crease(skin.net, crease, skin.pressing * crease_weight * count / cells, equations);
  equations.add_bending(skin.stiffness *
                        std::min(most_bending * count / cells,
                                 bending_share * count * square(scale) / equations.bending()));
  skin.net.controls = equations.solve();
  project_all(skin, grip < 1 ? projection_steps : 0, threads_, scale);
  work_ += sample_work * count + cell_work * cells + NetEquations::cost(skin.net);
  progress_(work_);
}

void Settler::fit_in_place(Skin& skin, double scale) { step(skin, scale, 1, {}); }

bool Settler::fit_sliding(Skin& skin, int rounds) {
  project_all(skin, projection_steps, threads_);
  std::vector<double> pressures;
  // A fold is given as many rounds again to come out.
  for (int round = 0;; ++round) {
    const std::vector<Crease> creases = find_creases(skin.net, skin.samples, pressures);
    const double scale = std::max(3 * rms_across(skin), least_scale);
    if (round >= rounds && find_fold(skin, creases, scale) == nullptr) return true;
    if (round == 2 * rounds) return false;
    step(skin, scale, grip_in(round), creases);
  }
}

bool Settler::fit_within(Skin& skin, double tolerance, int rounds, int least_rounds) {
  constexpr int memory = 4;  // Progress is judged over so many rounds.
  project_all(skin, projection_steps, threads_);
  std::vector<double> pressures;
  std::vector<Crease> creases = find_creases(skin.net, skin.samples, pressures);
  std::vector<double> least;
  int near_rounds = 0;
  for (int round = 0; round < rounds; ++round) {
    step(skin, tolerance, grip_in(round), creases);
    creases = find_creases(skin.net, skin.samples, pressures);
    const bool fold = find_fold(skin, creases, tolerance) != nullptr;
    if (round % bulge_rounds == 1 || (!fold && worst_share(skin, tolerance) <= 1))
      guard_bulges(skin, tolerance);
    const double worst = worst_share(skin, tolerance);
    const std::size_t reversed = count_reversed(skin);
    const bool undercut = reversed > skin.most_reversed;
    if (worst <= 1 && !fold && !undercut && round + 1 >= least_rounds) return true;
    reweigh(skin, tolerance);

    least.push_back(std::min(worst, least.empty() ? endless : least.back()));
    // A fold that outlasts the misses by so many rounds is there to stay.
    near_rounds += worst <= 1 ? 1 : 0;
    if (near_rounds > 2 * memory) break;
    if (round < memory) continue;
    const double pace = (least[least.size() - 1 - memory] - least.back()) / memory;
    if (least.back() - pace * (rounds - round) > 1) break;
  }
  return false;
}

std::size_t count_reversed(const Skin& skin) {
  const std::vector<ChartVertex>& vertices = skin.chart->vertices;
  std::vector<Xyz> normals;
  std::size_t undercuts = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    normals.push_back(unit(skin.samples[i].jet.area()));
    if (dot(normals[i], vertices[i].normal) < reversed_cosine) ++undercuts;
  }
  std::vector<bool> cusps(vertices.size());
  for (const auto& [a, b] : skin.chart->edges) {
    const bool gentle = skin.chart->raggedness > 0
                            ? dot(vertices[a].lie.facing, vertices[b].lie.facing) > 0
                            : dot(vertices[a].normal, vertices[b].normal) > gentle_cosine;
    if (gentle && dot(normals[a], normals[b]) < reversed_cosine) cusps[std::min(a, b)] = true;
  }
  return std::max(undercuts,
                  static_cast<std::size_t>(std::count(cusps.begin(), cusps.end(), true)));
}

double worst_share(const Skin& skin, double tolerance) {
  double worst = 0;
  for (const Sample& sample : skin.samples)
    worst = std::max(worst, squared(sample.miss()) / square(tolerance + sample.leeway));
  return std::sqrt(worst);
}

std::size_t row_at_fold(const Skin& skin, double tolerance) {
  std::vector<double> pressures;
  const std::vector<Crease> creases = find_creases(skin.net, skin.samples, pressures);
  const Crease* fold = find_fold(skin, creases, tolerance);
  if (fold == nullptr) return no_index;
  const auto vertices = std::span(skin.samples).first(skin.chart->vertices.size());
  return std::ranges::min_element(
             vertices, {},
             [&](const Sample& sample) { return squared(sample.point - fold->jet.point); })
      ->row;
}

double rms_across(const Skin& skin) {
  double sum = 0;
  const std::size_t count = skin.chart->vertices.size();
  for (const Sample& sample : std::span(skin.samples).first(count))
    sum += sample.trust * squared(across(slides_of(skin, sample), sample.miss()));
  return std::sqrt(sum / real(count));
}

}  // namespace batten::freeform
