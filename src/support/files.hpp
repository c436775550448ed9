#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace batten {

/// A larger input is refused, before it is read if its size is known.
inline constexpr std::uint64_t max_file_bytes = std::uint64_t{1} << 32U;

// All of these throw InvalidInput with the name of the file and the system's reason.

std::string read_file(const std::filesystem::path& file);
std::string read_stream(std::FILE* stream, std::string_view name);

struct FileText {
  std::filesystem::path path;
  std::string text;
};

/// Writes each text beside its file, and renames them all into place once all are complete.
void write_files(std::span<const FileText> files);

}  // namespace batten
