// The chart of a stack of sections: u runs along each, and v from the first to the last.
#include <fmt/format.h>

#include <algorithm>

#include <batten/error.hpp>

#include "patch/chart.hpp"
#include "patch/net.hpp"

namespace batten::freeform {
namespace {

/// Sections are compared at so many points.
constexpr std::size_t stations = 96;
/// A section is reversed, or started elsewhere, only if that cuts its squared distance from the one
/// before to this share. Sections that were listed alike thus stay as they are.
constexpr double clear_gain = 0.5;
/// The lines of a grid share their parameters if none differs from their mean by more than this.
constexpr double grid_agreement = 0.1;
/// An end jumps if it is this many times as far from the next as the sections are apart.
constexpr double ragged_step = 2;

struct Section {
  /// In the order of u.
  Indices rows;
  std::vector<double> u;
  /// At even steps of u.
  std::vector<Xyz> outline;
};

/// Centripetal parameters (Lee 1989) give room to the ends of a blade, where its points crowd.
Section section_of(std::span<const Xyz> points, Indices rows, bool closed) {
  Section section{std::move(rows), {0}, {}};
  const std::size_t count = section.rows.size();
  const auto point = [&](std::size_t k) { return points[section.rows[k % count]]; };
  std::vector<double>& u = section.u;
  for (std::size_t k = 1; k < count + (closed ? 1 : 0); ++k)
    u.push_back(u.back() + std::sqrt(norm(point(k) - point(k - 1))));
  const double total = u.back();
  if (total == 0) {
    throw Infeasible(
        fmt::format("the section at row {} is a single point, where a patch would "
                    "have no normal; leave it out",
                    section.rows[0] + 1));
  }
  for (double& value : u) value /= total;
  for (std::size_t station = 0, k = 0; station < stations; ++station) {
    const double at = (real(station) + 0.5) / stations;
    while (u[k + 1] < at) ++k;
    section.outline.push_back(point(k) +
                              (at - u[k]) / (u[k + 1] - u[k]) * (point(k + 1) - point(k)));
  }
  u.resize(count);
  return section;
}

/// How unlike two sections are, apart from where they lie, if the second starts `shift` later.
double mismatch(const Section& a, const Section& b, std::size_t shift) {
  Xyz sum;
  double squares = 0;
  for (std::size_t k = 0; k < stations; ++k) {
    const Xyz step = b.outline[(k + shift) % stations] - a.outline[k];
    sum += step;
    squares += squared(step);
  }
  return std::max(0.0, squares - squared(sum) / stations);
}

/// The section, running the same way as the one `before`, and from the same side.
Section aligned(std::span<const Xyz> points, const Section& section, const Section& before,
                bool closed) {
  const Section reversed = section_of(points, {section.rows.rbegin(), section.rows.rend()}, closed);
  double least = clear_gain * mismatch(before, section, 0);
  const Section* best = &section;
  std::size_t best_shift = 0;
  for (const Section* way : {&section, &reversed}) {
    for (std::size_t shift = 0; shift < (closed ? stations : 1); ++shift) {
      if (const double cost = mismatch(before, *way, shift); cost < least) {
        least = cost;
        best = way;
        best_shift = shift;
      }
    }
  }
  Indices rows = best->rows;
  const auto start = std::ranges::lower_bound(best->u, real(best_shift) / stations);
  std::ranges::rotate(rows, rows.begin() + (start - best->u.begin()));
  return section_of(points, std::move(rows), closed);
}

/// In a grid, a crease that runs through the same point of each line then has one value of u.
void share_parameters(std::vector<Section>& sections) {
  std::vector<double> mean(sections[0].u.size());
  for (const Section& section : sections) {
    if (section.u.size() != mean.size()) return;
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k] += section.u[k];
  }
  for (double& sum : mean) sum /= real(sections.size());
  for (const Section& section : sections) {
    for (std::size_t k = 0; k < mean.size(); ++k) {
      if (std::abs(section.u[k] - mean[k]) > grid_agreement) return;
    }
  }
  for (Section& section : sections) section.u = mean;
}

std::vector<double> levels_of(const std::vector<Section>& sections) {
  std::vector<double> v{0};
  for (std::size_t s = 1; s < sections.size(); ++s) {
    v.push_back(v.back());
    for (std::size_t k = 0; k < stations; ++k)
      v.back() += norm(sections[s].outline[k] - sections[s - 1].outline[k]);
  }
  const double total = v.back();
  if (total == 0) throw Infeasible("the sections are all the same, so they span no surface");
  for (double& level : v) level /= total;
  return v;
}

/// Adds the triangles between two lines of vertices, always advancing the one that lags in u.
void stitch(const Chart& chart, const Indices& low, const Indices& high,
            std::vector<Triangle>& triangles) {
  const auto next_u = [&](const Indices& line, std::size_t k) {
    if (k + 1 < line.size()) return chart.vertices[line[k + 1]].place[0];
    return chart.closed && k < line.size() ? 1 : endless;
  };
  for (std::size_t i = 0, j = 0; std::min(next_u(low, i), next_u(high, j)) < endless;) {
    const std::size_t a = low[i % low.size()];
    const std::size_t c = high[j % high.size()];
    const bool below = next_u(low, i) <= next_u(high, j);
    triangles.push_back({a, below ? low[++i % low.size()] : high[++j % high.size()], c});
  }
}

bool is_tube(std::span<const Xyz> points, const PatchOptions& options) {
  bool all_return = true;
  std::size_t first = 0;
  for (const std::size_t size : options.sections) {
    all_return = all_return && points[first] == points[first + size - 1];
    first += size;
  }
  return options.closed.value_or(all_return);
}

std::vector<Section> sections_of(std::span<const Xyz> points, const Indices& sizes, bool closed) {
  std::vector<Section> sections;
  std::size_t row = 0;
  for (const std::size_t size : sizes) {
    Indices rows(size);
    for (std::size_t& entry : rows) entry = row++;
    const Section section = section_of(points, std::move(rows), closed);
    sections.push_back(sections.empty() ? section
                                        : aligned(points, section, sections.back(), closed));
  }
  return sections;
}

}  // namespace

