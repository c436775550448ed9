// The report: one page that holds its data as JSON, and the script that draws it.
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "path/path_result.hpp"
#include "report_assets.hpp"
#include "spline/basis.hpp"
#include "spline/bezier.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"
#include "write/describe.hpp"
#include "write/figure.hpp"
#include "write/geometry.hpp"
#include "write/log_graph.hpp"
#include "write/output.hpp"
#include "write/patch/patch_mesh.hpp"
#include "write/writers.hpp"

namespace batten {
namespace {

/// About the most points in one layer of the whole page. It keeps the page light for any data.
constexpr std::size_t page_points = 12'000;
constexpr std::size_t least_points = 40;
constexpr std::size_t curvature_samples = 1500;
constexpr std::size_t map_cells = 200;
/// So many standard errors on each side hold 95% of a normal distribution.
constexpr double band_errors = 1.96;

/// Writes a JSON object, member by member.
class Object {
 public:
  void add_json(std::string_view key, std::string_view value) {
    append(text_, "\"{}\":{},", key, value);
  }

  /// A flat list, with null for NaN.
  void add(std::string_view key, std::span<const double> values, int digits = 6) {
    append(text_, "\"{}\":[", key);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (i > 0) text_ += ',';
      std::isfinite(values[i]) ? append(text_, "{:.{}g}", values[i], digits)
                               : append(text_, "null");
    }
    text_ += "],";
  }

  template <class Result>
  void add_heading(const Result& result) {
    std::vector<std::string> facts = describe(result);
    for (std::string& fact : facts) fact = json_string(fact);
    add_json("name", json_string(result.name));
    add_json("facts", fmt::format("[{}]", fmt::join(facts, ",")));
    add("tolerance", std::array{result.report.tolerance.value_or(std::nan(""))});
  }

  [[nodiscard]] std::string text() const { return '{' + text_.substr(0, text_.size() - 1) + '}'; }

