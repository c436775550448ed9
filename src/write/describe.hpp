// A result in words, for the command's summary and for the report.
#pragma once

#include <string>
#include <vector>

#include <batten/patch.hpp>
#include <batten/result.hpp>
#include <batten/surface.hpp>

namespace batten {

/// "0.42 ms" or "1.3 s".
std::string duration_text(double seconds);

/// Lines on the size, on the errors, and on whatever else the report holds.
std::vector<std::string> describe(const FitResult& result);
std::vector<std::string> describe(const SurfaceResult& result);
std::vector<std::string> describe(const PatchResult& result);

}  // namespace batten
