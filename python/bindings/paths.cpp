// Paths of lines, arcs and splines.
#include <batten/segment_path.hpp>

#include "path/path_result.hpp"
#include "python/bindings/arrays.hpp"
#include "support/names.hpp"

namespace batten::python {
namespace {

std::vector<double> point_of(const SegmentPath& path, const SegmentPath::Place& place) {
  return {place.data(), place.data() + path.dimension()};
}

/// A spline, or the fields of a line or an arc.
nb::object segment_of(const SegmentPath& path, std::size_t index) {
  const SegmentPath::Segment& segment = path.segments().at(index);
  if (const auto* spline = std::get_if<Spline>(&segment)) return nb::cast(*spline);
  const std::vector<double> start = point_of(path, path.joint(index));
  const std::vector<double> end = point_of(path, path.joint(index + 1));
  const auto* arc = std::get_if<SegmentPath::Arc>(&segment);
  if (arc == nullptr) return nb::make_tuple(start, end);
  return nb::make_tuple(start, end, point_of(path, arc->centre), arc->sweep,
                        name_of(plane_names, arc->plane));
}

SegmentPath::Place place_of(nb::handle point) {
  std::vector<double> values = vector_of(nb::cast<Column>(point));
  values.resize(3);
  return {values[0], values[1], values[2]};
}

/// The reverse of `segment_of`, but for the start, which is the end of the segment before.
SegmentPath::Segment segment_from(nb::handle fields) {
  if (nb::isinstance<Spline>(fields)) return nb::cast<Spline>(fields);
  if (nb::len(fields) == 2) return SegmentPath::Line{place_of(fields[1])};
  return SegmentPath::Arc{place_of(fields[1]), place_of(fields[2]), nb::cast<double>(fields[3]),
                          value_named(plane_names, "plane", nb::cast<std::string>(fields[4]))};
}

}  // namespace

void bind_paths(nb::module_& module) {
  nb::class_<SegmentPath>(module, "SegmentPath")
      .def("__init__",
           [](SegmentPath* self, const nb::object& start, const nb::list& fields, bool closed) {
             std::vector<SegmentPath::Segment> segments;
             for (const nb::handle segment : fields) segments.push_back(segment_from(segment));
             new (self) SegmentPath(nb::len(start), place_of(start), std::move(segments), closed);
           })
      .def_prop_ro("closed", &SegmentPath::closed)
      .def_prop_ro("dimension", &SegmentPath::dimension)
      .def_prop_ro("size", [](const SegmentPath& self) { return self.segments().size(); })
      .def("segment", segment_of)
      .def("evaluate",
           [](const SegmentPath& self, const Column& t, int derivative) {
             return array_of(
                 without_gil([&] { return self.evaluate({t.data(), t.size()}, derivative); }));
           })
      .def("curvature",
           [](const SegmentPath& self, const Column& t) {
             std::vector<double> values = vector_of(t);
             for (double& value : values) value = self.curvature(value);
             return array_of(Points(1, std::move(values)));
           })
      .def("corners", &SegmentPath::corners)
      .def("length", &SegmentPath::length)
      .def("to_spline", &SegmentPath::to_spline)
      .def("as_result", [](const SegmentPath& self) { return path_result(self, {}, {}); })
      .def("equals",
           [](const SegmentPath& self, const SegmentPath& other) { return self == other; });
}

}  // namespace batten::python
