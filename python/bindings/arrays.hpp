// Between NumPy's arrays and the library's values. The Python side hands over contiguous doubles.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <span>
#include <utility>
#include <vector>

#include <batten/points.hpp>

namespace batten::python {

namespace nb = nanobind;

using Column = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Array = nb::ndarray<nb::numpy, const double>;
using NewArray = nb::ndarray<nb::numpy, double>;

inline std::vector<double> vector_of(const Column& column) {
  return {column.data(), column.data() + column.size()};
}

inline Points points_of(const Table& table) {
  return Points(table.shape(1), {table.data(), table.data() + table.size()});
}

/// A read-only view of what the bound object owns. Properties keep that object alive.
inline Array view_of(const std::vector<double>& values) { return {values.data(), {values.size()}}; }
inline Array view_of(const Points& points) {
  return {points.values().data(), {points.size(), points.dimension()}};
}

/// An array that takes over `points`, without a copy.
inline NewArray array_of(Points points) {
  auto* owned = new Points(std::move(points));
  const nb::capsule owner(owned, [](void* data) noexcept { delete static_cast<Points*>(data); });
  return {(*owned)[0].data(), {owned->size(), owned->dimension()}, owner};
}

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

void bind_values(nb::module_& module);
void bind_paths(nb::module_& module);
void bind_patches(nb::module_& module);
void bind_fitting(nb::module_& module);
void bind_files(nb::module_& module);

}  // namespace batten::python
