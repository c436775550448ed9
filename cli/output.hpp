// In all of these, the path - is standard output.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "support/files.hpp"

namespace batten::cli {

using Paths = std::vector<std::string>;

void print_out(const std::string& text);

/// Standard output takes JSON.
Format format_for(const std::string& path);

/// Throws InvalidInput for an output that could not be written, before any long work is done.
void check_outputs(const Arguments& arguments, const Paths& paths);
/// The same for one file, whatever its format.
void check_place(const Arguments& arguments, const std::string& file);

std::vector<FileText> texts_of(const Paths& paths, const Document& document,
                               const WriteOptions& options);

/// Writes every file or none.
void deliver(std::vector<FileText> files);

/// Tells the user what they should know about the files.
void print_notes(const Arguments& arguments, const Paths& paths, const Document& document,
                 const WriteOptions& options);

/// Results, and the files that they go to.
struct Delivery {
  Paths paths;
  Document document;
  WriteOptions options;
};

/// Writes them all or none. Without a path, JSON goes to standard output unless that is a terminal.
void write_outputs(const Arguments& arguments, std::span<const Delivery> deliveries);

/// Writes a text to each output, or to standard output if there is none.
void write_text(const Arguments& arguments, const std::string& text);

}  // namespace batten::cli
