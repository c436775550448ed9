#include "patch/outline.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace batten::freeform {
namespace {

constexpr double degree = std::numbers::pi / 180;
/// A turn is measured between the points this share of the perimeter before and after a vertex.
constexpr double turn_reach = 0.015;
/// A corner turns left by more than the first and less than the second, and a smooth side nowhere
/// turns by more than the third.
constexpr double least_corner = 50 * degree;
constexpr double most_corner = 135 * degree;
constexpr double most_bend = 35 * degree;
/// A side is jagged if over this share of the vertices are spikes, which turn against both of their
/// neighbours.
constexpr double most_spikes = 0.05;
/// A step of an outline is a jump if it is this many times the usual one. A bridge over a notch is
/// at most so many times as long as the jump that it starts from; a wider bay is part of the shape.
constexpr double least_jump = 2;
constexpr double widest_notch = 3;

double turning(const Xyz& a, const Xyz& b, const Xyz& c) {
  return std::atan2(cross(b - a, c - b).z, dot(b - a, c - b));
}

}  // namespace

std::optional<std::array<std::size_t, 4>> four_corners(const Polygon& outline, double roughness) {
  const std::size_t count = outline.size();
  const auto point = [&](std::size_t k) { return lifted(outline[k % count]); };
  std::vector<double> along{0};  // Over three laps.
  for (std::size_t k = 0; k < 3 * count; ++k)
    along.push_back(along.back() + norm(point(k + 1) - point(k)));
  const double perimeter = along[count];
  const double reach =
      std::clamp(4 * roughness, turn_reach * perimeter, 2 * turn_reach * perimeter);
  const auto at = [&](double length) {
    const auto k =
        static_cast<std::size_t>(std::ranges::upper_bound(along, length) - along.begin());
    return point(k) + (along[k] - length) / (along[k] - along[k - 1]) * (point(k - 1) - point(k));
  };
  std::vector<double> turns;
  std::vector<double> keys;
  double spikes = 0;
  for (std::size_t k = count; k < 2 * count; ++k) {
    turns.push_back(turning(at(along[k] - reach), point(k), at(along[k] + reach)));
    keys.push_back(-std::abs(turns.back()));
    const auto local = [&](std::size_t i) { return turning(point(i - 1), point(i), point(i + 1)); };
    if (local(k) * local(k + 1) < -most_bend * most_bend / 4 &&
        segment_distance(point(k), point(k - 1), point(k + 1)) > roughness)
      ++spikes;
  }
  Indices corners;
  for (const std::size_t k : order_by(keys)) {
    if (std::abs(turns[k]) <= most_bend) break;
    const bool known = std::ranges::any_of(corners, [&](std::size_t corner) {
      return std::abs(std::remainder(along[k] - along[corner], perimeter)) < reach;
    });
    if (known) continue;
    if (turns[k] < least_corner || turns[k] > most_corner) return {};
    corners.push_back(k);
  }
  if (corners.size() != 4 || spikes > most_spikes * real(count)) return {};
  std::ranges::sort(corners);
  const double first_pair =
      along[corners[1]] - along[corners[0]] + along[corners[3]] - along[corners[2]];
  if (first_pair < perimeter / 2) std::ranges::rotate(corners, corners.begin() + 1);
  return std::array{corners[0], corners[1], corners[2], corners[3]};
}

Indices without_notches(const Polygon& outline) {
  Indices kept(outline.size());
  std::iota(kept.begin(), kept.end(), 0);
  const auto place = [&](std::size_t k) { return outline[kept[k % kept.size()]]; };
  const auto apart = [&](std::size_t k, std::size_t l) {
    return norm(lifted(place(k)) - lifted(place(l)));
  };
  // For the step from each vertex, the length of the jump that it is or bridges, or else 0.
  std::vector<double> jumps(kept.size());
  for (std::size_t k = 0; k < kept.size(); ++k) jumps[k] = apart(k, k + 1);
  const double plain = least_jump * middle_of(jumps);
  for (double& jump : jumps) jump = jump > plain ? jump : 0;
  for (bool bridged = true; std::exchange(bridged, false);) {
    for (std::size_t k = 0; k < kept.size() && kept.size() > 3; ++k) {
      const std::size_t middle = (k + 1) % kept.size();
      const double jump = std::max(jumps[k], jumps[middle]);
      if (turn(place(k), place(k + 1), place(k + 2)) >= 0 || apart(k, k + 2) > widest_notch * jump)
        continue;
      jumps[k] = jump;
      jumps.erase(jumps.begin() + static_cast<std::ptrdiff_t>(middle));
      kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(middle));
      bridged = true;
    }
  }
  return kept;
}

void stretch_to_square(double margin, std::vector<Uv>& places) {
  for (std::size_t a = 0; a < 2; ++a) {
    const auto [low, high] = std::ranges::minmax(places, {}, [&](const Uv& p) { return p[a]; });
    for (Uv& place : places)
      place[a] = std::lerp(margin, 1 - margin, (place[a] - low[a]) / (high[a] - low[a]));
  }
}

void fit_to_square(const Polygon& outline, double margin, std::vector<Uv>& places) {
  struct Box {
    double angle;
    Uv low{endless, endless};
    Uv high{-endless, -endless};

    [[nodiscard]] Uv turned(const Uv& p) const {
      return {std::cos(angle) * p[0] + std::sin(angle) * p[1],
              std::cos(angle) * p[1] - std::sin(angle) * p[0]};
    }
    [[nodiscard]] double width(std::size_t axis) const { return high[axis] - low[axis]; }
  };
  Box best{0};
  double least = endless;
  for (int degrees = 0; degrees < 180; ++degrees) {
    Box box{degrees * degree};
    for (const Uv& vertex : outline) {
      const Uv place = box.turned(vertex);
      box.low = {std::min(box.low[0], place[0]), std::min(box.low[1], place[1])};
      box.high = {std::max(box.high[0], place[0]), std::max(box.high[1], place[1])};
    }
    // Of the two angles that give each rectangle, this favours the one with the longer side first.
    const double area = box.width(0) * box.width(1) * (box.width(0) >= box.width(1) ? 1 : 2);
    if (area < least) {
      least = area;
      best = box;
    }
  }
  for (Uv& place : places) place = best.turned(place);
  stretch_to_square(margin, places);
}

}  // namespace batten::freeform
