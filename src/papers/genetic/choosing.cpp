#include "papers/genetic/choosing.hpp"

#include <algorithm>
#include <cmath>

namespace batten {

const Individual& choose_member(std::span<const Individual> members,
                                std::optional<double> max_error, std::optional<double> rms_error,
                                std::size_t observations) {
  const auto count = static_cast<double>(observations);
  const auto rank = [&](const Individual& member) {
    const Objectives& own = member.objectives;
    const auto size = static_cast<double>(own.controls);
    if (max_error) return std::pair(std::max(own.max_error, *max_error), size);
    if (rms_error) return std::pair(std::max(own.rms_error, *rms_error), size);
    const auto knots = static_cast<double>(member.genome[0].size() + member.genome[1].size());
    return std::pair(2 * count * std::log(own.rms_error) + (size + knots) * std::log(count), size);
  };
  return *std::ranges::min_element(members, {}, rank);
}

}  // namespace batten
