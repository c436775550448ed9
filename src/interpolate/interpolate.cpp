// The way in for interpolation: merges repeated rows, and chooses the parameters.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <ranges>

#include <batten/error.hpp>
#include <batten/interpolate.hpp>

#include "fit/gate.hpp"
#include "fit/log_request.hpp"
#include "interpolate/guide.hpp"
#include "interpolate/monotone.hpp"
#include "interpolate/tuning.hpp"
#include "papers/parameterizations/spacing.hpp"
#include "papers/virtual_knots/virtual_knots.hpp"
#include "points/bounds.hpp"
#include "points/checks.hpp"
#include "points/weights.hpp"
#include "support/names.hpp"
#include "support/stopwatch.hpp"

namespace batten {
namespace {

void check_options(const Points& points, const InterpolateOptions& options, bool closed) {
  check_degree(options.degree);
  check_parameterization(options.parameterization);
  check_parameters(points, options.kind, options.parameters);
  check_tangent("start tangent", options.start_tangent, points, options.kind);
  check_tangent("end tangent", options.end_tangent, points, options.kind);
  const bool tangents = !options.start_tangent.empty() || !options.end_tangent.empty();
  if (tangents && (closed || options.degree == 1 || options.virtual_knots)) {
    throw InvalidInput(
        "end tangents need an open spline of degree 2 or more, without virtual knots");
  }
  if (options.monotone != Monotone::none && (options.kind != Kind::function || closed || tangents))
    throw InvalidInput("monotone is for functions that are not periodic and have no end tangents");
  const bool given = options.kind == Kind::function || !options.parameters.empty();
  if ((given ? 1 : 0) + (options.virtual_knots ? 1 : 0) +
          (options.parameterization.spacing != Spacing::automatic ? 1 : 0) >
      1) {
    throw InvalidInput(
        "the parameters come from just one of a column or a function's x, a parameterization and "
        "virtual knots");
  }
  if (!options.virtual_knots) return;
  check_length("beta", options.virtual_knots->beta);
  if (options.degree > 3)
    throw InvalidInput(
        fmt::format("degree is {}; virtual knots are for degrees 1 to 3", options.degree));
}

/// The distinct points in order, with any parameters that they come with.
struct Nodes {
  Points points;
  std::vector<double> parameters;
  /// A row that returns to the start of a loop has the node after the last.
  std::vector<std::size_t> node_of_row;
};

void check_ends_agree(const std::vector<double>& heights) {
  if (std::abs(heights.back() - heights.front()) >
      interpolation_precision(bounds_of(Points(1, heights))))
    throw Infeasible("a periodic function must have the same y at its least and its largest x");
}

void check_direction(const Points& rows, std::size_t before, std::size_t row, Monotone monotone) {
  const double sign = monotone == Monotone::up ? 1 : -1;
  if (monotone == Monotone::none || sign * rows[row][1] >= sign * rows[before][1]) return;
  throw Infeasible(fmt::format(
      "y {} from row {} to row {}, so no function through both is monotone {}; fit them instead",
      sign > 0 ? "falls" : "rises", before + 1, row + 1, name_of(monotone_names, monotone)));
}

Nodes nodes_of(const Points& points, const InterpolateOptions& options, bool closed) {
  const bool function = options.kind == Kind::function;
  const bool given = function || !options.parameters.empty();
  const std::size_t dimension = function ? 1 : points.dimension();
  const auto parameter = [&](std::size_t row) {
    return function ? points[row][0] : options.parameters[row];
  };
  std::vector<std::size_t> order(function ? points.size() : 0);
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(order, {}, parameter)) std::ranges::stable_sort(order, {}, parameter);

