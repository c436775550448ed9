// Reading and writing. Paths and file contents are bytes.
#include "support/files.hpp"

#include <nanobind/stl/tuple.h>

#include <batten/batten.hpp>

#include "python/bindings/arrays.hpp"
#include "support/names.hpp"
#include "write/writers.hpp"

namespace batten::python {
namespace {

std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

using PageNumbers = std::optional<std::tuple<double, double, double, double>>;
using PenValues = std::pair<std::string, std::optional<std::uint32_t>>;

PageNumbers numbers_of(const std::optional<Page>& page) {
  if (!page) return {};
  return {{page->x, page->y, page->width, page->height}};
}

NewArray triangles_of(const Trace& trace) {
  std::vector<double> corners;
  for (const auto& triangle : trace.triangles) {
    for (const std::size_t row : triangle) corners.push_back(static_cast<double>(row));
  }
  return array_of(Points(3, std::move(corners)));
}

nb::tuple read(const nb::bytes& path, std::vector<std::string> columns,
               std::vector<std::string> extra_columns, const std::optional<std::string>& decimal,
               std::optional<double> flatness, bool skip_missing, std::vector<std::string> layers,
               std::string_view flatness_unit, std::optional<std::size_t> dimension,
               bool sections) {
  ReadOptions options{
      std::move(columns), std::move(extra_columns),  dimension,         {},      flatness,
      skip_missing,       unit_named(flatness_unit), std::move(layers), sections};
  if (decimal) options.decimal_mark = value_named(decimal_names, "decimal", *decimal);
  const std::string file = string_of(path);
  Dataset dataset = without_gil([&] { return read_points(file, options); });
  nb::list traces;
  for (Trace& trace : dataset.traces) {
    nb::list extras;
    for (std::vector<double>& column : trace.extras)
      extras.append(array_of(Points(1, std::move(column))));
    traces.append(nb::make_tuple(trace.name, array_of(std::move(trace.points)), triangles_of(trace),
                                 extras, trace.closed, trace.polyline, trace.pen.layer,
                                 trace.pen.colour, trace.flattened));
  }
  return nb::make_tuple(traces, dataset.columns, unit_name(dataset.unit), dataset.y_down,
                        dataset.notes, dataset.latitude_axis, dataset.scale,
                        numbers_of(dataset.page));
}

/// The text of a file, and the notes on it.
std::pair<std::string, std::vector<std::string>> text_of(
    std::vector<FitResult> splines, std::vector<SurfaceResult> surfaces,
    std::vector<PatchResult> patches, const std::vector<std::optional<Table>>& tables,
    const nb::bytes& path, const nb::dict& keywords) {
  const auto get = [&]<class Value>(const char* name, Value fallback) {
    if (!keywords.contains(name) || keywords[name].is_none()) return fallback;
    if (!nb::try_cast(keywords[name], fallback))
      throw InvalidInput(
          fmt::format("{} cannot be {:.60}", name, nb::repr(keywords[name]).c_str()));
    return fallback;
  };
  std::vector<Points> data;
  data.reserve(tables.size());
  for (const std::optional<Table>& table : tables)
    data.push_back(table ? points_of(*table) : Points());
  Document document{std::move(splines), std::move(surfaces),
                    unit_named(get("units", std::string("none"))), get("y_down", false)};
  document.scale = get("scale", document.scale);
  if (const PageNumbers page = get("page", PageNumbers()))
    document.page = std::apply([](auto... numbers) { return Page{numbers...}; }, *page);
  const auto pens = get("pens", std::vector<PenValues>());
  for (std::size_t i = 0; pens.size() == document.splines.size() && i < pens.size(); ++i) {
    if (Pen& pen = document.splines[i].pen; pen == Pen()) pen = {pens[i].first, pens[i].second};
  }
  document.patches = std::move(patches);
  const WriteOptions usual;
  const auto feed = get("feed", std::optional<double>());
  const WriteOptions options{data,
                             get("allowance", usual.allowance),
                             get("annotate", usual.annotate),
                             get("side_by_side", usual.side_by_side),
                             get("samples", usual.samples),
                             get("arcs", usual.arcs),
                             feed.value_or(usual.feed),
                             feed ? std::nullopt : std::optional(Unit::mm),
                             get("safe_z", usual.safe_z),
                             get("plunge_feed", usual.plunge_feed)};
  const Format format = format_of(string_of(path));
  return {without_gil([&] { return to_text(document, format, options); }),
          notes_on(document, format, options)};
}

nb::tuple contents_of(Document document) {
  return nb::make_tuple(std::move(document.splines), std::move(document.surfaces),
                        std::move(document.patches), unit_name(document.unit), document.y_down,
                        document.scale, numbers_of(document.page));
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("read_points", read, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def(
      "in_coordinates",
      [](double length, std::string_view unit, std::string_view own, std::optional<double> scale) {
        return in_coordinates({.unit = unit_named(own), .scale = scale}, length, unit_named(unit));
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("to_text", text_of);
  module.def("front_text", [](std::vector<FrontPoint> front, std::size_t knee,
                              std::string_view error, const nb::bytes& path) {
    return to_text(Tradeoff{value_named(measure_names, "error", error), std::move(front), knee},
                   format_of(string_of(path)));
  });
  module.def("write_file", [](const nb::bytes& path, std::string text) {
    write_files(std::array{FileText{string_of(path), std::move(text)}});
  });
  module.def("load", [](const nb::bytes& path) { return contents_of(load(string_of(path))); });
  module.def("parse", [](std::string text) {
    return contents_of(parse_document(std::move(text), "the text"));
  });
}

}  // namespace batten::python
