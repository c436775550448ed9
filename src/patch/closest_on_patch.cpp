// The nearest point of a face is inside it or on an edge. Both are sampled closely, and a descent
// starts from each of the nearest samples.
#include <algorithm>

#include <batten/error.hpp>
#include <batten/patch.hpp>

#include "patch/neighbours.hpp"
#include "patch/polygon.hpp"
#include "points/checks.hpp"
#include "spline/basis.hpp"

namespace batten {
namespace freeform {
namespace {

/// The least number of samples along a span, and along the whole patch.
constexpr std::size_t span_samples = 6;
constexpr std::size_t patch_samples = 128;
/// Enough of the nearest samples to include both sides of a thin blade.
constexpr std::size_t starts = 12;
constexpr int most_steps = 40;

std::vector<double> lines_along(const Patch& patch, std::size_t axis) {
  const Knots knots{patch.knots()[axis], static_cast<std::size_t>(patch.degree()[axis])};
  const std::size_t steps = std::max(span_samples, patch_samples / knots.spans());
  std::vector<double> lines{knots.end()};
  for (std::size_t k = 0; k < steps * knots.spans(); ++k)
    lines.push_back(knots.left(k / steps) + knots.width(k / steps) * real(k % steps) / real(steps));
  return lines;
}

class Finder {
 public:
  explicit Finder(const Patch& patch)
      : patch_(patch), rims_(trim_polygons(patch)), inner_(sample_face()), edge_(sample_trims()) {}

  [[nodiscard]] ClosestOnPatch closest(const Xyz& point) const {
    ClosestOnPatch best{{}, endless, {}};
    const auto offer = [&](const Uv& place) {
      const double distance = norm(at(place) - point);
      if (distance < best.distance) best = {place, distance, patch_(place[0], place[1])};
    };
    for (const std::size_t k : inner_.nearest(point, starts)) {
      if (const Uv place = descend(point, places_[k]); encloses(rims_, place)) offer(place);
    }
    for (const std::size_t k : edge_.nearest(point, starts / 3))
      offer(along_trim(point, stretches_[k]));
    return best;
  }

 private:
  struct Stretch {
    const Spline* trim;
    double from;
    double to;
  };

  [[nodiscard]] Xyz at(const Uv& place, int du = 0, int dv = 0) const {
    return xyz(patch_(place[0], place[1], du, dv));
  }

  static Uv on_trim(const Spline& trim, double t) {
    const std::vector<double> place = trim(t);
    return {place[0], place[1]};
  }

  std::vector<Xyz> sample_face() {
    std::vector<Xyz> points;
    const std::vector<double> across = lines_along(patch_, 1);
    for (const double u : lines_along(patch_, 0)) {
      for (const double v : across) {
        if (encloses(rims_, {u, v})) points.push_back(at(places_.emplace_back(Uv{u, v})));
      }
    }
    return points;
  }

  std::vector<Xyz> sample_trims() {
    std::vector<Xyz> points;
    for (const Spline& trim : patch_.trims()) {
      std::vector<double> steps = trim_steps(trim);
      steps.push_back(trim.end());
      for (std::size_t k = 1; k < steps.size(); ++k) {
        stretches_.push_back({&trim, steps[k - 1], steps[k]});
        points.push_back(at(on_trim(trim, (steps[k - 1] + steps[k]) / 2)));
      }
    }
    return points;
  }

  [[nodiscard]] Uv along_trim(const Xyz& point, Stretch stretch) const {
    const auto distance = [&](double t) { return squared(at(on_trim(*stretch.trim, t)) - point); };
    for (int step = 0; step < most_steps; ++step) {
      const double middle = (stretch.from + stretch.to) / 2;
      const double nudge = (stretch.to - stretch.from) / 20;
      if (distance(middle - nudge) < distance(middle + nudge)) {
        stretch.to = middle + nudge;
      } else {
        stretch.from = middle - nudge;
      }
    }
    return on_trim(*stretch.trim, stretch.from);
  }

  /// Newton's step where the squared distance is convex, and Gauss and Newton's elsewhere.
  [[nodiscard]] Uv step_from(const Xyz& point, const Uv& place) const {
    const Xyz miss = point - at(place);
    const std::array tangents{at(place, 1, 0), at(place, 0, 1)};
    const Uv pull{dot(tangents[0], miss), dot(tangents[1], miss)};
    Uv own{squared(tangents[0]), squared(tangents[1])};
    double shared = dot(tangents[0], tangents[1]);
    const Uv bent{own[0] - dot(at(place, 2, 0), miss), own[1] - dot(at(place, 0, 2), miss)};
    if (const double twist = shared - dot(at(place, 1, 1), miss);
        bent[0] > 0 && bent[0] * bent[1] > twist * twist) {
      own = bent;
      shared = twist;
    }
    std::array<bool, 2> held{};
    for (std::size_t a = 0; a < 2; ++a)
      held[a] = !patch_.closed()[a] && place[a] == patch_.range(a)[pull[a] > 0 ? 1 : 0];
    const double determinant = own[0] * own[1] - shared * shared;
    if (!(determinant > 0)) return {};
    if (held[0] || held[1]) return {held[0] ? 0 : pull[0] / own[0], held[1] ? 0 : pull[1] / own[1]};
    return {(own[1] * pull[0] - shared * pull[1]) / determinant,
            (own[0] * pull[1] - shared * pull[0]) / determinant};
  }

  [[nodiscard]] Uv descend(const Xyz& point, Uv place) const {
    constexpr double least_share = 1e-3;
    double least = squared(at(place) - point);
    double share = 1;
    Uv step = step_from(point, place);
    for (int k = 0; k < most_steps && share > least_share; ++k) {
      Uv next{};
      for (std::size_t a = 0; a < 2; ++a) {
        const auto [low, high] = patch_.range(a);
        const double t = place[a] + share * step[a];
        next[a] = patch_.closed()[a] ? t - (high - low) * std::floor((t - low) / (high - low))
                                     : std::clamp(t, low, high);
      }
      if (const double distance = squared(at(next) - point); distance < least) {
        least = distance;
        place = next;
        step = step_from(point, place);
        share = 1;
      } else {
        share /= 4;
      }
    }
    return place;
  }

  const Patch& patch_;
  std::vector<Polygon> rims_;
  std::vector<Uv> places_;
  std::vector<Stretch> stretches_;
  Neighbours inner_;
  Neighbours edge_;
};

}  // namespace
}  // namespace freeform

std::vector<ClosestOnPatch> Patch::closest_points(const Points& points) const {
  if (!points.empty() && points.dimension() != 3)
    throw InvalidInput("a point needs 3 coordinates, as the patch has");
  check_finite(points);
  const freeform::Finder finder(*this);
  std::vector<ClosestOnPatch> found;
  for (std::size_t row = 0; row < points.size(); ++row)
    found.push_back(finder.closest(freeform::xyz(points[row])));
  return found;
}

ClosestOnPatch Patch::closest_point(std::span<const double> point) const {
  Points points;
  points.push_back(point);
  return closest_points(points).at(0);
}

}  // namespace batten
