#include "write/mesh.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <batten/error.hpp>

#include "spline/basis.hpp"
#include "write/geometry.hpp"
#include "write/output.hpp"
#include "write/patch/patch_mesh.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// The coefficients of a surface or of one of its derivatives.
struct HeightNet {
  std::array<Knots, 2> knots;
  std::vector<double> values;

  [[nodiscard]] HeightNet derivative(std::size_t axis) const {
    const Knots& along = knots[axis];
    HeightNet net{knots, {}};
    if (along.degree == 0) return net;
    net.knots[axis] = {along.values.subspan(1, along.values.size() - 2), along.degree - 1};
    const std::size_t columns = knots[1].controls();
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::size_t i = axis == 0 ? k / columns : k % columns;
      if (i == 0) continue;
      const double width = along.values[i + along.degree] - along.values[i];
      const double rise = values[k] - values[k - (axis == 0 ? columns : 1)];
      net.values.push_back(width > 0 ? static_cast<double>(along.degree) * rise / width : 0);
    }
    return net;
  }

  /// For each span along `axis`, a bound on the size of the function over that strip.
  [[nodiscard]] std::vector<double> strip_bounds(std::size_t axis) const {
    std::vector<double> bounds(knots[axis].spans());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::size_t i = axis == 0 ? k / knots[1].controls() : k % knots[1].controls();
      for (std::size_t span = i - std::min(i, knots[axis].degree);
           span <= i && span < bounds.size(); ++span) {
        bounds[span] = std::max(bounds[span], std::abs(values[k]));
      }
    }
    return bounds;
  }
};

/// A triangle with legs h and k is within (h^2 |f_xx| + 2 h k |f_xy| + k^2 |f_yy|) / 8 of f. With
/// 2 h k <= r h^2 + k^2 / r, each direction gets half of the allowance and a bound of its own.
std::vector<double> steps_in_spans(const HeightNet& net, std::size_t axis, double allowance) {
  const Knots& along = net.knots[axis];
  const Knots& across = net.knots[1 - axis];
  const auto mean_width = [](const Knots& knots) {
    return (knots.end() - knots.start()) / static_cast<double>(knots.spans());
  };
  const HeightNet slope = net.derivative(axis);
  std::vector<double> steps = slope.derivative(axis).strip_bounds(axis);
  const std::vector<double> twists = slope.derivative(1 - axis).strip_bounds(axis);
  for (std::size_t span = 0; span < steps.size(); ++span) {
    const double bending = steps[span] + twists[span] * mean_width(across) / mean_width(along);
    steps[span] =
        std::max(1.0, std::ceil(along.width(span) * std::sqrt(bending / (4 * allowance))));
  }
  return steps;
}

void check_size(double vertices) {
  if (!(vertices <= max_mesh_vertices)) {
    throw Infeasible(
        fmt::format("the mesh needs more than the limit of {} vertices; set its size with samples",
                    max_mesh_vertices));
  }
}

void add_steps(double from, double to, double steps, std::vector<double>& lines) {
  check_size(steps + static_cast<double>(lines.size()));
  for (std::size_t i = 1; i <= static_cast<std::size_t>(steps) && to > from; ++i) {
    lines.push_back(std::lerp(from, to, static_cast<double>(i) / steps));
  }
}

/// Calls `visit(a, b, c)` with the vertices of each triangle, anticlockwise from above.
template <class Visit>
void for_each_triangle(const Mesh& mesh, const Visit& visit) {
  for (std::size_t k = 0; k + mesh.columns < mesh.vertices.size(); ++k) {
    if ((k + 1) % mesh.columns == 0) continue;
    visit(k, k + mesh.columns, k + mesh.columns + 1);
    visit(k, k + mesh.columns + 1, k + 1);
  }
}

template <class Visit>
void for_each_triangle(const PatchMesh& mesh, const Visit& visit) {
  for (const auto& [a, b, c] : mesh.triangles) visit(a, b, c);
}

}  // namespace

Mesh mesh_of(const SurfaceResult& result, const WriteOptions& options) {
  const Surface& surface = result.surface;
  const HeightNet net{{knots_of(surface, 0), knots_of(surface, 1)}, surface.heights()};
  std::array<std::vector<double>, 2> lines;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Knots& knots = net.knots[axis];
    lines[axis] = {knots.start()};
    if (options.samples) {
      add_steps(knots.start(), knots.end(), static_cast<double>(*options.samples - 1), lines[axis]);
      continue;
    }
    const std::vector<double> steps = steps_in_spans(net, axis, allowance_for(result, options));
    for (std::size_t span = 0; span < steps.size(); ++span) {
      add_steps(knots.left(span), knots.right(span), steps[span], lines[axis]);
    }
  }
  check_size(static_cast<double>(lines[0].size() * lines[1].size()));
  Mesh mesh{lines[0].size(), lines[1].size(), Points(3)};
  for (const double x : lines[0]) {
    for (const double y : lines[1]) mesh.vertices.push_back({x, y, surface(x, y)});
  }
  return mesh;
}

std::string write_obj(const Document& document, const WriteOptions& options) {
  std::string text;
  std::size_t first = 1;
  const auto add = [&](const auto& result) {
    const auto mesh = mesh_of(result, options);
    append(text, "o surface_{}\n", plain_name(result.name));
    for (std::size_t k = 0; k < mesh.vertices.size(); ++k)
      append(text, "v {}\n", fmt::join(mesh.vertices[k], " "));
    for_each_triangle(mesh, [&](std::size_t a, std::size_t b, std::size_t c) {
      append(text, "f {} {} {}\n", first + a, first + b, first + c);
    });
    first += mesh.vertices.size();
  };
  std::ranges::for_each(document.surfaces, add);
  std::ranges::for_each(document.patches, add);
  return text;
}

// The binary form has only single precision, which is too little for map coordinates.
std::string write_stl(const Document& document, const WriteOptions& options) {
  std::string text = "solid surface\n";
  const auto add = [&](const auto& result) {
    const auto mesh = mesh_of(result, options);
    const Points& vertices = mesh.vertices;
    for_each_triangle(mesh, [&](std::size_t a, std::size_t b, std::size_t c) {
      const Vec normal = unit(
          cross_product(Vec(vertices[b]) - Vec(vertices[a]), Vec(vertices[c]) - Vec(vertices[a])));
      append(text, "facet normal {:.6g}\nouter loop\n", fmt::join(normal.span(), " "));
      for (const std::size_t k : {a, b, c})
        append(text, "vertex {}\n", fmt::join(vertices[k], " "));
      text += "endloop\nendfacet\n";
    });
  };
  std::ranges::for_each(document.surfaces, add);
  std::ranges::for_each(document.patches, add);
  return text + "endsolid surface\n";
}

}  // namespace batten
