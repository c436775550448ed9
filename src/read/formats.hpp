// One reader for each format. Each takes decoded text, and throws InvalidInput with the cause.
#pragma once

#include <string_view>

#include <batten/read.hpp>

namespace batten {

Dataset read_table(std::string_view text, const ReadOptions& options);

}  // namespace batten
