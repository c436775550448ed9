#pragma once

#include <functional>

#include <batten/batten.hpp>

#include "cli/arguments.hpp"
#include "cli/input.hpp"

namespace batten::cli {

/// Makes one spline from a trace, with the threads that it may use and a way to show its progress.
using Fitter =
    std::function<FitResult(const Trace& trace, unsigned threads, const Progress& progress)>;

/// Fits every trace, in parallel and with a progress bar. An error names the trace that it is
/// about.
Document fit_all(const Arguments& arguments, const Input& input, const Fitter& fitter);

/// The options of the call, with what the trace and its file add to them.
FitOptions options_for(const Arguments& arguments, const Trace& trace);

/// Writes the outputs, with the traces as their data, and prints the summary.
void finish(const Arguments& arguments, Input input, const Document& document,
            WriteOptions options);

}  // namespace batten::cli
