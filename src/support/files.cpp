#include "support/files.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <memory>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

#include <batten/error.hpp>

#include "support/streams.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#endif

namespace batten {
namespace {

namespace fs = std::filesystem;

using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail(std::string_view action, std::string_view name, int code = errno) {
  throw InvalidInput(
      fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(code)));
}

/// Like `fopen`, with the modes rb, wb and wbx.
std::FILE* open_stream(const fs::path& file, const char* mode) {
#ifdef _WIN32
  // Only the wide calls take every name, and Windows' own library has no x in its modes.
  if (std::string_view(mode) != "wbx") return _wfopen(file.c_str(), fs::path(mode).c_str());
  const int number =
      _wopen(file.c_str(), _O_WRONLY | _O_BINARY | _O_CREAT | _O_EXCL, _S_IREAD | _S_IWRITE);
  return number < 0 ? nullptr : _fdopen(number, "wb");
#else
  return std::fopen(file.c_str(), mode);
#endif
}

void check_size(std::uintmax_t size, std::string_view name) {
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

}  // namespace

std::string read_stream(std::FILE* stream, std::string_view name) {
  return read_all(stream, name, 0);
}

std::string read_file(const fs::path& file) {
  const File stream(open_stream(file, "rb"));
  if (!stream) fail("read", file.string());
  std::error_code unknown;
  const std::uintmax_t size = fs::file_size(file, unknown);
  if (!unknown) check_size(size, file.string());
  return read_all(stream.get(), file.string(), unknown ? 0 : static_cast<std::size_t>(size));
}

void write_files(std::span<const FileText> files) {
  std::vector<std::unique_ptr<OutputFile>> outputs;
  for (const FileText& file : files) {
    outputs.push_back(std::make_unique<OutputFile>(file.path));
    outputs.back()->write(file.text);
    outputs.back()->close();
  }
  for (const auto& output : outputs) output->commit();
}

InputFile::InputFile(fs::path file) : path_(std::move(file)), stream_(open_stream(path_, "rb")) {
  if (!stream_) fail("read", path_.string());
}

bool InputFile::read(std::size_t count, std::string& bytes) {
  const std::size_t used = bytes.size();
  bytes.resize(used + count);
  bytes.resize(used + std::fread(bytes.data() + used, 1, count, stream_.get()));
  if (std::ferror(stream_.get()) != 0) fail("read", path_.string());
  return std::feof(stream_.get()) == 0;
}

OutputFile::OutputFile(fs::path file) : path_(std::move(file)) {
  std::error_code error;
  const fs::file_status status = fs::status(path_, error);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    // A folder fails here with the right reason.
    stream_.reset(open_stream(path_, "wb"));
  } else {
    // Writing through a link keeps the link.
    target_ = fs::weakly_canonical(path_, error);
    if (error) fail("write", path_.string(), error.value());
    temporary_ = target_.parent_path() / fmt::format(".batten-{:08x}.tmp", std::random_device()());
    stream_.reset(open_stream(temporary_, "wbx"));
  }
  if (!stream_) fail("write", path_.string());
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_.get()) != bytes.size())
    fail("write", path_.string());
}

void OutputFile::close() {
  if (stream_ && std::fclose(stream_.release()) != 0) fail("write", path_.string());
}

void OutputFile::commit() {
  close();
  if (temporary_.empty()) return;
  std::error_code error;
  if (const fs::file_status old = fs::status(target_, error); fs::exists(old)) {
    fs::permissions(temporary_, old.permissions(), error);
  }
  fs::rename(temporary_, target_, error);
  if (error) fail("write", target_.string(), error.value());
}

}  // namespace batten
