#include "support/files.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <memory>
#include <random>
#include <system_error>
#include <vector>

#include <batten/error.hpp>

namespace batten {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* stream) const { static_cast<void>(std::fclose(stream)); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail(std::string_view action, std::string_view name, int code = errno) {
  throw InvalidInput(
      fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(code)));
}

void check_size(std::size_t size, std::string_view name) {
  if (size > max_file_bytes) {
    throw InvalidInput(
        fmt::format("{} is larger than the limit of {} GiB", name, max_file_bytes >> 30U));
  }
}

std::string read_all(std::FILE* stream, std::string_view name, std::size_t expected) {
  constexpr std::size_t block = 1U << 16U;
  std::string bytes;
  for (std::size_t wanted = expected + block; std::feof(stream) == 0; wanted = block) {
    const std::size_t used = bytes.size();
    bytes.resize(used + wanted);
    bytes.resize(used + std::fread(bytes.data() + used, 1, wanted, stream));
    if (std::ferror(stream) != 0) fail("read", name);
    check_size(bytes.size(), name);
  }
  return bytes;
}

void write_all(const fs::path& path, const char* mode, const FileText& file) {
  File stream(std::fopen(path.c_str(), mode));
  if (!stream ||
      std::fwrite(file.text.data(), 1, file.text.size(), stream.get()) != file.text.size() ||
      std::fclose(stream.release()) != 0) {
    fail("write", file.path.string());
  }
}

/// A file that takes the place of another on `commit`, and is otherwise removed.
class Replacement {
 public:
  explicit Replacement(const fs::path& target) {
    std::error_code error;
    // Writing through a link keeps the link.
    target_ = fs::weakly_canonical(target, error);
    if (error) fail("write", target.string(), error.value());
    temporary_ = target_.parent_path() / fmt::format(".batten-{:08x}.tmp", std::random_device()());
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    std::error_code ignored;
    fs::remove(temporary_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return temporary_; }

  void commit() const {
    std::error_code error;
    if (const fs::file_status old = fs::status(target_, error); fs::exists(old)) {
      fs::permissions(temporary_, old.permissions(), error);
    }
    fs::rename(temporary_, target_, error);
    if (error) fail("write", target_.string(), error.value());
  }

 private:
  fs::path target_;
  fs::path temporary_;
};

}  // namespace

std::string read_stream(std::FILE* stream, std::string_view name) {
  return read_all(stream, name, 0);
}

std::string read_file(const fs::path& file) {
  const File stream(std::fopen(file.c_str(), "rb"));
  if (!stream) fail("read", file.string());
  std::error_code unknown;
  const std::size_t size = fs::file_size(file, unknown);
  if (!unknown) check_size(size, file.string());
  return read_all(stream.get(), file.string(), unknown ? 0 : size);
}

void write_files(std::span<const FileText> files) {
  std::vector<std::unique_ptr<Replacement>> replacements;
  for (const FileText& file : files) {
    std::error_code ignored;
    const fs::file_status status = fs::status(file.path, ignored);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
      // A pipe or a device cannot be replaced, and a folder fails here with the right reason.
      write_all(file.path, "wb", file);
      continue;
    }
    replacements.push_back(std::make_unique<Replacement>(file.path));
    write_all(replacements.back()->path(), "wbx", file);
  }
  for (const auto& replacement : replacements) replacement->commit();
}

}  // namespace batten
