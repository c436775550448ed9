// Splines, surfaces and the results that hold them.
#include <batten/batten.hpp>

#include "python/bindings/arrays.hpp"
#include "support/names.hpp"
#include "write/describe.hpp"

namespace batten::python {
namespace {

void bind_spline(nb::module_& module) {
  nb::class_<Spline>(module, "Spline")
      .def("__init__",
           [](Spline* self, int degree, const Column& knots, const Table& controls, bool closed) {
             new (self) Spline(degree, vector_of(knots), points_of(controls), closed);
           })
      .def_prop_ro("degree", &Spline::degree)
      .def_prop_ro("closed", &Spline::closed)
      .def_prop_ro("dimension", &Spline::dimension)
      .def_prop_ro("start", &Spline::start)
      .def_prop_ro("end", &Spline::end)
      .def_prop_ro("knots", [](const Spline& self) { return view_of(self.knots()); })
      .def_prop_ro("control_points",
                   [](const Spline& self) { return view_of(self.control_points()); })
      .def("evaluate",
           [](const Spline& self, const Column& t, int derivative) {
             return array_of(
                 without_gil([&] { return self.evaluate({t.data(), t.size()}, derivative); }));
           })
      .def("extrapolate",
           [](const Spline& self, const Column& t, std::string_view name, int derivative) {
             const Beyond beyond = value_named(beyond_names, "beyond", name);
             return array_of(without_gil(
                 [&] { return self.extrapolate({t.data(), t.size()}, beyond, derivative); }));
           })
      .def_prop_ro("log",
                   [](const Spline& self) {
                     return self.log_axes() == LogAxes::none ? ""
                                                             : name_of(log_names, self.log_axes());
                   })
      .def(
          "on_axes",
          [](const Spline& self, std::string_view name) {
            return self.on_axes(name.empty() ? LogAxes::none : value_named(log_names, "log", name));
          })
      .def("curvature",
           [](const Spline& self, const Column& t) {
             std::vector<double> values = vector_of(t);
             without_gil([&] {
               for (double& value : values) value = self.curvature(value);
             });
             return array_of(Points(1, std::move(values)));
           })
      .def("derivative", &Spline::derivative)
      .def("antiderivative", &Spline::antiderivative)
      .def("integral", nb::overload_cast<double, double>(&Spline::integral, nb::const_))
      .def("roots", &Spline::roots, nb::arg(), nb::arg().none())
      .def(
          "extrema",
          [](const Spline& self, std::optional<std::size_t> axis) {
            nb::list found;
            for (const Extremum& extremum : self.extrema(axis))
              found.append(nb::make_tuple(extremum.parameter, extremum.value, extremum.maximum));
            return found;
          },
          nb::arg().none())
      .def("corners", &Spline::corners)
      .def("length", nb::overload_cast<double, double>(&Spline::length, nb::const_))
      .def("even_parameters",
           [](const Spline& self, std::size_t count) {
             return array_of(Points(1, without_gil([&] { return self.even_parameters(count); })));
           })
      .def("closest_point",
           [](const Spline& self, const Column& point) {
             ClosestPoint closest = self.closest_point({point.data(), point.size()});
             return nb::make_tuple(closest.parameter, closest.distance, std::move(closest.point));
           })
      .def("insert_knot", &Spline::insert_knot)
      .def("clamped", &Spline::clamped)
      .def("bezier_pieces",
           [](const Spline& self) {
             nb::list pieces;
             for (BezierPiece& piece : self.bezier_pieces())
               pieces.append(nb::make_tuple(piece.start, piece.end,
                                            array_of(std::move(piece.control_points))));
             return pieces;
           })
      .def("equals", [](const Spline& self, const Spline& other) { return self == other; });
}

void bind_surface(nb::module_& module) {
  nb::class_<Surface>(module, "Surface")
      .def("__init__",
           [](Surface* self, std::array<int, 2> degree, const Column& x, const Column& y,
              const Column& heights) {
             new (self) Surface(degree, {vector_of(x), vector_of(y)}, vector_of(heights));
           })
      .def_prop_ro("degree", &Surface::degree)
      .def_prop_ro("controls", &Surface::controls)
      .def_prop_ro("first_knots", [](const Surface& self) { return view_of(self.knots()[0]); })
      .def_prop_ro("second_knots", [](const Surface& self) { return view_of(self.knots()[1]); })
      .def_prop_ro("control_points", [](const Surface& self) { return view_of(self.heights()); })
      .def("evaluate",
           [](const Surface& self, const Table& places, int dx, int dy) {
             return array_of(
                 Points(1, without_gil([&] { return self.evaluate(points_of(places), dx, dy); })));
           })
      .def("equals", [](const Surface& self, const Surface& other) { return self == other; });
}

void bind_reports(nb::module_& module) {
  nb::class_<Fairness>(module, "Fairness")
      .def_prop_ro("deviations", [](const Fairness& self) { return view_of(self.deviations); })
      .def_ro("bending_energy", &Fairness::bending_energy)
      .def_ro("inflections", &Fairness::inflections)
      .def_ro("loops", &Fairness::loops);
  nb::class_<Report>(module, "Report")
      .def_ro("method", &Report::method)
      .def_ro("tolerance", &Report::tolerance)
      .def_ro("max_error", &Report::max_error)
      .def_ro("rms_error", &Report::rms_error)
      .def_ro("seconds", &Report::seconds)
      .def_ro("slack", &Report::slack)
      .def_ro("stray", &Report::stray)
      .def_ro("noise", &Report::noise)
      .def_rw("notes", &Report::notes)
      .def_ro("standard_error", &Report::standard_error)
      .def_ro("smoothing", &Report::smoothing)
      .def_ro("repair_knots", &Report::repair_knots)
      .def_ro("outliers", &Report::outliers)
      .def_ro("rounded", &Report::rounded)
      .def_ro("choice", &Report::choice)
      .def_ro("fairness", &Report::fairness);
}

template <class Result>
nb::class_<Result> bind_result(nb::module_& module, const char* name) {
  return nb::class_<Result>(module, name)
      .def_ro("report", &Result::report)
      .def_rw("name", &Result::name)
      .def("describe", [](const Result& self) { return describe(self); });
}

}  // namespace

void bind_values(nb::module_& module) {
  bind_spline(module);
  bind_surface(module);
  bind_reports(module);
  bind_result<FitResult>(module, "FitResult")
      .def("__init__", [](FitResult* self, const Spline& spline) { new (self) FitResult{spline}; })
      .def_ro("spline", &FitResult::spline)
      .def_ro("path", &FitResult::path)
      .def_prop_rw(
          "layer", [](const FitResult& self) { return self.pen.layer; },
          [](FitResult& self, std::string layer) { self.pen.layer = std::move(layer); })
      .def_prop_rw(
          "colour", [](const FitResult& self) { return self.pen.colour; },
          [](FitResult& self, std::optional<std::uint32_t> colour) { self.pen.colour = colour; },
          nb::for_setter(nb::arg().none()))
      .def_prop_ro("parameters", [](const FitResult& self) { return view_of(self.parameters); })
      .def("fairness", [](const FitResult& self, const Table& points) {
        return without_gil([&] { return measure_fairness(points_of(points), self); });
      });
  bind_result<SurfaceResult>(module, "SurfaceResult")
      .def("__init__",
           [](SurfaceResult* self, const Surface& surface) { new (self) SurfaceResult{surface}; })
      .def_ro("surface", &SurfaceResult::surface);
}

}  // namespace batten::python
