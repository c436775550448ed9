// One writer for each format. Each returns the whole text, or throws Infeasible.
#pragma once

#include <string>

#include <batten/document.hpp>

namespace batten {

std::string write_json(const Document& document);
std::string write_svg(const Document& document, const WriteOptions& options);
std::string write_dxf(const Document& document);
std::string write_step(const Document& document);
std::string write_iges(const Document& document);
std::string write_csv(const Document& document, const WriteOptions& options);
std::string write_gcode(const Document& document, const WriteOptions& options);
std::string write_html(const Document& document, const WriteOptions& options);

/// Whether writing a spline of this degree and dimension to `format` may add an error.
bool approximates(Format format, const WriteOptions& options, int degree, std::size_t dimension);

}  // namespace batten
