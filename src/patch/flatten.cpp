#include "patch/flatten.hpp"

#include <algorithm>
#include <complex>
#include <numbers>
#include <utility>

#include "patch/net.hpp"
#include "patch/polygon.hpp"
#include "patch/springs.hpp"

namespace batten::freeform {
namespace {

using Complex = std::complex<double>;

/// Evening out the areas gains little after so many passes, each of which factors a matrix.
constexpr int evening_passes = 6;
/// The most that one pass changes a spring by.
constexpr double most_easing = 4;
/// Turning the triangles and relaxing the springs are alternated so many times.
constexpr int rigid_rounds = 20;

std::vector<bool> on_rims(const Web& web) {
  std::vector<bool> held(web.points.size());
  for (const Indices& rim : web.rims) {
    for (const std::size_t vertex : rim) held[vertex] = true;
  }
  return held;
}

/// The share of the way along the rim, from position `first` to `last`, of each vertex between.
std::vector<double> shares_along(const Web& web, std::size_t first, std::size_t last) {
  const Indices& rim = web.rims[0];
  std::vector<double> shares{0};
  for (std::size_t k = first; k < (last > first ? last : last + rim.size()); ++k) {
    const Xyz step = web.points[rim[(k + 1) % rim.size()]] - web.points[rim[k % rim.size()]];
    shares.push_back(shares.back() + norm(step));
  }
  const double total = shares.back();
  shares.pop_back();
  for (double& share : shares) share /= total;
  return shares;
}

/// Keeping angles shrinks a nose to a dot. This weakens the springs where the web has less than its
/// share of the area, so that it spreads (after Yoshizawa, Belyaev and Seidel 2004).
void ease_crowded(const Web& web, const std::vector<Uv>& places, bool closed,
                  std::vector<double>& stiffness) {
  std::vector<double> flat(places.size());
  std::vector<double> whole(places.size());
  double flat_total = 0;
  for (const Triangle& t : web.triangles) {
    std::array<Uv, 3> corners{places[t[0]], places[t[1]], places[t[2]]};
    for (Uv& corner : corners) corner[0] -= closed ? std::round(corner[0] - places[t[0]][0]) : 0;
    const double area = std::abs(turn(corners[0], corners[1], corners[2])) / 2;
    flat_total += area;
    for (const std::size_t vertex : t) {
      flat[vertex] += area;
      whole[vertex] += norm(web.area(t)) / 2;
    }
  }
  const double scale = web.area() / flat_total;
  for (std::size_t side = 0; side < stiffness.size(); ++side) {
    const auto [a, b, c] = web.triangles[side / 3];
    const double room = scale * (flat[a] + flat[b] + flat[c]) / (whole[a] + whole[b] + whole[c]);
    if (room > 0) stiffness[side] *= std::clamp(std::sqrt(room), 1 / most_easing, most_easing);
  }
}

/// Places the inner vertices, given those of the rim.
void fill_in(const Web& web, std::vector<Uv>& places, int passes) {
  std::vector<double> stiffness = cotangent_stiffness(web);
  for (int pass = 0; pass <= passes; ++pass) {
    if (pass > 0) ease_crowded(web, places, false, stiffness);
    const Springs springs(web, stiffness, on_rims(web));
    springs.relax(places, 0);
    springs.relax(places, 1);
  }
}

/// The sides of each triangle, in a plane of its own.
std::vector<Complex> true_sides(const Web& web) {
  std::vector<Complex> sides;
  for (const Triangle& t : web.triangles) {
    const Xyz east = unit(web.points[t[1]] - web.points[t[0]]);
    const Xyz north = cross(unit(web.area(t)), east);
    for (std::size_t k = 0; k < 3; ++k) {
      const Xyz side = web.points[t[(k + 1) % 3]] - web.points[t[k]];
      sides.emplace_back(dot(side, east), dot(side, north));
    }
  }
  return sides;
}

/// As rigid as possible (Liu, Zhang, Xu, Gotsman and Gortler 2008).
void make_rigid(const Web& web, std::vector<Uv>& places) {
  const std::vector<Complex> sides = true_sides(web);
  const std::vector<double> stiffness = cotangent_stiffness(web);
  std::vector<bool> held(places.size());
  held[0] = true;
  const Springs springs(web, stiffness, held);
  std::array rests{std::vector<double>(sides.size()), std::vector<double>(sides.size())};
  for (int round = 0; round < rigid_rounds; ++round) {
    for (std::size_t t = 0; t < web.triangles.size(); ++t) {
      Complex rotation;
      for (std::size_t k = 0; k < 3; ++k) {
        const Uv& a = places[web.triangles[t][k]];
        const Uv& b = places[web.triangles[t][(k + 1) % 3]];
        rotation +=
            stiffness[3 * t + k] * Complex(b[0] - a[0], b[1] - a[1]) * std::conj(sides[3 * t + k]);
      }
      if (std::norm(rotation) > 0) rotation /= std::sqrt(std::norm(rotation));
      for (std::size_t side = 3 * t; side < 3 * t + 3; ++side) {
        rests[0][side] = (rotation * sides[side]).real();
        rests[1][side] = (rotation * sides[side]).imag();
      }
    }
    for (std::size_t axis = 0; axis < 2; ++axis) springs.relax(places, axis, rests[axis]);
  }
}

/// The rests that make u rise by 1 round a tube: they are 1 and -1 on the sides that a strip of
/// triangles crosses, on its way from the first rim to the second.
std::vector<double> seam_rests(const Web& web) {
  const Indices opposite = opposite_sides(web.triangles);
  const auto side_on = [&](const Indices& rim) {
    std::size_t side = 0;
    while (opposite[side] != no_index || web.triangles[side / 3][side % 3] != rim[0]) ++side;
    return side;
  };
  Indices entered(web.triangles.size(), no_index);
  Indices order{side_on(web.rims[0])};
  entered[order[0] / 3] = order[0];
  for (std::size_t k = 0; k < order.size(); ++k) {
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const std::size_t next = opposite[order[k] / 3 * 3 + corner];
      if (next == no_index || entered[next / 3] != no_index) continue;
      entered[next / 3] = next;
      order.push_back(next);
    }
  }
  std::vector<double> rests(opposite.size());
  for (std::size_t side = side_on(web.rims[1]); side != no_index;) {
    rests[side] = 1;
    rests[entered[side / 3]] = -1;
    side = opposite[entered[side / 3]];
  }
  return rests;
}

}  // namespace

