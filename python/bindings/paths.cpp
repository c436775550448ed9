// Paths of lines, arcs and splines.
#include <batten/segment_path.hpp>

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

}  // namespace

void bind_paths(nb::module_& module) {
  nb::class_<SegmentPath>(module, "SegmentPath")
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
      .def("to_spline", &SegmentPath::to_spline);
}

}  // namespace batten::python
