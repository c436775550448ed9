// The parsed command line. Only command.cpp knows the parser, so the commands build quickly.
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
  std::optional<bool> closed;
  std::optional<std::string> parameter_column;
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
};

struct Arguments {
  InputArguments input;
  OutputArguments output;
  FitOptions fit;
  EvalArguments eval;
  bool quiet = false;
};

void run_fit(const Arguments& arguments);
void run_eval(const Arguments& arguments);
void run_points(const Arguments& arguments);
void run_convert(const Arguments& arguments);

}  // namespace batten::cli
