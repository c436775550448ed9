#include "patch/folds.hpp"

#include "patch/probes.hpp"

namespace batten::freeform {
namespace {

/// The data has a clear direction where the mean of its unit normals is at least this long.
constexpr double clear_length = 0.6;
/// At a fold the normal turns by more than this from one probe to the next. Where it turns gently
/// against the data, the probes are only finer than the samples.
constexpr double sharp_cosine = 0.2;
/// An area element is safe if it is this share of the mean one round about.
constexpr double safe_share = 0.1;
/// The most that a probe is pressed by, in those mean elements.
constexpr double most_pressure = 0.7;

}  // namespace

std::vector<Crease> find_creases(const Net& net, std::span<const Sample> samples,
                                 std::vector<double>& pressures) {
  const Probes grid(net);
  const std::vector<Lie> lies = grid.lies(samples);
  std::vector<Xyz> areas(grid.size());
  std::vector<double> sizes(grid.size());
  for (std::size_t probe = 0; probe < areas.size(); ++probe) {
    areas[probe] = net.at(grid.place(probe)).area();
    sizes[probe] = norm(areas[probe]);
  }
  std::vector<Crease> creases;
  pressures.resize(areas.size());
  for (std::size_t probe = 0; probe < areas.size(); ++probe) {
    Xyz mean;
    double size = 0;
    bool opposed = true;
    bool sharp = false;
    for (const std::size_t other : grid.around(probe)) {
      mean += (1.0 / 9) * lies[other].facing;
      size += sizes[other] / 9;
      opposed = opposed && dot(areas[probe], lies[other].facing) <= 0;
      sharp =
          sharp || dot(areas[probe], areas[other]) <= sharp_cosine * sizes[probe] * sizes[other];
    }
    const double shortfall = safe_share * size - dot(areas[probe], unit(mean));
    double& pressure = pressures[probe];
    if (pressure == 0 && !sharp && sizes[probe] > safe_share * size) continue;
    pressure =
        norm(mean) < clear_length ? 0 : std::clamp(pressure + shortfall, 0.0, most_pressure * size);
    if (pressure == 0) continue;
    const Uv place = grid.place(probe);
    creases.push_back({place, net.at(place), unit(mean), shortfall + pressure, opposed && sharp});
  }
  return creases;
}

double least_sine(const Skin& skin) {
  constexpr std::size_t pinch_probes = 130;
  const Probes grid(skin.net, pinch_probes);
  const std::vector<Polygon> rims = skin.rims();
  double least = 1;
  for (std::size_t probe = 0; probe < grid.size(); ++probe) {
    const auto [along_u, along_v] = skin.net.at(grid.place(probe)).tangents;
    const double sine = norm(cross(unit(along_u), unit(along_v)));
    if (sine < least && encloses(rims, grid.place(probe))) least = sine;
  }
  return least;
}

}  // namespace batten::freeform
