#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace batten {

/// Four doubles that are worked on as one. The width is the same for every instruction set, and
/// the build forbids fused multiply-adds, so every processor gives the same bits.
struct Lanes {
  static constexpr std::size_t width = 4;
  using Native [[gnu::vector_size(width * sizeof(double))]] = double;
  // After the type, Clang would pass over the alignment, and load from any address as if aligned.
  using Unaligned [[gnu::vector_size(width * sizeof(double)), gnu::aligned(8)]] = double;
  static_assert(alignof(Unaligned) == alignof(double));

  // Without AVX the type would be aligned to half of this.
  alignas(width * sizeof(double)) Native native;

  Lanes() = default;
  explicit Lanes(const Native& values) : native(values) {}
  // NOLINTNEXTLINE(google-explicit-constructor): lets formulas mix lanes and numbers.
  Lanes(double value) {
    // From a list of four, GCC would piece the lanes together instead of broadcasting the value.
    const std::array<double, width> copies{value, value, value, value};
    native = *reinterpret_cast<const Unaligned*>(copies.data());
  }

  // GCC splits a default copy or a memcpy into halves, and the next whole load stalls on them.
  // NOLINTBEGIN(modernize-use-equals-default, cert-oop54-cpp)
  Lanes(const Lanes& other) : native(other.native) {}
  Lanes& operator=(const Lanes& other) {
    native = other.native;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default, cert-oop54-cpp)
  ~Lanes() = default;

  /// How many it takes to hold `count` values.
  static constexpr std::size_t needed_for(std::size_t count) { return (count + width - 1) / width; }

  static Lanes load(const double* values) {
    Lanes lanes;
    lanes.native = *reinterpret_cast<const Unaligned*>(values);
    return lanes;
  }
  void store(double* values) const { *reinterpret_cast<Unaligned*>(values) = native; }

  /// 1 in the first `count` lanes and 0 in the others.
  static Lanes first(std::size_t count) {
    static constexpr std::array<double, 2 * width> ones_then_zeros{1, 1, 1, 1, 0, 0, 0, 0};
    return load(ones_then_zeros.data() + width - std::min(count, width));
  }

  double operator[](std::size_t lane) const { return native[lane]; }
  [[nodiscard]] double sum() const { return (native[0] + native[2]) + (native[1] + native[3]); }

  [[nodiscard]] double largest() const {
    return std::max({native[0], native[1], native[2], native[3]});
  }
  /// The lanes with these numbers, in that order.
  template <int A, int B, int C, int D>
  [[nodiscard]] Lanes pick() const {
    return Lanes(__builtin_shufflevector(native, native, A, B, C, D));
  }
  /// `value`, and then all but the last of these.
  [[nodiscard]] Lanes after(double value) const {
    return Lanes(__builtin_shufflevector(Lanes(value).native, native, 0, 4, 5, 6));
  }

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.native + b.native); }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.native - b.native); }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.native * b.native); }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(a.native / b.native); }
  Lanes operator-() const { return Lanes(-native); }
  Lanes& operator+=(const Lanes& other) { return *this = *this + other; }
  Lanes& operator-=(const Lanes& other) { return *this = *this - other; }
  Lanes& operator*=(const Lanes& other) { return *this = *this * other; }

  friend bool all_below(const Lanes& values, const Lanes& limits) {
    const auto below = values.native < limits.native;  // -1 where it holds, and 0 elsewhere.
    return below[0] + below[1] + below[2] + below[3] == -4;
  }

  // Both give `other` where either is NaN.
  friend Lanes larger(const Lanes& one, const Lanes& other) {
    return Lanes(one.native > other.native ? one.native : other.native);
  }
  friend Lanes smaller(const Lanes& one, const Lanes& other) {
    return Lanes(one.native < other.native ? one.native : other.native);
  }

  /// `value` held within [low, high]. NaN becomes `low`.
  friend Lanes clamp(const Lanes& value, const Lanes& low, const Lanes& high) {
    return smaller(larger(value, low), high);
  }
};

inline Lanes square_root(const Lanes& x) {
  return Lanes(Lanes::Native{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])});
}

/// The `sum` of each, one in each lane.
inline Lanes sums_of(const Lanes& a, const Lanes& b, const Lanes& c, const Lanes& d) {
  const auto halves_added = [](const Lanes& p, const Lanes& q) {
    return Lanes(__builtin_shufflevector(p.native, q.native, 0, 1, 4, 5) +
                 __builtin_shufflevector(p.native, q.native, 2, 3, 6, 7));
  };
  const Lanes p = halves_added(a, c);
  const Lanes q = halves_added(b, d);
  return Lanes(__builtin_shufflevector(p.native, q.native, 0, 4, 2, 6) +
               __builtin_shufflevector(p.native, q.native, 1, 5, 3, 7));
}

}  // namespace batten
