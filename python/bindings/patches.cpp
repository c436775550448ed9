// Patches and strands. `fit_patch` is with the other calls that take long.
#include <batten/patch.hpp>
#include <batten/strands.hpp>

#include "python/bindings/arrays.hpp"
#include "write/describe.hpp"

namespace batten::python {
namespace {

/// For each row (u, v): the unit normal, and the least and greatest curvature.
Points shape_at(const Patch& patch, const Points& places) {
  Points rows(5);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto [x, y, z] = patch.normal(places[i][0], places[i][1]);
    const PatchCurvature bend = patch.curvature(places[i][0], places[i][1]);
    rows.push_back({x, y, z, bend.least, bend.greatest});
  }
  return rows;
}

/// For each point: u, v and the distance.
Points closest_to(const Patch& patch, const Points& points) {
  Points rows(3);
  for (const ClosestOnPatch& found : patch.closest_points(points))
    rows.push_back({found.parameters[0], found.parameters[1], found.distance});
  return rows;
}

}  // namespace

void bind_patches(nb::module_& module) {
  nb::class_<Patch>(module, "Patch")
      .def("__init__",
           [](Patch* self, std::array<int, 2> degree, const Column& u, const Column& v,
              const Table& controls, std::array<bool, 2> closed, std::vector<Spline> trims) {
             new (self) Patch(degree, {vector_of(u), vector_of(v)}, points_of(controls), closed,
                              std::move(trims));
           })
      .def_prop_ro("degree", &Patch::degree)
      .def_prop_ro("closed", &Patch::closed)
      .def_prop_ro("controls", &Patch::controls)
      .def_prop_ro("first_knots", [](const Patch& self) { return view_of(self.knots()[0]); })
      .def_prop_ro("second_knots", [](const Patch& self) { return view_of(self.knots()[1]); })
      .def_prop_ro("control_points",
                   [](const Patch& self) { return view_of(self.control_points()); })
      .def("trims", [](const Patch& self) { return self.trims(); })
      .def("clamped", &Patch::clamped)
      .def("evaluate",
           [](const Patch& self, const Table& places, int du, int dv) {
             return array_of(without_gil([&] { return self.evaluate(points_of(places), du, dv); }));
           })
      .def("shape",
           [](const Patch& self, const Table& places) {
             return array_of(without_gil([&] { return shape_at(self, points_of(places)); }));
           })
      .def("closest",
           [](const Patch& self, const Table& points) {
             return array_of(without_gil([&] { return closest_to(self, points_of(points)); }));
           })
      .def("equals", [](const Patch& self, const Patch& other) { return self == other; });

  nb::class_<PatchResult>(module, "PatchResult")
      .def("__init__", [](PatchResult* self, const Patch& patch) { new (self) PatchResult{patch}; })
      .def_ro("patch", &PatchResult::patch)
      .def_ro("report", &PatchResult::report)
      .def_rw("name", &PatchResult::name)
      .def_prop_ro("parameters", [](const PatchResult& self) { return view_of(self.parameters); })
      .def("describe", [](const PatchResult& self) { return describe(self); });

  module.def("find_strands", [](const Table& table) {
    nb::list found;
    for (const Strand& strand : without_gil([&] { return find_strands(points_of(table)); }))
      found.append(nb::make_tuple(strand.rows, strand.closed));
    return found;
  });
}

}  // namespace batten::python
