// From a cloud to a web: thin the points until they lie evenly on a surface, and join them.
#include <fmt/format.h>

#include <algorithm>
#include <random>

#include <batten/error.hpp>

#include "patch/chart.hpp"
#include "patch/front.hpp"
#include "patch/neighbours.hpp"
#include "patch/web.hpp"
#include "support/random.hpp"

namespace batten::freeform {
namespace {

/// A point may be joined to so many others, and the nearest of them give its plane.
constexpr std::size_t joinable = 20;
constexpr std::size_t coplanar = 12;

// Thinning clears a share of the radius of those that give the plane, which is about two steps of
// an even cloud. The lesser share takes out only points that crowd, as along a scanner's lines.
constexpr double crowded_share = 0.2;
constexpr double halving_share = 0.45;
/// Thinning ends when it would keep more than this share of the points.
constexpr double settled_share = 0.9;
/// Where the thickness of a vicinity is typically more than this share of its width, noise hides
/// the surface at that scale.
constexpr double thickest = 0.3;
/// Fewer points than this are not thinned for noise, nor for lying in lines.
constexpr std::size_t fewest_thinned = 150;
/// Detail below this share of the tolerance only misleads the front. It is thinned away, while so
/// many points stay.
constexpr double detail_share = 0.2;
constexpr std::size_t fewest_cleared = 1000;
/// A web that reaches less than this share of the points has left out more than strays.
constexpr double least_reach = 0.9;
/// See Weave. A torus gives about a half, and faults in a scan a few hundredths.
constexpr double most_handle_share = 0.25;

struct Cloud {
  Indices rows;
  std::vector<Xyz> points;
  std::vector<Vicinity> vicinities;

  Cloud(std::span<const Xyz> all, Indices chosen) : rows(std::move(chosen)) {
    for (const std::size_t row : rows) points.push_back(all[row]);
    const Neighbours neighbours(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Indices near = neighbours.nearest(points[i], joinable + 1);
      const Spread spread =
          spread_of(points, std::span(near).first(std::min(coplanar + 1, near.size())));
      std::erase(near, i);
      vicinities.push_back({std::move(near), spread});
    }
  }

  [[nodiscard]] double radius(std::size_t i) const {
    const Indices& near = vicinities[i].near;
    return near.empty() ? 0 : norm(points[near[std::min(coplanar, near.size()) - 1]] - points[i]);
  }

  [[nodiscard]] std::vector<double> thicknesses() const {
    std::vector<double> shares;
    for (const Vicinity& vicinity : vicinities) {
      const std::array<double, 3>& deviations = vicinity.spread.deviations;
      shares.push_back(deviations[1] > 0 ? deviations[2] / deviations[1] : 1);
    }
    return shares;
  }

  /// Each point that stays clears a `share` of its radius, or the `least` distance.
  [[nodiscard]] Indices thinned(double share, double least = 0) const {
    std::vector<bool> kept(points.size());
    Indices chosen;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double clear = std::max(share * radius(i), least);
      kept[i] = std::ranges::none_of(vicinities[i].near, [&](std::size_t j) {
        return kept[j] && norm(points[j] - points[i]) <= clear;
      });
      if (kept[i]) chosen.push_back(rows[i]);
    }
    return chosen;
  }
};

void clear_detail(std::span<const Xyz> points, double tolerance, Cloud& cloud) {
  for (double before = endless; real(cloud.rows.size()) < settled_share * before;) {
    before = real(cloud.rows.size());
    Indices kept = cloud.thinned(0, detail_share * tolerance);
    if (kept.size() == cloud.rows.size() || kept.size() < fewest_cleared) return;
    cloud = Cloud(points, std::move(kept));
  }
}

Cloud even_cloud(std::span<const Xyz> points, Indices rows, double tolerance) {
  if (const std::size_t drawn = 3 * max_chart_vertices; rows.size() > drawn) {
    Random random(std::mt19937_64::default_seed);
    for (std::size_t k = 0; k < drawn; ++k)
      std::swap(rows[k], rows[k + random.below(rows.size() - k)]);
    rows.resize(drawn);
  }
  Cloud cloud(points, std::move(rows));
  clear_detail(points, tolerance, cloud);
  for (bool settled = false; !settled;) {
    const std::size_t count = cloud.rows.size();
    const bool halve = count > max_chart_vertices ||
                       (count > fewest_thinned && middle_of(cloud.thicknesses()) > thickest);
    Indices kept = cloud.thinned(halve ? halving_share : crowded_share);
    if (halve && real(kept.size()) > settled_share * real(count))
      kept = cloud.thinned(2 * halving_share);  // The points of a lattice are all well apart.
    settled = kept.size() < fewest_thinned || real(kept.size()) > settled_share * real(count);
    if (kept.size() < count) cloud = Cloud(points, std::move(kept));
  }
  return cloud;
}

}  // namespace

Web web_of_cloud(std::span<const Xyz> points, Indices rows, double tolerance) {
  const Cloud cloud = even_cloud(points, std::move(rows), tolerance);
  const std::size_t count = cloud.rows.size();
  // A seed may lie among strays, so a few are tried, the flattest first.
  constexpr std::size_t most_seeds = 8;
  std::vector<bool> reached(count);
  Weave best;
  std::size_t seeds = 0;
  for (const std::size_t seed : order_by(cloud.thicknesses())) {
    if (reached[seed] || count < 3) continue;
    Weave woven = weave(cloud.points, cloud.vicinities, seed);
    for (const Triangle& triangle : woven.triangles) {
      for (const std::size_t i : triangle) reached[i] = true;
    }
    if (woven.triangles.size() > best.triangles.size()) best = std::move(woven);
    if (++seeds == most_seeds || best.triangles.size() > count) break;
  }
  for (Triangle& triangle : best.triangles) {
    for (std::size_t& corner : triangle) corner = cloud.rows[corner];
  }
  std::optional<Web> web = web_of_mesh(points, best.triangles);
  if (!web) throw Infeasible("the points lie along a line or a curve, and span no surface");
  if (const double reach = real(web->rows.size()) / real(count); reach < least_reach) {
    throw Infeasible(fmt::format(
        "the points are in separate pieces, or on no surface: the largest sheet that joins them "
        "holds {:.0f}% of them; fit pieces one by one, and give sections a column \"section\"",
        100 * reach));
  }
  if (best.handle_share > most_handle_share) {
    throw Infeasible(
        "the points lie on a shape with a handle, such as a ring, and a patch covers only a sheet "
        "or a tube; cut it into such parts");
  }
  std::vector<double> radii;
  for (std::size_t i = 0; i < count; ++i) radii.push_back(cloud.radius(i));
  web->raggedness = middle_of(std::move(radii)) / 2;
  return std::move(*web);
}

}  // namespace batten::freeform
