// Checks of what users pass in. Each throws InvalidInput, naming the row or the option.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include <batten/methods.hpp>
#include <batten/spline.hpp>

namespace batten {

void check_finite(const Points& points);
void check_points(const Points& points, Kind kind);
void check_parameters(const Points& points, Kind kind, std::span<const double> parameters);
void check_degree(int degree, int least = 1);
void check_length(std::string_view name, std::optional<double> length);
void check_tangent(std::string_view name, std::span<const double> tangent, const Points& points,
                   Kind kind);
void check_weights_and_tolerances(std::span<const double> weights,
                                  std::span<const double> tolerances, std::size_t rows);
void check_reserve(double reserve);
void check_smoothing(const Smoothing& smoothing);
void check_genetic(const GeneticOptions& options);

}  // namespace batten
