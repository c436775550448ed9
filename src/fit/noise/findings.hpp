// What a fit to the noise tells the user about their data.
#pragma once

#include <string>
#include <vector>

#include "fit/noise/noise_model.hpp"

namespace batten {

/// The notes for `result`, which was fitted to the sites of `corridor` under `model`.
std::vector<std::string> findings(const Request& request, const Corridor& corridor,
                                  const NoiseModel& model, const FitResult& result);

/// The RMS of the deviations of the sites.
double typical_deviation(const NoiseModel& model);

}  // namespace batten
