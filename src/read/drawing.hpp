#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <batten/read.hpp>

#include "spline/bezier.hpp"
#include "support/vec.hpp"

namespace batten {

/// A drawing that needs more points than this, once its arcs are segments, is refused.
inline constexpr std::size_t max_drawing_points = 20'000'000;

/// The share of a tolerance within which arcs in the input are turned into segments.
inline constexpr double flatness_share = 0.02;

inline Vec xyz(double x, double y, double z = 0) { return Vec(std::array{x, y, z}); }

/// The point that one with a weight as its fourth coordinate stands for. Any other stays as it is.
inline Vec projected(const Vec& p) {
  return p.size() == 4 ? xyz(p[0] / p[3], p[1] / p[3], p[2] / p[3]) : p;
}

/// What the blocks of a DXF or the `use` elements of an SVG expand to.
struct Copies {
  static constexpr std::size_t max_items = 1'000'000;
  static constexpr std::size_t max_bytes = 500'000'000;

  double items = 0;
  /// Of the source of those items.
  double bytes = 0;

  void add(const Copies& more, double times = 1) {
    items += times * more.items;
    bytes += times * more.bytes;
  }
  /// Throws InvalidInput, in these words, if either limit is passed.
  void check(std::string_view copiers, std::string_view item_name) const;
};

/// Says that 1 in the coordinates is this long: as a unit if one is, to within the share
/// `rounding`, and otherwise as a scale.
void set_measure(Dataset& dataset, double millimetres, double rounding = 0);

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

  /// For the paths that are started from now on.
  void use_pen(Pen pen) { pen_ = std::move(pen); }
  void use_flatness(std::optional<double> flatness) { flatness_ = flatness; }
  void start_path(std::string_view name, const Vec& point);
  void line_to(const Vec& point);
  /// `end` is where the file says that the arc ends, which may differ from it by rounding.
  void arc_to(const Arc& arc, const Vec& end);
  /// The curve starts where the path is. A rational one has positive weights: see `projected`.
  void follow(const Bezier& curve);
  void close_path() { dataset_.traces.back().closed = true; }

  /// Counts something that is not read, for the notes.
  void skip(std::string_view what) { ++skipped_[std::string(what)]; }
  /// Adds a note, unless it is there already.
  void note(std::string_view text);
  /// The notes so far, with one for what was skipped.
  [[nodiscard]] std::vector<std::string> notes() const;

  [[nodiscard]] std::vector<Trace>& paths() { return dataset_.traces; }

  /// Drops the paths that never move, and z if it is 0 throughout. If no path is left, it throws
  /// InvalidInput, naming what was `wanted`.
  Dataset finish(std::string_view wanted) &&;

 private:
  void follow_rational(const Bezier& curve, double flatness, int halvings);
  void reserve(double points) const;
  [[nodiscard]] double flatness_for(double size) const;

  std::optional<double> flatness_;
  Dataset dataset_;
  Pen pen_;
  std::size_t points_ = 0;
  std::map<std::string, std::size_t> skipped_;
};

bool never_moves(const Trace& path);

/// Whether z is 0 throughout, but for rounding.
bool lies_flat(const Trace& path);
Points without_z(const Points& points);

}  // namespace batten
