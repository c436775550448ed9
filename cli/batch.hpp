// What the commands that make splines share.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"

namespace batten::cli {

/// The options of the call, with what the trace and its file add.
FitOptions options_for(const Arguments& arguments, const Trace& trace);

/// Works on trace `index`. The options are `options_for` it, with
/// the threads that it may use and a way to show its progress.
using Job = std::function<void(std::size_t index, const FitOptions& options)>;

/// Runs `job` for every trace, in parallel and with a progress bar. An error names its trace.
/// Ctrl-C ends a genetic search with its best so far.
void for_each_trace(const Arguments& arguments, const Input& input, const Job& job);

/// The only trace. Throws InvalidInput if there are more.
const Trace& single_trace(const Input& input, std::string_view command);

SurfaceOptions surface_options_for(const Arguments& arguments, const FitOptions& options);
InterpolateOptions interpolate_options_for(const Arguments& arguments, const FitOptions& options);

/// No splines yet, in the unit of the call or else of the input.
Document document_for(const Arguments& arguments, const Input& input);

/// Names the results after the traces, prints the summary and writes the outputs.
void finish(const Arguments& arguments, Input input, std::vector<Delivery> deliveries);

}  // namespace batten::cli
