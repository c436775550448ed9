// A fine grid of parameters. Samples can shun a pleat, and its probes cannot.
#pragma once

#include "patch/skin.hpp"

namespace batten::freeform {

/// The probes of a net, with v running fastest.
class Probes {
 public:
  /// There are at least about `least` along each side.
  explicit Probes(const Net& net, std::size_t least = 40);

  [[nodiscard]] std::size_t size() const { return size_[0] * size_[1]; }
  [[nodiscard]] Uv place(std::size_t probe) const;
  /// The area in (u, v) that a probe stands for.
  [[nodiscard]] double area(std::size_t probe) const;

  /// The probe and the eight round it. At an edge some repeat.
  [[nodiscard]] std::array<std::size_t, 9> around(std::size_t probe) const;

  /// The mean lie of the data at each probe. One without data takes that of the nearest with some.
  [[nodiscard]] std::vector<Lie> lies(std::span<const Sample> samples) const;

 private:
  [[nodiscard]] std::size_t nearest(const Uv& place) const;

  const Net& net_;
  /// The probes along a span, and along the patch.
  std::array<std::size_t, 2> steps_{};
  std::array<std::size_t, 2> size_{};
};

}  // namespace batten::freeform
