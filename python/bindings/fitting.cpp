// The calls that take long. Each lets go of the GIL, and looks for Ctrl-C from time to time.
#include <chrono>

#include <batten/fit_patch.hpp>
#include <batten/geographic.hpp>
#include <batten/rewrite.hpp>

#include "python/bindings/keywords.hpp"
#include "study/compare.hpp"
#include "study/options.hpp"

namespace batten::python {
namespace {

using Clock = std::chrono::steady_clock;

/// Taking the GIL more often would slow the fit, and the other Python threads.
constexpr std::chrono::milliseconds poll_wait(50);

/// Calls `work(settings)` without the GIL. An exception from Python stops it and is raised
/// afterwards, except that a genetic search that is interrupted returns its best so far.
template <class Work>
auto run(const nb::dict& keywords, const Work& work) {
  Settings settings = settings_of(keywords);
  std::optional<nb::python_error> raised;
  Clock::time_point next_poll = settings.progress ? Clock::now() : Clock::now() + poll_wait;
  const unsigned long caller = PyThread_get_thread_ident();
  settings.fit.progress = [&](double done) {
    // Python sees signals only on the thread that it called from.
    if (raised || Clock::now() < next_poll || PyThread_get_thread_ident() != caller) return !raised;
    next_poll = Clock::now() + poll_wait;
    const nb::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      return !settings.progress || !settings.progress(done).is(nb::bool_(false));
    } catch (nb::python_error& error) {
      raised.emplace(std::move(error));
      return false;
    }
  };
  try {
    auto result = without_gil([&] { return work(settings); });
    if (!raised ||
        (settings.fit.method == Method::genetic && raised->matches(PyExc_KeyboardInterrupt)))
      return result;
  } catch (const Cancelled&) {
    if (!raised) throw;
  }
  throw std::move(raised).value();
}

template <class Work>
auto run(const Table& table, const nb::dict& keywords, const Work& work) {
  return run(keywords, [&](const Settings& settings) { return work(points_of(table), settings); });
}

const FitOptions& for_curve(const Settings& settings) {
  if (settings.surface_controls)
    throw InvalidInput("controls is one number for a curve or a function");
  return settings.fit;
}

nb::tuple rewrite_file(const nb::bytes& source, const nb::bytes& target, const nb::dict& keywords,
                       std::string_view unit, const std::vector<std::string>& layers) {
  const std::string from(source.c_str(), source.size());
  const std::string to(target.c_str(), target.size());
  RewriteOptions options{.read = {.layers = layers}};
  if (unit_named(unit) != Unit::none) options.tolerance_unit = unit_named(unit);
  const RewriteReport report = run(keywords, [&](const Settings& settings) {
    options.fit = for_curve(settings);
    return rewrite(from, to, options);
  });
  return nb::make_tuple(report.curves, report.replaced, report.segments_before,
                        report.segments_after, report.bytes_before, report.bytes_after,
                        report.max_error, report.notes);
}

/// The package has checked that `triangles` and `sections` hold whole numbers.
PatchOptions for_patch(const Settings& settings, const Table& triangles, const Column& sections) {
  PatchOptions options = patch_options(settings.fit);
  options.controls = settings.surface_controls;
  options.triangles.resize(triangles.shape(0));
  for (std::size_t k = 0; k < triangles.size(); ++k)
    options.triangles[k / 3][k % 3] = static_cast<std::size_t>(triangles.data()[k]);
  for (const double size : vector_of(sections))
    options.sections.push_back(static_cast<std::size_t>(size));
  return options;
}

}  // namespace

void bind_fitting(nb::module_& module) {
  module.def("rewrite", rewrite_file);
  module.def("fit_geographic", [](const Table& table, const nb::dict& keywords, std::size_t axis) {
    return run(table, keywords, [&](const Points& points, const Settings& settings) {
      return fit_geographic(points, for_curve(settings), axis);
    });
  });
  module.def("fit", [](const Table& table, const nb::dict& keywords) {
    return run(table, keywords, [](const Points& points, const Settings& settings) {
      return fit(points, for_curve(settings));
    });
  });
  module.def("fit_surface", [](const Table& table, const nb::dict& keywords) {
    return run(table, keywords, [](const Points& points, const Settings& settings) {
      return fit_surface(points, settings.for_surface());
    });
  });
  module.def("fit_patch", [](const Table& table, const nb::dict& keywords, const Table& triangles,
                             const Column& sections) {
    return run(table, keywords, [&](const Points& points, const Settings& settings) {
      return fit_patch(points, for_patch(settings, triangles, sections));
    });
  });
  module.def("interpolate", [](const Table& table, const nb::dict& keywords) {
    return run(table, keywords, [](const Points& points, const Settings& settings) {
      return interpolate(points, settings.for_interpolation());
    });
  });
  module.def("compare", [](const Table& table, const nb::dict& keywords, bool interpolations) {
    Comparison comparison =
        run(table, keywords, [&](const Points& points, const Settings& settings) {
          return interpolations ? compare_interpolations(points, settings.for_interpolation(true))
                                : compare_fits(points, for_curve(settings));
        });
    return std::pair(std::move(comparison.results), std::move(comparison.failures));
  });

  nb::class_<FrontPoint>(module, "FrontPoint")
      .def(nb::init<std::size_t, double, double, double, double>())
      .def_ro("controls", &FrontPoint::controls)
      .def_ro("max_error", &FrontPoint::max_error)
      .def_ro("rms_error", &FrontPoint::rms_error)
      .def_ro("relative_max", &FrontPoint::relative_max)
      .def_ro("relative_rms", &FrontPoint::relative_rms);
  module.def("tradeoff", [](const Table& table, const nb::dict& keywords, bool surface) {
    Tradeoff found = run(table, keywords, [&](const Points& points, const Settings& settings) {
      return surface ? tradeoff(points, settings.for_surface(), settings.limits)
                     : tradeoff(points, for_curve(settings), settings.limits);
    });
    return nb::make_tuple(std::move(found.front), found.knee, std::move(found.fits.splines),
                          std::move(found.fits.surfaces), found.note);
  });
}

}  // namespace batten::python
