// One writer for each format. Each returns the whole text, or throws Infeasible.
#pragma once

#include <string>
#include <vector>

#include <batten/document.hpp>

namespace batten {

std::string write_json(const Document& document);
std::string write_svg(const Document& document, const WriteOptions& options);
std::string write_dxf(const Document& document, const WriteOptions& options);
std::string write_step(const Document& document, const WriteOptions& options);
std::string write_iges(const Document& document, const WriteOptions& options);
std::string write_csv(const Document& document, const WriteOptions& options);
std::string write_gcode(const Document& document, const WriteOptions& options);
std::string write_html(const Document& document, const WriteOptions& options);

std::string write_stl(const Document& document, const WriteOptions& options);
std::string write_obj(const Document& document, const WriteOptions& options);

/// A page in the style of the report. `body` is HTML, and `title` is text.
std::string html_page(std::string_view title, std::string_view body);

/// What the user should be told about the file: where it may not keep the tolerance, or may not
/// suit the program or machine that gets it.
std::vector<std::string> notes_on(const Document& document, Format format,
                                  const WriteOptions& options);

/// Whether the G-code of a result has a G5.
bool needs_g5(const FitResult& result, const WriteOptions& options);

/// Whether writing a spline of this degree to `format` may add an error.
bool approximates(Format format, const WriteOptions& options, int degree);

}  // namespace batten
