#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fit/optimise/stretch.hpp"
#include "points/corridor.hpp"

namespace batten {

/// Breaks to start a seed from, where the sites are dense: spread so that every span has about the
/// same error, a little within the tolerance. It looks only at samples, so its work follows the
/// number of spans. A stretch with corners or constraints keeps the breaks that it has.
std::vector<double> even_breaks(const Corridor& corridor, const Stretch& stretch, unsigned threads);

/// The number of spans that each should become for its error to reach `aim`, if that falls as the
/// power `order` of the width.
std::vector<double> needs_of(std::span<const double> errors, double aim, std::size_t order);

}  // namespace batten
