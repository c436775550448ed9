// NSGA-II (Deb et al. 2002) over the number and the places of knots, after González et al. 2018.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <batten/methods.hpp>

namespace batten {

/// Inner knots between 0 and 1, in order, for each of two directions. A curve uses only the first.
using Genome = std::array<std::vector<double>, 2>;

struct Objectives {
  std::size_t controls = 0;
  /// E_c and E_l, up to a constant factor.
  double max_error = 0;
  double rms_error = 0;

  /// No worse in any of the three, and better in one.
  [[nodiscard]] bool dominates(const Objectives& other) const;
  bool operator==(const Objectives&) const = default;
};

struct Individual {
  Genome genome;
  Objectives objectives{};
};

struct Evolution {
  /// The fewest and the most knots in each direction.
  std::array<std::size_t, 2> least{};
  std::array<std::size_t, 2> most{};
  /// Is called from several threads.
  std::function<Objectives(const Genome&)> evaluate;
};

/// For each size that was tried, the best in each of the two errors, from small to large. If
/// `progress` says to stop, those are the best so far. Threads do not change the result.
std::vector<Individual> evolve(const Evolution& evolution, const GeneticOptions& options,
                               unsigned threads, const Progress& progress);

/// The indices of the members in each front, best first.
std::vector<std::vector<std::size_t>> sort_into_fronts(std::span<const Individual> members);

/// For each member of one front, the size of the box between its neighbours.
std::vector<double> crowding_distances(std::span<const Individual> members,
                                       std::span<const std::size_t> front);

}  // namespace batten
