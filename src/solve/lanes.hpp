#pragma once

#include <array>
#include <cstddef>

namespace batten {

/// Four doubles that are worked on as one. The width is the same for every instruction set, and
/// the build forbids fused multiply-adds, so every processor gives the same bits.
struct Lanes {
  static constexpr std::size_t width = 4;
  // After the type, Clang would pass over the alignment, and load from any address as if aligned.
  using Native [[gnu::vector_size(width * sizeof(double)), gnu::aligned(8), gnu::may_alias]] =
      double;
  static_assert(alignof(Native) == alignof(double));

  Native native;

  Lanes() = default;
#ifdef __clang__
  // Clang takes what a reference parameter points to as aligned to its whole size.
  explicit Lanes(Native values) : native(values) {}
#else
  explicit Lanes(const Native& values) : native(values) {}
#endif
  // NOLINTNEXTLINE(google-explicit-constructor): lets formulas mix lanes and numbers.
  Lanes(double value) : native{value, value, value, value} {}

  // GCC splits a default copy or a memcpy into halves, and the next whole load stalls on them.
  // NOLINTBEGIN(modernize-use-equals-default, cert-oop54-cpp)
  Lanes(const Lanes& other) : native(other.native) {}
  Lanes& operator=(const Lanes& other) {
    native = other.native;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default, cert-oop54-cpp)
  ~Lanes() = default;

  static Lanes load(const double* values) {
    return Lanes(*reinterpret_cast<const Native*>(values));
  }
  void store(double* values) const { *reinterpret_cast<Native*>(values) = native; }

  /// 1 in the first `count` lanes and 0 in the others.
  static Lanes first(std::size_t count) {
    static constexpr std::array<double, 2 * width> ones_then_zeros{1, 1, 1, 1, 0, 0, 0, 0};
    return load(ones_then_zeros.data() + (count < width ? width - count : 0));
  }

  double operator[](std::size_t lane) const { return native[lane]; }
  [[nodiscard]] double sum() const { return (native[0] + native[2]) + (native[1] + native[3]); }

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.native + b.native); }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.native - b.native); }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.native * b.native); }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(a.native / b.native); }
  Lanes& operator+=(const Lanes& other) { return *this = *this + other; }
  Lanes& operator-=(const Lanes& other) { return *this = *this - other; }
  Lanes& operator*=(const Lanes& other) { return *this = *this * other; }

  friend bool all_below(const Lanes& values, const Lanes& limits) {
    const auto below = values.native < limits.native;  // -1 where it holds, and 0 elsewhere.
    return below[0] + below[1] + below[2] + below[3] == -4;
  }

  /// `value` held within [low, high]. NaN becomes `low`.
  friend Lanes clamp(const Lanes& value, const Lanes& low, const Lanes& high) {
    const Native raised = value.native > low.native ? value.native : low.native;
    return Lanes(raised < high.native ? raised : high.native);
  }
};

}  // namespace batten
