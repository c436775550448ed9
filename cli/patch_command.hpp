// What `fit` and `eval` do with patches.
#pragma once

#include <string>

#include "cli/input.hpp"

namespace batten::cli {

/// Fits a patch to each file, or one to them all if each is a section, and writes the outputs.
/// `reserve` is the share of the tolerance that those need.
void fit_patches(const Arguments& arguments, Input input, double reserve);

/// The table of `eval`.
std::string patch_table(const Document& document, const EvalArguments& eval);

}  // namespace batten::cli
