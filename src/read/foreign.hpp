// Formats that batten does not read. Many are full of numbers, and would pass for tables.
#pragma once

#include <string_view>

namespace batten {

/// Each throws InvalidInput with the name of the format, if it finds one.
void refuse_foreign_bytes(std::string_view bytes);
/// `head` is the start of a decoded text, trimmed and in lower case.
void refuse_foreign_text(std::string_view head);

[[noreturn]] void refuse_format(std::string_view name);

}  // namespace batten
