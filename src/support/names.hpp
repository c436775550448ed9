// The words for the choices among the options, shared by the command and the Python package.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

#include <batten/batten.hpp>

namespace batten {

template <class Value, std::size_t Count>
using Names = std::array<std::pair<std::string_view, Value>, Count>;

inline constexpr Names<Method, 4> method_names{{{"auto", Method::automatic},
                                                {"curvature", Method::curvature},
                                                {"bisect", Method::bisect},
                                                {"genetic", Method::genetic}}};
inline constexpr Names<Segments, 5> segments_names{{{"spline", Segments::spline},
                                                    {"beziers", Segments::beziers},
                                                    {"arcs", Segments::arcs},
                                                    {"tangent-arcs", Segments::tangent_arcs},
                                                    {"mixed", Segments::mixed}}};
inline constexpr Names<SegmentPath::Plane, 3> plane_names{{{"xy", SegmentPath::Plane::xy},
                                                           {"zx", SegmentPath::Plane::zx},
                                                           {"yz", SegmentPath::Plane::yz}}};
inline constexpr Names<Effort, 3> effort_names{
    {{"fast", Effort::fast}, {"default", Effort::normal}, {"best", Effort::best}}};
inline constexpr Names<Monotone, 2> monotone_names{
    {{"up", Monotone::up}, {"down", Monotone::down}}};
inline constexpr Names<LogAxes, 3> log_names{
    {{"x", LogAxes::x}, {"y", LogAxes::y}, {"xy", LogAxes::xy}}};
inline constexpr Names<Beyond, 3> beyond_names{{{"linear", Beyond::linear},
                                                {"constant", Beyond::constant},
                                                {"polynomial", Beyond::polynomial}}};
inline constexpr Names<Spacing, 8> spacing_names{
    {{"auto", Spacing::automatic},
     {"uniform", Spacing::uniform},
     {"chord", Spacing::chord},
     {"centripetal", Spacing::centripetal},
     {"universal", Spacing::universal},
     {"foley", Spacing::foley},
     {"dynamic", Spacing::dynamic},
     {"dynamic-unit-free", Spacing::dynamic_unit_free}}};
inline constexpr Names<VirtualKnots::Density, 2> density_names{
    {{"distance", VirtualKnots::Density::distance}, {"arc", VirtualKnots::Density::arc}}};
inline constexpr Names<ErrorMeasure, 2> measure_names{
    {{"max", ErrorMeasure::max}, {"rms", ErrorMeasure::rms}}};
inline constexpr Names<bool, 2> split_names{{{"serial", false}, {"parallel", true}}};
inline constexpr Names<char, 2> decimal_names{{{"point", '.'}, {"comma", ','}}};

template <class Value, std::size_t Count>
std::string_view name_of(const Names<Value, Count>& names, Value value) {
  return std::ranges::find(names, value, &Names<Value, Count>::value_type::second)->first;
}

/// "fast|default|best".
template <class Value, std::size_t Count>
std::string all_of(const Names<Value, Count>& names) {
  std::string text;
  for (const auto& choice : names) text.append(text.empty() ? "" : "|").append(choice.first);
  return text;
}

/// Throws InvalidInput, naming `option`, for a word that is not among `names`.
template <class Value, std::size_t Count>
Value value_named(const Names<Value, Count>& names, std::string_view option,
                  std::string_view word) {
  const auto found = std::ranges::find(names, word, &Names<Value, Count>::value_type::first);
  if (found == names.end())
    throw InvalidInput(
        fmt::format("{} is \"{}\"; it must be one of {}", option, word, all_of(names)));
  return found->second;
}

}  // namespace batten
