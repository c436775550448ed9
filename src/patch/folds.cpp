#include "patch/folds.hpp"

namespace batten::freeform {
namespace {

/// The least number of probes along a span, and along the whole patch.
constexpr std::size_t span_probes = 4;
constexpr std::size_t patch_probes = 40;
/// The data has a clear direction where the mean of its unit normals is at least this long.
constexpr double clear_length = 0.6;
/// At a fold the normal turns by more than this from one probe to the next. Where it turns gently
/// against the data, the probes are only finer than the samples.
constexpr double sharp_cosine = 0.2;
/// An area element is safe if it is this share of the mean one round about.
constexpr double safe_share = 0.1;
/// The most that a probe is pressed by, in those mean elements.
constexpr double most_pressure = 0.7;

/// The probes, with v running fastest.
struct Grid {
  const Net& net;
  std::array<std::size_t, 2> steps{};
  std::array<std::size_t, 2> size{};

  explicit Grid(const Net& probed) : net(probed) {
    for (std::size_t a = 0; a < 2; ++a) {
      steps[a] = std::max(span_probes, patch_probes / net.axes[a].spans());
      size[a] = steps[a] * net.axes[a].spans();
    }
  }

  [[nodiscard]] std::size_t nearest(const Uv& place) const {
    const auto along = [&](std::size_t a) {
      return static_cast<std::size_t>(net.axes[a].spans_to(place[a]) * real(steps[a]));
    };
    return along(0) * size[1] + along(1);
  }

  [[nodiscard]] Uv place(std::size_t probe) const {
    const auto along = [&](std::size_t a, std::size_t k) {
      const std::size_t span = k / steps[a];
      return net.axes[a].breaks()[span] +
             net.axes[a].width(span) * (real(k % steps[a]) + 0.5) / real(steps[a]);
    };
    return {along(0, probe / size[1]), along(1, probe % size[1])};
  }

  /// The probe and the eight round it. At an edge some repeat.
  [[nodiscard]] std::array<std::size_t, 9> around(std::size_t probe) const {
    const std::size_t i = probe / size[1];
    const std::size_t j = probe % size[1];
    const bool closed = net.axes[0].closed();
    const std::size_t last = size[0] - 1;
    const std::size_t below = i > 0 ? i - 1 : last * std::size_t{closed};
    const std::size_t above = i < last ? i + 1 : last * std::size_t{!closed};
    std::array<std::size_t, 9> probes{};
    std::size_t count = 0;
    for (const std::size_t row : {below, i, above}) {
      for (const std::size_t column : {j > 0 ? j - 1 : j, j, std::min(j + 1, size[1] - 1)})
        probes[count++] = row * size[1] + column;
    }
    return probes;
  }
};

/// The mean normal of the data at each probe. One without data takes that of the nearest with some.
std::vector<Xyz> facings_on(const Grid& grid, std::span<const Sample> samples) {
  std::vector<Xyz> facings(grid.size[0] * grid.size[1]);
  std::vector<double> counts(facings.size());
  Indices known;
  for (const Sample& sample : samples) {
    if (sample.row == no_index || sample.facing == Xyz{}) continue;
    const std::size_t probe = grid.nearest(sample.place);
    if (counts[probe]++ == 0) known.push_back(probe);
    facings[probe] += sample.facing;
  }
  for (const std::size_t probe : known) facings[probe] = (1 / counts[probe]) * facings[probe];
  for (std::size_t k = 0; k < known.size(); ++k) {
    for (const std::size_t probe : grid.around(known[k])) {
      if (counts[probe]++ > 0) continue;
      facings[probe] = facings[known[k]];
      known.push_back(probe);
    }
  }
  return facings;
}

}  // namespace

std::vector<Crease> find_creases(const Net& net, std::span<const Sample> samples,
                                 std::vector<double>& pressures) {
  const Grid grid(net);
  const std::vector<Xyz> facings = facings_on(grid, samples);
  std::vector<Xyz> areas(facings.size());
  std::vector<double> sizes(facings.size());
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
      mean += (1.0 / 9) * facings[other];
      size += sizes[other] / 9;
      opposed = opposed && dot(areas[probe], facings[other]) <= 0;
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

}  // namespace batten::freeform
