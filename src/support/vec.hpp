#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>

#include <batten/points.hpp>

namespace batten {

inline double square(double x) { return x * x; }

/// A point or direction on the stack, for geometry outside the vector loops. A `Dimension` of 0
/// leaves that to run time. With any other it lives in registers, which pays in loops over rows.
template <std::size_t Dimension>
class Vector {
 public:
  explicit Vector(std::size_t dimension) : Vector(dimension, [](std::size_t) { return 0.0; }) {}
  explicit Vector(std::span<const double> values)
      : Vector(values.size(), [&](std::size_t a) { return values[a]; }) {}
  /// The vector whose coordinate `a` is `coordinate(a)`.
  template <class Coordinate>
  Vector(std::size_t dimension, const Coordinate& coordinate) : size_(dimension) {
    for (std::size_t a = 0; a < size(); ++a) values_[a] = coordinate(a);
  }

  // Copies touch only the coordinates in use, which are usually 2 or 3 of the 32.
  Vector(const Vector& other) : Vector(other.size(), [&](std::size_t a) { return other[a]; }) {}
  Vector& operator=(const Vector& other) {  // NOLINT(cert-oop54-cpp): it may copy onto itself.
    size_ = other.size();
    for (std::size_t a = 0; a < size(); ++a) values_[a] = other[a];
    return *this;
  }
  ~Vector() = default;

  [[nodiscard]] std::size_t size() const { return Dimension > 0 ? Dimension : size_; }
  [[nodiscard]] std::span<const double> span() const { return {values_.data(), size()}; }
  double& operator[](std::size_t a) { return values_[a]; }
  double operator[](std::size_t a) const { return values_[a]; }

  friend Vector operator+(const Vector& p, const Vector& q) {
    return {p.size(), [&](std::size_t a) { return p[a] + q[a]; }};
  }
  friend Vector operator-(const Vector& p, const Vector& q) {
    return {p.size(), [&](std::size_t a) { return p[a] - q[a]; }};
  }
  friend Vector operator*(double factor, const Vector& p) {
    return {p.size(), [&](std::size_t a) { return factor * p[a]; }};
  }
  friend Vector lerp(const Vector& p, const Vector& q, double share) {
    return {p.size(), [&](std::size_t a) { return p[a] + share * (q[a] - p[a]); }};
  }

  friend double dot(const Vector& p, const Vector& q) {
    double sum = 0;
    for (std::size_t a = 0; a < p.size(); ++a) sum += p[a] * q[a];
    return sum;
  }
  friend double norm(const Vector& p) { return std::sqrt(dot(p, p)); }
  friend double distance(const Vector& p, const Vector& q) { return norm(p - q); }

  /// `p` at length 1. The zero vector stays zero.
  friend Vector unit(const Vector& p) {
    const double length = norm(p);
    return length > 0 ? (1 / length) * p : p;
  }

  /// The angle between two directions. Unlike acos, this form is accurate near 0 and pi.
  friend double angle(const Vector& p, const Vector& q) {
    const Vector u = unit(p);
    const Vector v = unit(q);
    const double apart = norm(u - v);
    return apart > 0 ? 2 * std::atan(apart / norm(u + v)) : apart;
  }

 private:
  std::size_t size_;
  std::array<double, (Dimension > 0 ? Dimension : max_dimension)> values_;
};

using Vec = Vector<0>;

template <std::size_t Value>
using Constant = std::integral_constant<std::size_t, Value>;

/// Returns `work(Constant<D>)`, with the D of the quickest `Vector` for points in `dimension`.
template <class Work>
auto with_dimension(std::size_t dimension, const Work& work) {
  if (dimension == 1) return work(Constant<1>());
  if (dimension == 2) return work(Constant<2>());
  if (dimension == 3) return work(Constant<3>());
  return work(Constant<0>());
}

/// Positive if `q` points to the left of `p` in the plane of the first two coordinates.
inline double cross(const Vec& p, const Vec& q) { return p[0] * q[1] - p[1] * q[0]; }
/// In three dimensions.
inline Vec cross_product(const Vec& p, const Vec& q) {
  return Vec(std::array{p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], cross(p, q)});
}

template <std::size_t D>
struct SegmentIn {
  Vector<D> from;
  Vector<D> to;

  /// How far along the segment, from 0 to 1, its nearest point to `p` lies.
  [[nodiscard]] double share_nearest(const Vector<D>& p) const {
    const Vector<D> chord = to - from;
    const double squared_length = dot(chord, chord);
    return squared_length > 0 ? std::clamp(dot(p - from, chord) / squared_length, 0.0, 1.0) : 0;
  }
  [[nodiscard]] Vector<D> at(double share) const { return lerp(from, to, share); }
  [[nodiscard]] double distance_to(const Vector<D>& p) const {
    return distance(p, at(share_nearest(p)));
  }
};

using Segment = SegmentIn<0>;

}  // namespace batten
