#include "cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iterator>

#include "cli/paths.hpp"
#include "write/writers.hpp"

namespace batten::cli {

void check_place(const Arguments& arguments, const std::string& file) {
  std::error_code ignored;
  const std::filesystem::path folder = path_named(file).parent_path();
  if (!folder.empty() && !std::filesystem::is_directory(folder, ignored)) {
    throw InvalidInput(
        fmt::format("cannot write {}: there is no folder {}", file, folder.string()));
  }
  for (const std::string& input : arguments.input.files) {
    if (std::filesystem::equivalent(path_named(input), path_named(file), ignored)) {
      throw InvalidInput(fmt::format("{} is an input; writing to it would destroy it", file));
    }
  }
}

void print_out(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InvalidInput("cannot write to standard output");
  }
}

Format format_for(const std::string& path) {
  return path == "-" ? Format::json : format_of(path_named(path));
}

void check_outputs(const Arguments& arguments, const Paths& paths) {
  for (const std::string& path : paths) {
    static_cast<void>(format_for(path));
    check_place(arguments, path);
  }
}

std::vector<FileText> texts_of(const Paths& paths, const Document& document,
                               const WriteOptions& options) {
  std::vector<FileText> files;
  for (const std::string& path : paths)
    files.push_back({path_named(path), to_text(document, format_for(path), options)});
  return files;
}

void print_notes(const Arguments& arguments, const Paths& paths, const Document& document,
                 const WriteOptions& options) {
  if (arguments.quiet) return;
  for (const std::string& path : paths) {
    for (const std::string& note : notes_on(document, format_for(path), options))
      fmt::print(stderr, "{}: {}\n", path, note);
  }
}

void deliver(std::vector<FileText> files) {
  const auto piped =
      std::ranges::stable_partition(files, [](const FileText& file) { return file.path != "-"; });
  write_files({files.begin(), piped.begin()});
  for (const FileText& file : piped) print_out(file.text);
}

void write_outputs(const Arguments& arguments, std::span<const Delivery> deliveries) {
  if (arguments.output.files.empty() && isatty(STDOUT_FILENO) != 0) {
    fmt::print(stderr, "Nothing was saved. Add -o FILE.json, or a name in another format.\n");
    return;
  }
  std::vector<FileText> files;
  for (const auto& [paths, document, options] : deliveries)
    std::ranges::move(texts_of(paths.empty() ? Paths{"-"} : paths, document, options),
                      std::back_inserter(files));
  deliver(std::move(files));
  for (const auto& [paths, document, options] : deliveries)
    print_notes(arguments, paths, document, options);
}

void write_text(const Arguments& arguments, const std::string& text) {
  if (arguments.output.files.empty()) return print_out(text);
  std::vector<FileText> files;
  for (const std::string& path : arguments.output.files) {
    check_place(arguments, path);
    files.push_back({path_named(path), text});
  }
  deliver(std::move(files));
}

}  // namespace batten::cli
