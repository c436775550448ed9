#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "papers/genetic/nsga.hpp"

namespace batten {

/// The member to keep of those that `evolve` returns: the smallest that is within `max_error` or
/// `rms_error`, or the nearest miss. With neither, the one that Schwarz's information criterion
/// prefers for so many `observations`.
const Individual& choose_member(std::span<const Individual> members,
                                std::optional<double> max_error, std::optional<double> rms_error,
                                std::size_t observations);

}  // namespace batten
