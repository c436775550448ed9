#include "papers/genetic/breeding.hpp"

#include <algorithm>
#include <cmath>

namespace batten {
namespace {

constexpr double crossover_rate = 0.9;
/// The distribution indices of crossover and mutation. Larger ones keep children nearer to parents.
constexpr double crossover_index = 2;
constexpr double mutation_index = 8;
/// The chances that a child gains or loses a knot, and that one of its knots moves anywhere.
constexpr double resize_rate = 0.25;
constexpr double relocation_rate = 0.15;
/// The least distance between knots, and from the ends.
constexpr double least_gap = 1e-9;

void put_apart(std::vector<double>& knots) {
  std::ranges::sort(knots);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    knots[i] = std::min(std::max(knots[i], (i > 0 ? knots[i - 1] : 0) + least_gap),
                        1 - least_gap * static_cast<double>(knots.size() - i));
  }
}

}  // namespace

Genome Breeder::founder(std::size_t index, std::size_t count) {
  Genome genome;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double share = static_cast<double>(index) / static_cast<double>(count - 1);
    const double low = static_cast<double>(evolution_.least[axis]) + 2;
    const double high = static_cast<double>(evolution_.most[axis]) + 2;
    const auto size = static_cast<std::size_t>(std::lround(low * std::pow(high / low, share))) - 2;
    for (std::size_t k = 1; k <= size; ++k) {
      genome[axis].push_back((count - index) % 2 == 1
                                 ? static_cast<double>(k) / static_cast<double>(size + 1)
                                 : random_.uniform());
    }
    put_apart(genome[axis]);
  }
  return genome;
}

/// Simulated binary crossover (Deb and Agrawal 1995) needs genes that pair up. Parents of different
/// sizes give the knots on either side of a random place instead.
std::vector<double> Breeder::crossed(const std::vector<double>& mother,
                                     const std::vector<double>& father) {
  std::vector<double> knots;
  if (mother.size() != father.size()) {
    const double cut = random_.uniform();
    knots.assign(mother.begin(), std::ranges::lower_bound(mother, cut));
    knots.insert(knots.end(), std::ranges::lower_bound(father, cut), father.end());
    return knots;
  }
  const double u = random_.uniform();
  const double spread = std::pow(u <= 0.5 ? 2 * u : 0.5 / (1 - u), 1 / (crossover_index + 1));
  for (std::size_t i = 0; i < mother.size(); ++i)
    knots.push_back(std::lerp(mother[i], father[i], (1 - spread) / 2));
  put_apart(knots);
  return knots;
}

void Breeder::resize(std::size_t size, std::vector<double>& knots) {
  while (knots.size() > size)
    knots.erase(knots.begin() + static_cast<std::ptrdiff_t>(random_.below(knots.size())));
  while (knots.size() < size) {
    // Every span is as likely, so knots go where knots have proved to be needed.
    const std::size_t span = random_.below(knots.size() + 1);
    const double knot = std::lerp(span > 0 ? knots[span - 1] : 0,
                                  span < knots.size() ? knots[span] : 1, random_.uniform());
    knots.insert(knots.begin() + static_cast<std::ptrdiff_t>(span), knot);
  }
}

void Breeder::mutate(std::size_t axis, std::vector<double>& knots) {
  std::size_t size = knots.size();
  if (random_.uniform() < resize_rate)
    size = random_.below(2) == 0 ? size + 1 : size - std::min<std::size_t>(size, 1);
  if (!knots.empty() && random_.uniform() < relocation_rate) resize(knots.size() - 1, knots);
  resize(std::clamp(size, evolution_.least[axis], evolution_.most[axis]), knots);
  // Polynomial mutation, in units of the room between the neighbours of a knot.
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (random_.below(knots.size()) != 0) continue;
    const double u = random_.uniform();
    const double change = 1 - std::pow(2 * std::min(u, 1 - u), 1 / (mutation_index + 1));
    knots[i] += std::copysign(change, u - 0.5) *
                ((i + 1 < knots.size() ? knots[i + 1] : 1) - (i > 0 ? knots[i - 1] : 0));
  }
  put_apart(knots);
}

Genome Breeder::child(std::span<const Individual> population) {
  const auto parent = [&]() -> const Genome& {
    const std::size_t one = random_.below(population.size());
    return population[std::min(one, random_.below(population.size()))].genome;
  };
  Genome genome = parent();
  const Genome& father = parent();
  const bool crosses = random_.uniform() < crossover_rate;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (crosses) genome[axis] = crossed(genome[axis], father[axis]);
    mutate(axis, genome[axis]);
  }
  return genome;
}

}  // namespace batten