std::vector<Uv> flatten_freely(const Web& web) {
  std::vector<Uv> disc(web.points.size());
  const Indices& rim = web.rims[0];
  const std::vector<double> shares = shares_along(web, 0, 0);
  for (std::size_t k = 0; k < rim.size(); ++k) {
    const double angle = 2 * std::numbers::pi * shares[k];
    disc[rim[k]] = {std::cos(angle), std::sin(angle)};
  }
  fill_in(web, disc, 0);
  std::vector<Uv> places = disc;
  make_rigid(web, places);

  // An outline that overlaps itself, as a ramp's may, has to make do with the disc.
  constexpr double least_kept = 0.95;
  Polygon outline;
  for (const std::size_t vertex : rim) outline.push_back(places[vertex]);
  if (real(without_loops(outline).size()) < least_kept * real(rim.size())) places = std::move(disc);
  fill_in(web, places, evening_passes);
  return places;
}

std::vector<Uv> flatten_to_square(const Web& web, const std::array<std::size_t, 4>& corners) {
  std::vector<Uv> places(web.points.size());
  const Indices& rim = web.rims[0];
  for (std::size_t side = 0; side < 4; ++side) {
    std::size_t k = corners[side];
    for (const double s : shares_along(web, k, corners[(side + 1) % 4]))
      places[rim[k++ % rim.size()]] =
          std::array<Uv, 4>{{{s, 0}, {1, s}, {1 - s, 1}, {0, 1 - s}}}[side];
  }
  fill_in(web, places, evening_passes);
  return places;
}

std::vector<Uv> flatten_tube(const Web& web) {
  std::vector<Uv> places(web.points.size());
  for (const std::size_t vertex : web.rims[1]) places[vertex][1] = 1;
  std::vector<bool> origin(places.size());
  origin[web.rims[0][0]] = true;
  const std::vector<double> rests = seam_rests(web);
  std::vector<double> stiffness = cotangent_stiffness(web);
  for (int pass = 0; pass <= evening_passes; ++pass) {
    if (pass > 0) ease_crowded(web, places, true, stiffness);
    Springs(web, stiffness, origin).relax(places, 0, rests);
    Springs(web, stiffness, on_rims(web)).relax(places, 1);
  }
  for (Uv& place : places) place[0] = wrapped(place[0]);
  return places;
}

}  // namespace batten::freeform
