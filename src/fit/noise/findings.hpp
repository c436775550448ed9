// What a fit to the noise tells the user about their data.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fit/noise/noise_model.hpp"

namespace batten {

/// The notes for `result`, which was fitted to the sites of `corridor` under `model`.
std::vector<std::string> findings(const Request& request, const Corridor& corridor,
                                  const NoiseModel& model, const FitResult& result);

/// What was chosen, in words. `controls` is the effective number of a penalised spline.
std::string choice_text(const Spline& spline, std::optional<double> controls);

/// The RMS of the deviations of the rows.
double typical_deviation(const Corridor& corridor, const NoiseModel& model);

}  // namespace batten
