// Keeps `auto [spline, parameters, report, name] = fit(points)` working as results gain fields: a
// structured binding of one of them has the fields that it was first released with.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace batten {

/// The base of a result's `std::tuple_size`, with pointers to those fields.
template <auto... Members>
struct UnpackedFields : std::integral_constant<std::size_t, sizeof...(Members)> {
  static constexpr std::tuple batten_fields{Members...};
};

template <std::size_t Index, class Result,
          class Fields = std::tuple_size<std::remove_cvref_t<Result>>,
          class = decltype(Fields::batten_fields)>
constexpr auto&& get(Result&& result) {
  return std::forward<Result>(result).*std::get<Index>(Fields::batten_fields);
}

template <std::size_t Index, class Result>
using UnpackedField = std::remove_reference<decltype(get<Index>(std::declval<Result&>()))>;

}  // namespace batten
