// Files that are read or written a part at a time. All of this throws InvalidInput with the name
// of the file and the system's reason.
#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace batten {

struct CloseFile {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};

class InputFile {
 public:
  explicit InputFile(std::filesystem::path file);

  /// Appends up to `count` bytes. Returns false once the end is reached.
  bool read(std::size_t count, std::string& bytes);

 private:
  std::filesystem::path path_;
  std::unique_ptr<std::FILE, CloseFile> stream_;
};

/// Written beside its file, whose place it takes on `commit`. Otherwise it is removed.
/// A pipe or a device cannot be replaced, and is written directly.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path file);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// Ends the writing, and so shows any failure of it, without touching the file yet.
  void close();
  void commit();

 private:
  std::filesystem::path path_;
  /// What `path_` leads to, and the file beside that. Both are empty for a pipe or a device.
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::unique_ptr<std::FILE, CloseFile> stream_;
};

}  // namespace batten
