// The promise, checked on the geometry in a file.
#pragma once

#include <string>

#include "tests/cpp/promise.hpp"

namespace batten::testing {

/// What is wrong with `text`, a file of `result`, or nothing. A file has no parameters, so each row
/// must be near some part of it, and each part of it must be in some passage.
std::string broken_in_file(const Points& points, const FitResult& result, const Terms& terms,
                           const std::string& text, Format format);

/// Writes `result` in every format that can hold it, and checks each.
std::string broken_in_any_file(const Points& points, const FitResult& result, const Terms& terms);

}  // namespace batten::testing