 private:
  std::string text_;
};

/// Three coordinates for each point, taken from `origin` so that few digits are enough.
std::vector<double> in_space(const Points& points, const Vec& origin) {
  std::vector<double> values;
  for (std::size_t row = 0; row < points.size(); ++row) {
    for (std::size_t a = 0; a < 3; ++a)
      values.push_back(a < origin.size() ? points[row][a] - origin[a] : 0);
  }
  return values;
}

/// Four points for each cubic. A curve of too many is drawn as lines through its outermost knots.
Points cubics_of(const Spline& curve, std::size_t most_points) {
  Points points;
  if (const Knots knots = knots_of(curve); knots.spans() > most_points / 2) {
    const Points kept = thinned(
        curve.evaluate(knots.values.subspan(knots.degree, knots.spans() + 1)), most_points / 2);
    for (std::size_t i = 0; i + 1 < kept.size(); ++i) {
      for (const std::size_t k : {i, i, i + 1, i + 1}) points.push_back(kept[k]);
    }
    return points;
  }
  for (const BezierPiece& piece : curve.bezier_pieces()) {
    const double allowance = 1e-5 * bounds_of(piece.control_points).diagonal();
    for (const Bezier& cubic : to_cubics(bezier_of(piece), std::max(allowance, 1e-100))) {
      for (const Vec& point : cubic) points.push_back(point.span());
    }
  }
  return points;
}

/// Rows of (parameter, error).
Points errors_of(const FitResult& result, const Points& data) {
  if (data.size() != result.parameters.size()) return {};
  const Points fitted = evaluate(result, result.parameters);
  Points errors(2);
  for (std::size_t i = 0; i < data.size(); ++i) {
    errors.push_back(
        {result.parameters[i], distance(Vec(fitted[i]), Vec(data[i].last(fitted.dimension())))});
  }
  return errors;
}

/// Rows of (parameter, curvature). For a function it is the second derivative.
Points curvatures_of(const FitResult& result, std::size_t count) {
  const Spline& spline = result.spline;
  Points rows(2);
  for (std::size_t i = 0; i < count; ++i) {
    const double t = std::lerp(spline.start(), spline.end(),
                               (static_cast<double>(i) + 0.5) / static_cast<double>(count));
    rows.push_back(
        {t, spline.kind() == Kind::function ? spline(t, 2)[0] : curvature_at(result, t)});
  }
  return rows;
}

/// The 95% band of a function that has standard errors: its lower edge, and back along its upper.
Points band_of(const FitResult& result, std::size_t most_points) {
  Points outline(2);
  const std::optional<Spline>& error = result.report.standard_error;
  if (!error || result.spline.kind() != Kind::function) return outline;
  const std::size_t count = std::min(most_points / 2, curvature_samples);
  const Knots knots = knots_of(result.spline);
  const LogAxes axes = result.spline.log_axes();
  for (std::size_t k = 0; k < 2 * count; ++k) {
    const auto share =
        static_cast<double>(std::min(k, 2 * count - 1 - k)) / static_cast<double>(count - 1);
    const double t = std::lerp(knots.start(), knots.end(), share);
    const double x = has_log_x(axes) ? std::exp(t) : t;
    const double reach = (k < count ? -band_errors : band_errors) * (*error)(x)[0];
    const double y = result.spline(x)[0];
    outline.push_back({x, has_log_y(axes) ? y * std::exp(reach) : y + reach});
  }
  return outline;
}

/// A function on log axes has no control polygon in x and y, and is drawn as a chain of lines.
std::string log_entry(const FitResult& result, const Points* data, std::size_t most_points) {
  const Spline& spline = result.spline;
  const std::vector<double> x =
      spline.even_parameters(std::min(most_points / 4, curvature_samples));
  const Points graph = graph_at(spline, x);
  Points chain;
  for (std::size_t i = 1; i < x.size(); ++i) {
    for (const std::size_t k : {i - 1, i - 1, i, i}) chain.push_back(graph[k]);
  }
  Points bends(2);
  for (const double place : x) bends.push_back({place, spline(place, 2)[0]});
  Points errors(2);
  for (std::size_t i = 0; data != nullptr && i < data->size(); ++i) {
    const std::span<const double> row = (*data)[i];
    const double miss = std::abs(spline(row[0])[0] - row[1]);
    errors.push_back({row[0], has_log_y(spline.log_axes()) ? miss / row[1] : miss});
  }
  const std::vector<double> knots =
      has_log_x(spline.log_axes()) ? exponentials(spline.knots()) : spline.knots();

  const Vec origin(2);
  Object entry;
  entry.add_heading(result);
  entry.add_json("kind", "\"function\"");
  entry.add("origin", origin.span());
  const auto add_layer = [&](std::string_view key, const Points& points) {
    entry.add(key, in_space(points, origin), 12);
  };
  add_layer("band", band_of(result, most_points));
  add_layer("curve", chain);
  add_layer("data", data != nullptr ? thinned(*data, most_points) : Points());
  add_layer("knots", thinned(graph_at(spline, knots), most_points));
  add_layer("corners", thinned(graph_at(spline, spline.corners()), most_points));
  add_layer("polygon", {});
  add_layer("comb", {});
  entry.add("errors", thinned(errors, most_points / 2).values(), 12);
  entry.add("curvatures", bends.values(), 12);
  return entry.text();
}

std::string curve_entry(const FitResult& result, const Points* data, std::size_t most_points) {
  if (result.spline.log_axes() != LogAxes::none) return log_entry(result, data, most_points);
  const Spline curve = as_curve(result.spline);
  const Figure figure = figure_of(result, data, most_points);
  const Vec origin(curve.control_points()[0]);
  Object entry;
  entry.add_heading(result);
  entry.add_json("kind", result.spline.kind() == Kind::function ? "\"function\"" : "\"curve\"");
  entry.add("origin", origin.span(), 17);
  const auto add_layer = [&](std::string_view key, const Points& points) {
    entry.add(key, in_space(points, origin), 8);
  };
  add_layer("band", band_of(result, most_points));
  add_layer("curve", cubics_of(curve, most_points));
  add_layer("data", figure.data);
  add_layer("polygon", thinned(figure.polygon, most_points));
  add_layer("knots", thinned(figure.knots, most_points));
  add_layer("corners", thinned(figure.corners, most_points));
  add_layer("comb", figure.comb);
  entry.add("errors",
            data != nullptr ? thinned(errors_of(result, *data), most_points / 2).values()
                            : std::vector<double>(),
            12);
  entry.add("curvatures", curvatures_of(result, std::min(most_points, curvature_samples)).values(),
            12);
  return entry.text();
}

std::string surface_entry(const SurfaceResult& result, const Points* data) {
  const Surface& surface = result.surface;
  const std::array knots{knots_of(surface, 0), knots_of(surface, 1)};
  const auto place = [&](std::size_t axis, std::size_t cell) {
    return std::lerp(knots[axis].start(), knots[axis].end(),
                     (static_cast<double>(cell) + 0.5) / map_cells);
  };
  std::vector<double> heights;
  for (std::size_t k = 0; k < map_cells * map_cells; ++k)
    heights.push_back(surface(place(0, k % map_cells), place(1, k / map_cells)));
  // Each cell shows its worst error. There are no more cells than the data can fill.
  const std::size_t rows = data != nullptr ? data->size() : 0;
  const std::size_t cells =
      std::clamp<std::size_t>(static_cast<std::size_t>(0.75 * std::sqrt(rows)), 1, map_cells);
  std::vector<double> errors(cells * cells, std::nan(""));
  for (std::size_t row = 0; row < rows; ++row) {
    const std::span<const double> point = (*data)[row];
    const auto cell = [&](std::size_t axis) {
      const double share =
          (point[axis] - knots[axis].start()) / (knots[axis].end() - knots[axis].start());
      return std::min(
          static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * static_cast<double>(cells)),
          cells - 1);
    };
    const double error = point[2] - surface(point[0], point[1]);
    if (double& worst = errors[cell(1) * cells + cell(0)]; !(std::abs(worst) > std::abs(error)))
      worst = error;
  }
  Object entry;
  entry.add_heading(result);
  entry.add_json("kind", "\"surface\"");
  entry.add("x", surface.knots()[0], 17);
  entry.add("y", surface.knots()[1], 17);
  entry.add("heights", heights, 8);
  entry.add("errors", errors, 3);
  return entry.text();
}

