#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "papers/genetic/nsga.hpp"
#include "support/random.hpp"

namespace batten {

/// The operators of the genetic method.
class Breeder {
 public:
  Breeder(const Evolution& evolution, std::uint64_t seed) : evolution_(evolution), random_(seed) {}

  /// Member `index` of a first generation of `count`. Their sizes spread over the whole range, and
  /// every other one has uniform knots.
  Genome founder(std::size_t index, std::size_t count);

  /// Chooses parents by tournament from a population whose best come first.
  Genome child(std::span<const Individual> population);

 private:
  std::vector<double> crossed(const std::vector<double>& mother, const std::vector<double>& father);
  void mutate(std::size_t axis, std::vector<double>& knots);
  void resize(std::size_t size, std::vector<double>& knots);

  const Evolution& evolution_;
  Random random_;
};

}  // namespace batten