  Nodes nodes{{}, {}, std::vector<std::size_t>(points.size())};
  std::vector<double> values;
  values.reserve(points.size() * dimension);
  std::size_t before = function ? order.front() : 0;
  for (std::size_t k = 0, count = 0; k < points.size(); ++k) {
    const std::size_t row = function ? order[k] : k;
    const bool same_point = k > 0 && points[row][0] == points[before][0] &&
                            std::ranges::equal(points[row], points[before]);
    const bool same_node = given ? k > 0 && parameter(row) == parameter(before) : same_point;
    if (same_node && !same_point) {
      throw Infeasible(
          fmt::format("rows {} and {} differ at the same {}, so no spline passes through both; fit "
                      "them instead",
                      before + 1, row + 1, function ? "x" : "parameter"));
    }
    check_direction(points, before, row, options.monotone);
    if (!same_node) {
      for (const double value : points[row].last(dimension)) values.push_back(value);
      if (given) nodes.parameters.push_back(parameter(row));
      ++count;
    }
    nodes.node_of_row[before = row] = count - 1;
  }
  const bool returns =
      closed && values.size() > dimension &&
      std::ranges::equal(std::span(values).first(dimension), std::span(values).last(dimension));
  // The last row of a periodic function stands for the first, whose y may differ by rounding.
  if (closed && function) check_ends_agree(values);
  if (returns || (closed && function)) {
    values.resize(values.size() - dimension);
  } else if (std::vector<double>& t = nodes.parameters; closed && t.size() > 1) {
    t.push_back(t.back() + (t.back() - t.front()) / static_cast<double>(t.size() - 1));
  }
  nodes.points = Points(dimension, std::move(values));
  if (const std::size_t least = closed ? 3 : 2; nodes.points.size() < least) {
    throw InvalidInput(
        fmt::format("{} spline needs {} points that differ", closed ? "a closed" : "a", least));
  }
  return nodes;
}

Spline or_give_up(std::optional<Spline> spline) {
  if (!spline)
    throw GaveUp(
        "some points are so near each other that their parameters are the same after rounding");
  return std::move(*spline);
}

FitResult function_through(const Nodes& nodes, const Collocation& how, Monotone monotone) {
  std::vector<double> x = nodes.parameters;
  std::vector<double> y = nodes.points.values();
  Report report{"given"};
  // A polygon is meant to be straight between its rows, and a guide knows nothing of the rest.
  const bool free = how.degree > 1 && !how.closed && !how.start_tangent && !how.end_tangent;
  if (const std::optional<Guide> guide = free ? guide_between(x, y) : std::nullopt) {
    x = guide->x;
    y = guide->y;
    report.choice = guide->reason;
  }
  Spline spline = or_give_up(collocate(Points(1, y), x, how));
  if (monotone != Monotone::none) spline = monotone_through(spline, x, y, monotone);
  return {std::move(spline), nodes.parameters, std::move(report)};
}

FitResult through_nodes(Nodes& nodes, const InterpolateOptions& options, bool closed) {
  const auto degree = static_cast<std::size_t>(options.degree);
  if (options.virtual_knots) {
    FitResult result = through_virtual_knots(nodes.points, closed, degree, *options.virtual_knots);
    result.report.method =
        fmt::format("virtual-{}", name_of(density_names, options.virtual_knots->density));
    return result;
  }
  const auto tangent = [&](const std::vector<double>& given) -> std::optional<Vec> {
    if (given.empty()) return {};
    return options.kind == Kind::function ? Vec(std::array{given[1] / given[0]}) : Vec(given);
  };
  const Spacing spacing = options.parameterization.spacing;
  Collocation how{degree, closed,
                  spacing == Spacing::universal ? Layout::uniform : Layout::averaged,
                  tangent(options.start_tangent), tangent(options.end_tangent)};
  if (!nodes.parameters.empty()) how.layout = Layout::at_rows;
  if (options.kind == Kind::function) return function_through(nodes, how, options.monotone);
  Report report{nodes.parameters.empty() ? std::string(name_of(spacing_names, spacing)) : "given"};
  std::vector<double> t = std::move(nodes.parameters);
  if (t.empty() && spacing == Spacing::automatic) {
    Tuned tuned = tune_parameters(nodes.points, how);
    t = std::move(tuned.parameters);
    how.layout = tuned.layout;
    report.choice = fmt::format("adjusted from {} parameters{}", tuned.origin,
                                how.layout == Layout::natural ? ", with natural ends" : "");
  } else if (t.empty()) {
    t = spaced_parameters(nodes.points, closed, degree, options.parameterization);
  }
  Spline spline = or_give_up(collocate(nodes.points, t, how));
  return {std::move(spline), std::move(t), std::move(report)};
}

}  // namespace

FitResult interpolate(const Points& points, const InterpolateOptions& options) {
  if (options.log != LogAxes::none) return interpolate_on_log_axes(points, options);
  const Stopwatch stopwatch;
  check_points(points, options.kind);
  const bool closed =
      options.closed.value_or(options.kind == Kind::curve && returns_to_start(points));
  check_options(points, options, closed);
  Nodes nodes = nodes_of(points, options, closed);
  FitResult result = through_nodes(nodes, options, closed);
  if (!std::ranges::equal(nodes.node_of_row,
                          std::views::iota(std::size_t{0}, result.parameters.size())))
    result.parameters = picked(result.parameters, nodes.node_of_row);
  result = pass_gate(points, options, std::move(result));
  result.report.seconds = stopwatch.seconds();
  return result;
}

}  // namespace batten
