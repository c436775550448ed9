// The parsed command line. Only the parser's own files know CLI11, so the commands build quickly.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <batten/batten.hpp>

namespace batten::cli {

struct InputArguments {
  std::vector<std::string> files;
  ReadOptions read;
  bool function = false;
  bool surface = false;
  std::optional<bool> closed;
  std::optional<std::string> parameter_column;
  std::optional<std::string> weight_column;
  std::optional<std::string> tolerance_column;
  bool patch = false;
  bool unordered = false;
};

struct OutputArguments {
  std::vector<std::string> files;
  std::optional<Unit> unit;
  WriteOptions write;
};

struct EvalArguments {
  std::vector<double> at;
  std::optional<std::size_t> even;
  std::optional<double> spacing;
  int derivatives = 0;
  bool curvature = false;
  bool standard_error = false;
  bool normals = false;
  /// A file of points, for the nearest point of a patch to each.
  std::optional<std::string> closest;
  /// Unset: a parameter outside the spline is an error.
  std::optional<Beyond> beyond;
};

struct TradeoffArguments {
  TradeoffOptions limits;
  /// A number of control points. Unset: the knee.
  std::optional<std::size_t> pick;
  std::vector<std::string> save;
};

struct Arguments {
  InputArguments input;
  OutputArguments output;
  /// What `interpolate` shares with `fit` is here too.
  FitOptions fit;
  /// One number for a curve, and two for a surface.
  std::vector<std::size_t> controls;
  std::optional<VirtualKnots::Density> density;
  VirtualKnots virtual_knots;
  bool compare_interpolations = false;
  EvalArguments eval;
  TradeoffArguments tradeoff;
  bool quiet = false;
  /// What follows the number in `--tol 0.1mm`.
  Unit tolerance_unit = Unit::none;
};

void run_fit(const Arguments& arguments);
void run_interpolate(const Arguments& arguments);
void run_tradeoff(const Arguments& arguments);
void run_compare(const Arguments& arguments);
void run_eval(const Arguments& arguments);
void run_convert(const Arguments& arguments);
void run_points(const Arguments& arguments);

}  // namespace batten::cli
