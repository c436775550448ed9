#pragma once

#include <cstddef>

#include <batten/points.hpp>

#include "support/vec.hpp"

namespace batten {

/// AVX-512 is left out: on four lanes it is no faster than AVX2.
enum class InstructionSet { baseline, avx2 };

/// The best that this processor runs.
inline InstructionSet best_instruction_set() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return InstructionSet::avx2;
#endif
  return InstructionSet::baseline;
}

/// The order of a spline and its dimension as constants, so that loops over them unroll.
/// A `Dimension` of 0 leaves that one to run time.
template <std::size_t Order, std::size_t Dimension>
struct Shape {
  static constexpr std::size_t order = Order;
  static constexpr std::size_t degree = Order - 1;
  static constexpr std::size_t fixed_dimension = Dimension;
  /// Room for the coordinates of a point.
  static constexpr std::size_t capacity = Dimension > 0 ? Dimension : max_dimension;

  static constexpr std::size_t dimension(std::size_t actual) {
    return Dimension > 0 ? Dimension : actual;
  }
};

/// Calls `kernel(Shape)`. Only cubics are specialised by dimension, which keeps the build short.
template <class Kernel>
void with_shape(std::size_t degree, std::size_t dimension, const Kernel& kernel) {
  if (degree == 1) return kernel(Shape<2, 0>{});
  if (degree == 2) return kernel(Shape<3, 0>{});
  if (degree == 4) return kernel(Shape<5, 0>{});
  if (degree == 5) return kernel(Shape<6, 0>{});
  if (dimension == 1) return kernel(Shape<4, 1>{});
  if (dimension == 2) return kernel(Shape<4, 2>{});
  if (dimension == 3) return kernel(Shape<4, 3>{});
  return kernel(Shape<4, 0>{});
}

// `flatten` pulls the whole kernel into a function that is compiled for one instruction set.
template <class Kernel>
[[gnu::flatten, gnu::noinline]] void run_baseline(const Kernel& kernel) {
  kernel();
}
#ifdef __x86_64__
template <class Kernel>
[[gnu::flatten, gnu::target("avx2")]] void run_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Calls `kernel()` as compiled for `set`.
template <class Kernel>
void vectorised([[maybe_unused]] InstructionSet set, const Kernel& kernel) {
// Under the sanitizers each copy of a kernel takes up to a minute to compile, and one is enough.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
  if (set == InstructionSet::avx2) return run_avx2(kernel);
#endif
  run_baseline(kernel);
}

/// Calls `kernel(Shape)` as compiled for `set`.
template <class Kernel>
void vectorised(InstructionSet set, std::size_t degree, std::size_t dimension,
                const Kernel& kernel) {
  with_shape(degree, dimension, [&](auto shape) { vectorised(set, [&] { kernel(shape); }); });
}

}  // namespace batten
