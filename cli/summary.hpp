#pragma once

#include <batten/document.hpp>

namespace batten::cli {

/// Tells a person on standard error what went in and what came out.
void print_summary(const Document& document);

}  // namespace batten::cli
