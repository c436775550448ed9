#pragma once

#include <optional>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "fit/request.hpp"
#include "points/noise.hpp"

namespace batten {

/// What is known of the noise in the rows of a request. It is in the user's units.
struct NoiseModel {
  enum class Source {
    measurement,  ///< Its correlation is to be learnt.
    rough_shape,  ///< Measurement too, but what the residuals have in common belongs to the shape.
    clusters,     ///< Rows that nearly repeat each other share it.
    staircase,    ///< Rounding to a lattice.
    none,         ///< The data is clean, and the deviation is the error that it can bear.
  };
  Source source = Source::measurement;
  /// In each coordinate of a site of weight 1.
  double deviation = 0;
  /// The number of sites in a row that are worth one with noise of its own.
  double redundancy = 1;
  /// Of a staircase.
  double step = 0;

  /// The deviation that neighbours alone show, if the correlation is to be learnt.
  double finest_deviation = 0;

  /// Where the noise is uneven, a factor on the weight of each site. Their mean is 1.
  std::vector<double> factors{};
  bool follows_level = false;

  /// The variance of independent noise that would leave a mean of many sites as uncertain. A fit
  /// that takes the sites to be independent must assume this.
  [[nodiscard]] double effective_variance() const { return square(deviation) * redundancy; }
};

/// Judges the rows from their neighbours alone. The verdict has a tolerance if they are clean.
struct NoiseStudy {
  Verdict verdict;
  std::optional<NoiseModel> model{};
  /// The sites are too few for the verdict to be sure.
  bool doubtful = false;
};

NoiseStudy study_noise(const Request& request);

/// The sites at the scale of the noise, with its weights and the corners that stand out from it.
Corridor noisy_corridor(const Request& request, const NoiseModel& model);

/// What the residuals of a whole stretch of that corridor add to `model`. It spent `freedom`.
NoiseModel refined(NoiseModel model, const Request& request, const Corridor& corridor,
                   const Stretch& stretch, double freedom);

}  // namespace batten
