#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

namespace batten {

/// Seeded draws that are the same with every standard library, which its distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From 0 up to, but not including, 1.
  double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

  /// From 0 up to, but not including, `count`.
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace batten