Ragged ragged_sections(std::span<const Xyz> points, const PatchOptions& options) {
  const Indices& sizes = options.sections;
  if (sizes.empty() || is_tube(points, options)) return {};
  const std::vector<Section> sections = sections_of(points, sizes, false);
  std::vector<Triangle> triangles;
  std::vector<Uv> places(points.size());
  for (const Section& section : sections) {
    for (std::size_t k = 1; k < section.rows.size(); ++k) {
      const auto [before, row] = std::pair(section.rows[k - 1], section.rows[k]);
      places[row][0] = places[before][0] + norm(points[row] - points[before]);
    }
  }
  bool ragged = false;
  for (std::size_t s = 1; s < sections.size(); ++s) {
    const Indices& low = sections[s - 1].rows;
    const Indices& high = sections[s].rows;
    const auto rung = [&](std::size_t i, std::size_t j) {
      return i < low.size() && j < high.size() ? norm(points[low[i]] - points[high[j]]) : endless;
    };
    std::vector rungs{rung(0, 0)};
    std::vector<double> shifts;
    for (std::size_t i = 0, j = 0; std::min(rung(i + 1, j), rung(i, j + 1)) < endless;) {
      const std::size_t a = low[i];
      const std::size_t c = high[j];
      triangles.push_back({a, rung(i + 1, j) <= rung(i, j + 1) ? low[++i] : high[++j], c});
      rungs.push_back(rung(i, j));
      // Each rung that is shorter than those beside it joins points that match.
      const std::size_t k = rungs.size() - 2;
      if (rungs[k] <= rungs[k + 1] && (k == 0 || rungs[k] <= rungs[k - 1]))
        shifts.push_back(places[a][0] - places[c][0]);
    }
    if (shifts.empty()) shifts.push_back(places[low.back()][0] - places[high.back()][0]);
    const double shift = middle_of(std::move(shifts));
    const double level = places[low[0]][1] + std::ranges::min(rungs);
    for (const std::size_t row : high) places[row] = {places[row][0] + shift, level};
    ragged = ragged || (low.size() != high.size() &&
                        std::max(rungs.front(), rungs.back()) > ragged_step * middle_of(rungs));
  }
  return ragged ? Ragged{std::move(triangles), std::move(places)} : Ragged();
}

Chart chart_of_sections(std::span<const Xyz> points, const PatchOptions& options,
                        double tolerance) {
  Chart chart{.closed = is_tube(points, options)};
  std::vector<Section> sections = sections_of(points, options.sections, chart.closed);
  share_parameters(sections);
  const std::vector<double> v = levels_of(sections);

  // A large stack is thinned to about as many sections as points in each.
  const auto side = static_cast<std::size_t>(std::sqrt(max_chart_vertices));
  const std::size_t wanted = std::max(side, max_chart_vertices * sections.size() / points.size());
  const std::size_t skip = (sections.size() + wanted - 1) / wanted;
  const std::size_t stride = points.size() / skip / max_chart_vertices + 1;
  chart.owners.resize(points.size());
  std::vector<Triangle> triangles;
  Indices line;
  for (std::size_t s = 0; s < sections.size(); ++s) {
    const Section& section = sections[s];
    const std::size_t last = section.rows.size() - 1;
    if (const bool rim = s == 0 || s + 1 == sections.size(); rim || s % skip == 0) {
      const Indices before = std::exchange(line, {});
      for (std::size_t k = 0; k <= last; ++k) {
        if (k % stride != 0 && k != last) continue;
        line.push_back(chart.vertices.size());
        const bool end = !chart.closed && (k == 0 || k == last);
        chart.vertices.push_back({section.rows[k], {section.u[k], v[s]}, {}, {end, rim}});
      }
      if (s > 0) stitch(chart, before, line, triangles);
    }
    for (std::size_t k = 0, near = 0; k <= last; ++k) {
      while (near + 1 < line.size() && chart.vertices[line[near + 1]].place[0] <= section.u[k])
        ++near;
      chart.owners[section.rows[k]] = line[near];
    }
  }
  for (std::size_t i = 0; i < chart.vertices.size(); ++i) chart.owners[chart.vertices[i].row] = i;
  join_vertices(points, triangles, tolerance, chart);
  return chart;
}

}  // namespace batten::freeform
