#include <fmt/format.h>

#include <cmath>

#include "cli/arguments.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/patch_command.hpp"
#include "path/path_result.hpp"
#include "spline/basis.hpp"
#include "spline/geometry.hpp"
#include "spline/log_axes.hpp"
#include "write/table.hpp"

namespace batten::cli {
namespace {

constexpr double max_rows = 1e8;
/// For a spline that is stored without the parameters of its points.
constexpr std::size_t default_rows = 100;

/// The ends of a log axis are known only as logarithms, which several x share.
bool is_outside(const Spline& spline, double t) {
  if (spline.closed() || (t >= spline.start() && t <= spline.end())) return false;
  const Knots knots = knots_of(spline);
  return !(has_log_x(spline.log_axes()) && std::log(t) >= knots.start() &&
           std::log(t) <= knots.end());
}

std::vector<double> parameters_for(const FitResult& result, const EvalArguments& eval) {
  const Spline& spline = result.spline;
  for (const double t : eval.at) {
    if (!std::isfinite(t)) throw InvalidInput(fmt::format("--at {} is not a finite number", t));
    if (eval.beyond || !is_outside(spline, t)) continue;
    throw InvalidInput(fmt::format(
        "--at {} is outside the spline, which runs from {} to {}; --beyond says how it goes on", t,
        spline.start(), spline.end()));
  }
  if (!eval.at.empty()) return eval.at;
  if (!eval.even && !eval.spacing && !result.parameters.empty()) return result.parameters;
  if (eval.spacing && !(*eval.spacing > 0))
    throw InvalidInput(fmt::format("--spacing is {}; it must be positive", *eval.spacing));
  const double rows = eval.spacing ? std::max(std::ceil(spline.length() / *eval.spacing), 1.0) + 1
                                   : static_cast<double>(eval.even.value_or(default_rows));
  if (rows < 2 || rows > max_rows) {
    throw InvalidInput(fmt::format("{} asks for {} rows; it must be 2 to {}",
                                   eval.spacing ? "--spacing" : "--even", rows, max_rows));
  }
  return spline.even_parameters(static_cast<std::size_t>(rows));
}

std::vector<std::string> column_names(const Spline& spline, const EvalArguments& eval) {
  std::vector<std::string> names{spline.kind() == Kind::function ? "x" : "t"};
  for (int order = 0; order <= eval.derivatives; ++order) {
    const std::string prefix =
        order > 1 ? fmt::format("d{}", order) : std::string(order == 1 ? "d" : "");
    for (const std::string& axis : axis_names(spline.dimension())) names.push_back(prefix + axis);
  }
  if (eval.curvature) names.emplace_back("curvature");
  if (eval.standard_error) names.emplace_back("standard_error");
  return names;
}

double curvature_for(const FitResult& result, const EvalArguments& eval, double t) {
  const Spline& spline = result.spline;
  if (!eval.beyond || eval.beyond == Beyond::polynomial || !is_outside(spline, t))
    return curvature_at(result, t);
  // What is straight on log axes is not so in x and y.
  const auto derivative = [&](int order) {
    return spline.extrapolate({&t, 1}, *eval.beyond, order)[0][0];
  };
  return graph_curvature(derivative(1), derivative(2));
}

/// Past the ends nothing is known of it.
double standard_error_at(const FitResult& result, double x) {
  const std::optional<Spline>& error = result.report.standard_error;
  if (!error) {
    throw InvalidInput(
        "--standard-error needs a function that was fitted to noisy data with no goal, or with "
        "--smoothing auto");
  }
  return is_outside(result.spline, x) ? std::nan("") : (*error)(x)[0];
}

Points evaluate(const FitResult& result, const EvalArguments& eval) {
  const std::vector<double> parameters = parameters_for(result, eval);
  if (eval.beyond && result.path)
    throw InvalidInput("--beyond is for splines, not for paths of lines and arcs");
  std::vector<Points> orders;
  for (int order = 0; order <= eval.derivatives; ++order) {
    orders.push_back(eval.beyond ? result.spline.extrapolate(parameters, *eval.beyond, order)
                                 : batten::evaluate(result, parameters, order));
  }
  Points rows;
  std::vector<double> row;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    row.assign({parameters[i]});
    for (const Points& values : orders) row.insert(row.end(), values[i].begin(), values[i].end());
    if (eval.curvature) row.push_back(curvature_for(result, eval, parameters[i]));
    if (eval.standard_error) row.push_back(standard_error_at(result, parameters[i]));
    rows.push_back(row);
  }
  return rows;
}

Points places_for(const Surface& surface, const EvalArguments& eval) {
  if (eval.beyond) throw InvalidInput("--beyond is for curves and functions, not for surfaces");
  if (eval.spacing || eval.curvature || eval.at.size() % 2 == 1) {
    throw InvalidInput(
        "a surface is evaluated with --at X,Y,... or --even N, and has no one curvature");
  }
  const std::array knots{knots_of(surface, 0), knots_of(surface, 1)};
  for (std::size_t k = 0; k < eval.at.size(); ++k) {
    const Knots& along = knots[k % 2];
    if (eval.at[k] >= along.start() && eval.at[k] <= along.end()) continue;
    throw InvalidInput(fmt::format("--at {} is outside the surface, whose {} runs from {} to {}",
                                   eval.at[k], "xy"[k % 2], along.start(), along.end()));
  }
  if (!eval.at.empty()) return Points(2, eval.at);
  const std::size_t side = eval.even.value_or(default_rows);
  if (side < 2 || static_cast<double>(side * side) > max_rows)
    throw InvalidInput(fmt::format("--even is {}; it must be 2 to {}", side, std::sqrt(max_rows)));
  const auto place = [&](std::size_t axis, std::size_t i) {
    return std::lerp(knots[axis].start(), knots[axis].end(),
                     static_cast<double>(i) / static_cast<double>(side - 1));
  };
  Points places;
  for (std::size_t k = 0; k < side * side; ++k)
    places.push_back({place(0, k / side), place(1, k % side)});
  return places;
}

/// z, zx, zy, zxx, zxy and so on.
std::string surface_table(const Document& document, const EvalArguments& eval) {
  std::vector<std::string> names{"x", "y"};
  std::vector<std::array<int, 2>> orders;
  for (int total = 0; total <= eval.derivatives; ++total) {
    for (int dy = 0; dy <= total; ++dy) {
      orders.push_back({total - dy, dy});
      names.push_back(fmt::format("z{:x<{}}{:y<{}}", "", total - dy, "", dy));
    }
  }
  std::vector<Points> tables;
  for (const SurfaceResult& result : document.surfaces) {
    const Points places = places_for(result.surface, eval);
    Points& rows = tables.emplace_back();
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::vector<double> row{places[i][0], places[i][1]};
      for (const auto& [dx, dy] : orders) row.push_back(result.surface(row[0], row[1], dx, dy));
      rows.push_back(row);
    }
  }
  return table_text(names, tables);
}

}  // namespace

void run_eval(const Arguments& arguments) {
  const EvalArguments& eval = arguments.eval;
  if (eval.derivatives > max_degree) {
    throw InvalidInput(
        fmt::format("--derivatives is {}; it must be 0 to {}", eval.derivatives, max_degree));
  }
  const Document document = read_document(arguments);
  if (!document.patches.empty()) return write_text(arguments, patch_table(document, eval));
  if (eval.normals || eval.closest) throw InvalidInput("--normals and --closest are for patches");
  if (document.splines.empty() && eval.standard_error)
    throw InvalidInput("--standard-error is for functions of one variable");
  if (document.splines.empty()) return write_text(arguments, surface_table(document, eval));
  if (!document.surfaces.empty())
    throw Infeasible("one table cannot hold both curves and surfaces");
  std::vector<Points> tables;
  for (const FitResult& result : document.splines) tables.push_back(evaluate(result, eval));
  write_text(arguments, table_text(column_names(document.splines.front().spline, eval), tables));
}

}  // namespace batten::cli
