#include "patch/probes.hpp"

#include <utility>

namespace batten::freeform {
namespace {

/// The least number of probes along a span.
constexpr std::size_t span_probes = 4;

}  // namespace

Probes::Probes(const Net& net, std::size_t least) : net_(net) {
  for (std::size_t a = 0; a < 2; ++a) {
    steps_[a] = std::max(span_probes, least / net.axes[a].spans());
    size_[a] = steps_[a] * net.axes[a].spans();
  }
}

std::size_t Probes::nearest(const Uv& place) const {
  const auto along = [&](std::size_t a) {
    return static_cast<std::size_t>(net_.axes[a].spans_to(place[a]) * real(steps_[a]));
  };
  return along(0) * size_[1] + along(1);
}

Uv Probes::place(std::size_t probe) const {
  const auto along = [&](std::size_t a, std::size_t k) {
    const std::size_t span = k / steps_[a];
    return net_.axes[a].breaks()[span] +
           net_.axes[a].width(span) * (real(k % steps_[a]) + 0.5) / real(steps_[a]);
  };
  return {along(0, probe / size_[1]), along(1, probe % size_[1])};
}

double Probes::area(std::size_t probe) const {
  return net_.axes[0].width(probe / size_[1] / steps_[0]) *
         net_.axes[1].width(probe % size_[1] / steps_[1]) / real(steps_[0] * steps_[1]);
}

std::array<std::size_t, 9> Probes::around(std::size_t probe) const {
  const std::size_t i = probe / size_[1];
  const std::size_t j = probe % size_[1];
  const bool closed = net_.axes[0].closed();
  const std::size_t last = size_[0] - 1;
  const std::size_t below = i > 0 ? i - 1 : last * std::size_t{closed};
  const std::size_t above = i < last ? i + 1 : last * std::size_t{!closed};
  std::array<std::size_t, 9> probes{};
  std::size_t count = 0;
  for (const std::size_t row : {below, i, above}) {
    for (const std::size_t column : {j > 0 ? j - 1 : j, j, std::min(j + 1, size_[1] - 1)})
      probes[count++] = row * size_[1] + column;
  }
  return probes;
}

std::vector<Lie> Probes::lies(std::span<const Sample> samples) const {
  std::vector<Lie> lies(size());
  std::vector<double> counts(size());
  Indices known;
  for (const Sample& sample : samples) {
    if (sample.row == no_index || sample.lie.facing == Xyz{}) continue;
    const std::size_t probe = nearest(sample.place);
    if (counts[probe]++ == 0) known.push_back(probe);
    lies[probe].facing += sample.lie.facing;
    lies[probe].turning.add(1, sample.lie.turning);
  }
  for (const std::size_t probe : known) {
    const Lie sum = std::exchange(lies[probe], {});
    lies[probe].facing = (1 / counts[probe]) * sum.facing;
    lies[probe].turning.add(1 / counts[probe], sum.turning);
  }
  for (std::size_t k = 0; k < known.size(); ++k) {
    for (const std::size_t probe : around(known[k])) {
      if (counts[probe]++ > 0) continue;
      lies[probe] = lies[known[k]];
      known.push_back(probe);
    }
  }
  return lies;
}

}  // namespace batten::freeform
