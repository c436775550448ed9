// Points in space and in the plane of the parameters. They are a tenth of the size of a Vec, which
// matters where a million are kept.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace batten::freeform {

struct Xyz {
  double x = 0;
  double y = 0;
  double z = 0;

  double operator[](std::size_t axis) const { return std::array{x, y, z}[axis]; }
  Xyz& operator+=(const Xyz& q) { return *this = {x + q.x, y + q.y, z + q.z}; }
  bool operator==(const Xyz&) const = default;
};

inline Xyz xyz(std::span<const double> row) { return {row[0], row[1], row[2]}; }
inline Xyz operator+(const Xyz& p, const Xyz& q) { return {p.x + q.x, p.y + q.y, p.z + q.z}; }
inline Xyz operator-(const Xyz& p, const Xyz& q) { return {p.x - q.x, p.y - q.y, p.z - q.z}; }
inline Xyz operator*(double k, const Xyz& p) { return {k * p.x, k * p.y, k * p.z}; }
inline double dot(const Xyz& p, const Xyz& q) { return p.x * q.x + p.y * q.y + p.z * q.z; }
inline Xyz cross(const Xyz& p, const Xyz& q) {
  return {p.y * q.z - p.z * q.y, p.z * q.x - p.x * q.z, p.x * q.y - p.y * q.x};
}
inline double squared(const Xyz& p) { return dot(p, p); }
inline double norm(const Xyz& p) { return std::sqrt(squared(p)); }

/// `p` at length 1. The zero vector stays zero.
inline Xyz unit(const Xyz& p) {
  const double length = norm(p);
  return length > 0 ? (1 / length) * p : p;
}

/// How far along the segment from `a` to `b`, from 0 to 1, its nearest point to `p` lies.
inline double share_nearest(const Xyz& p, const Xyz& a, const Xyz& b) {
  const double along = dot(p - a, b - a);
  return along <= 0 ? 0 : std::fmin(along / squared(b - a), 1.0);
}
inline double segment_distance(const Xyz& p, const Xyz& a, const Xyz& b) {
  return norm(a + share_nearest(p, a, b) * (b - a) - p);
}

/// A symmetric 3 x 3 matrix, which says how much an offset in each direction costs.
struct Metric {
  /// xx, yx, yy, zx, zy and zz.
  std::array<double, 6> entries{};

  static Metric even(double cost) { return {{cost, 0, cost, 0, 0, cost}}; }

  /// Adds a cost for the square of the offset along `d`.
  void add(double cost, const Xyz& d) {
    const Xyz c = cost * d;
    const std::array more{c.x * d.x, c.y * d.x, c.y * d.y, c.z * d.x, c.z * d.y, c.z * d.z};
    for (std::size_t k = 0; k < more.size(); ++k) entries[k] += more[k];
  }

  void add(double factor, const Metric& other) {
    for (std::size_t k = 0; k < entries.size(); ++k) entries[k] += factor * other.entries[k];
  }

  [[nodiscard]] Xyz times(const Xyz& p) const {
    const auto& [xx, yx, yy, zx, zy, zz] = entries;
    return {dot({xx, yx, zx}, p), dot({yx, yy, zy}, p), dot({zx, zy, zz}, p)};
  }
};

/// A pair of parameters.
using Uv = std::array<double, 2>;
inline Xyz lifted(const Uv& place) { return {place[0], place[1], 0}; }

using Indices = std::vector<std::size_t>;
using Triangle = std::array<std::size_t, 3>;
inline constexpr std::size_t no_index = std::numeric_limits<std::size_t>::max();
inline constexpr double endless = std::numeric_limits<double>::infinity();

inline double real(std::size_t count) { return static_cast<double>(count); }

/// The indices of `keys`, from the least key up. Equal keys stay in order.
Indices order_by(std::span<const double> keys);

/// The median, or 0 of nothing.
double middle_of(std::vector<double> values);

/// The principal axes of some points, from the widest to the thinnest, and right-handed.
struct Spread {
  Xyz centre;
  std::array<Xyz, 3> axes;
  std::array<double, 3> deviations;
};
Spread spread_of(std::span<const Xyz> points, std::span<const std::size_t> chosen);

}  // namespace batten::freeform
