#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include <batten/points.hpp>

namespace batten {

inline double square(double x) { return x * x; }

/// A point or direction on the stack, for geometry outside the vector loops.
class Vec {
 public:
  explicit Vec(std::size_t dimension) : size_(dimension) {
    for (std::size_t a = 0; a < size_; ++a) values_[a] = 0;
  }
  explicit Vec(std::span<const double> values) : size_(values.size()) {
    for (std::size_t a = 0; a < size_; ++a) values_[a] = values[a];
  }
  /// The vector whose coordinate `a` is `coordinate(a)`.
  template <class Coordinate>
  Vec(std::size_t dimension, const Coordinate& coordinate) : size_(dimension) {
    for (std::size_t a = 0; a < size_; ++a) values_[a] = coordinate(a);
  }

  // Copies touch only the coordinates in use, which are usually 2 or 3 of the 32.
  Vec(const Vec& other) : Vec(other.span()) {}
  Vec& operator=(const Vec& other) {  // NOLINT(cert-oop54-cpp): copying onto itself does no harm.
    size_ = other.size_;
    for (std::size_t a = 0; a < size_; ++a) values_[a] = other[a];
    return *this;
  }
  ~Vec() = default;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const double> span() const { return {values_.data(), size_}; }
  double& operator[](std::size_t a) { return values_[a]; }
  double operator[](std::size_t a) const { return values_[a]; }

 private:
  std::size_t size_;
  std::array<double, max_dimension> values_;
};

inline Vec operator+(const Vec& p, const Vec& q) {
  return {p.size(), [&](std::size_t a) { return p[a] + q[a]; }};
}
inline Vec operator-(const Vec& p, const Vec& q) {
  return {p.size(), [&](std::size_t a) { return p[a] - q[a]; }};
}
inline Vec operator*(double factor, const Vec& p) {
  return {p.size(), [&](std::size_t a) { return factor * p[a]; }};
}
inline Vec lerp(const Vec& p, const Vec& q, double share) {
  return {p.size(), [&](std::size_t a) { return p[a] + share * (q[a] - p[a]); }};
}

inline double dot(const Vec& p, const Vec& q) {
  double sum = 0;
  for (std::size_t a = 0; a < p.size(); ++a) sum += p[a] * q[a];
  return sum;
}
/// Positive if `q` points to the left of `p` in the plane of the first two coordinates.
inline double cross(const Vec& p, const Vec& q) { return p[0] * q[1] - p[1] * q[0]; }
/// In three dimensions.
inline Vec cross_product(const Vec& p, const Vec& q) {
  return Vec(std::array{p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], cross(p, q)});
}

inline double norm(const Vec& p) { return std::sqrt(dot(p, p)); }
inline double distance(const Vec& p, const Vec& q) { return norm(p - q); }

/// `p` at length 1. The zero vector stays zero.
inline Vec unit(const Vec& p) {
  const double length = norm(p);
  return length > 0 ? (1 / length) * p : p;
}

/// The angle between two directions. Unlike acos, this form is accurate near 0 and pi.
inline double angle(const Vec& p, const Vec& q) {
  const Vec u = unit(p);
  const Vec v = unit(q);
  return 2 * std::atan2(norm(u - v), norm(u + v));
}

struct Segment {
  Vec from;
  Vec to;

  /// How far along the segment, from 0 to 1, its nearest point to `p` lies.
  [[nodiscard]] double share_nearest(const Vec& p) const {
    const Vec chord = to - from;
    const double squared_length = dot(chord, chord);
    return squared_length > 0 ? std::clamp(dot(p - from, chord) / squared_length, 0.0, 1.0) : 0;
  }
  [[nodiscard]] Vec at(double share) const { return lerp(from, to, share); }
  [[nodiscard]] double distance_to(const Vec& p) const { return distance(p, at(share_nearest(p))); }
};

}  // namespace batten