std::string patch_entry(const PatchResult& result, const Points* data) {
  Object entry;
  entry.add_heading(result);
  entry.add_json("kind", "\"patch\"");
  entry.add_json("mesh", '{' + patch_view_members(result, data) + '}');
  return entry.text();
}

const std::string& first_name(const Document& document) {
  if (!document.splines.empty()) return document.splines[0].name;
  return document.surfaces.empty() ? document.patches[0].name : document.surfaces[0].name;
}

}  // namespace

std::string write_html(const Document& document, const WriteOptions& options) {
  std::vector<std::string> entries;
  const auto next_data = [&](std::size_t dimension) -> const Points* {
    const Points* data =
        entries.size() < options.data.size() ? &options.data[entries.size()] : nullptr;
    return data != nullptr && data->dimension() == dimension ? data : nullptr;
  };
  for (const FitResult& result : document.splines) {
    const std::size_t share = std::max(page_points / document.splines.size(), least_points);
    entries.push_back(
        curve_entry(result, next_data(std::max<std::size_t>(result.spline.dimension(), 2)), share));
  }
  for (const SurfaceResult& result : document.surfaces)
    entries.push_back(surface_entry(result, next_data(3)));
  for (const PatchResult& result : document.patches)
    entries.push_back(patch_entry(result, next_data(3)));
  const std::string& name = first_name(document);
  return html_page(
      entries.size() == 1 && !name.empty() ? name : "batten report",
      fmt::format(
          "<script type=\"application/json\" id=\"report\">"
          "{{\"sideBySide\":{},\"yDown\":{},\"entries\":[{}]}}</script>\n<script>\n{}{}</script>\n",
          options.side_by_side, document.y_down, fmt::join(entries, ",\n"),
          document.patches.empty() ? "" : patch_script, report_script));
}

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{0}</title>
<style>
{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                     xml_text(title), report_style, body);
}

}  // namespace batten
