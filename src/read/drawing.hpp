#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <batten/read.hpp>

#include "spline/bezier.hpp"
#include "support/vec.hpp"

namespace batten {

/// A drawing that needs more points than this, once its arcs are segments, is refused.
inline constexpr std::size_t max_drawing_points = 20'000'000;

inline Vec xyz(double x, double y, double z = 0) { return Vec(std::array{x, y, z}); }

/// The points centre + u cos(a) + v sin(a), for a from 0 to `sweep`, rising evenly by `rise`.
struct Arc {
  Vec centre;
  Vec u;
  Vec v;
  double sweep;
  Vec rise = xyz(0, 0);
};

/// Collects the paths of a file whose segments are the geometry. All points have x, y and z.
class Drawing {
 public:
  explicit Drawing(std::optional<double> flatness = {}) : flatness_(flatness) {}

  void start_path(std::string_view name, const Vec& point);
  void line_to(const Vec& point);
  /// `end` is where the file says that the arc ends, which may differ from it by rounding.
  void arc_to(const Arc& arc, const Vec& end);
  /// The curve starts where the path is.
  void follow(const Bezier& curve);
  void close_path() { dataset_.traces.back().closed = true; }

  /// Counts something that is not read, for the notes.
  void skip(std::string_view what) { ++skipped_[std::string(what)]; }

  /// Drops the paths that never move, and z if it is 0 throughout. If no path is left, it throws
  /// InvalidInput, naming what was `wanted`.
  Dataset finish(std::string_view wanted) &&;

 private:
  void reserve(double points) const;
  [[nodiscard]] double flatness_for(double size) const;

  std::optional<double> flatness_;
  Dataset dataset_;
  std::size_t points_ = 0;
  std::map<std::string, std::size_t> skipped_;
};

}  // namespace batten
