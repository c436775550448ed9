#pragma once

#include <string>

#include <batten/batten.hpp>

namespace batten::cli {

/// "0.42 ms" or "1.3 s".
std::string duration_text(double seconds);

/// Tells a person on standard error what went in and what came out.
void print_summary(const Document& document);

}  // namespace batten::cli
