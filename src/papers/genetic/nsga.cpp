#include "papers/genetic/nsga.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "papers/genetic/breeding.hpp"
#include "support/parallel.hpp"

namespace batten {
namespace {

/// The best `options.population` of `members`, best first. The first front fills no more than its
/// fraction of them while there are others, which keeps the population diverse.
std::vector<Individual> survivors(std::vector<Individual> members, const GeneticOptions& options) {
  const auto share = static_cast<std::size_t>(
      std::ceil(options.pareto_fraction * static_cast<double>(options.population)));
  std::vector<std::size_t> order;
  std::vector<std::size_t> held_back;
  for (const std::vector<std::size_t>& front : sort_into_fronts(members)) {
    const std::vector<double> distances = crowding_distances(members, front);
    std::vector<std::size_t> places(front.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, std::greater(), [&](std::size_t k) { return distances[k]; });
    const bool is_first = order.empty();
    for (const std::size_t k : places)
      (is_first && order.size() >= share ? held_back : order).push_back(front[k]);
  }
  order.insert(order.end(), held_back.begin(), held_back.end());
  std::vector<Individual> kept;
  for (const std::size_t i : std::span(order).first(options.population))
    kept.push_back(std::move(members[i]));
  return kept;
}

/// The best of each size that has been seen, which the population is too small to hold.
class Archive {
 public:
  void add(const Individual& member) {
    auto& [by_max, by_rms] =
        best_.try_emplace(member.objectives.controls, std::array{member, member}).first->second;
    if (member.objectives.max_error < by_max.objectives.max_error) by_max = member;
    if (member.objectives.rms_error < by_rms.objectives.rms_error) by_rms = member;
  }

  [[nodiscard]] std::vector<Individual> members() const {
    std::vector<Individual> all;
    for (const auto& [size, pair] : best_) all.insert(all.end(), pair.begin(), pair.end());
    return all;
  }

 private:
  std::map<std::size_t, std::array<Individual, 2>> best_;
};

}  // namespace

bool Objectives::dominates(const Objectives& other) const {
  return controls <= other.controls && max_error <= other.max_error &&
         rms_error <= other.rms_error && *this != other;
}

std::vector<std::vector<std::size_t>> sort_into_fronts(std::span<const Individual> members) {
  // In this order, whatever dominates a member comes before it.
  std::vector<std::size_t> order(members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    const auto& [controls, max_error, rms_error] = members[i].objectives;
    return std::tuple(controls, max_error, rms_error);
  });
  std::vector<std::vector<std::size_t>> fronts;
  for (const std::size_t i : order) {
    // A copy goes behind its original, or copies would soon fill the first front.
    const auto outranks = [&](std::size_t k) {
      return members[k].objectives.dominates(members[i].objectives) ||
             members[k].objectives == members[i].objectives;
    };
    const auto front = std::ranges::find_if(
        fronts, [&](const auto& others) { return std::ranges::none_of(others, outranks); });
    (front == fronts.end() ? fronts.emplace_back() : *front).push_back(i);
  }
  return fronts;
}

std::vector<double> crowding_distances(std::span<const Individual> members,
                                       std::span<const std::size_t> front) {
  std::vector<double> distances(front.size());
  std::vector<std::size_t> places(front.size());
  std::iota(places.begin(), places.end(), 0);
  for (std::size_t objective = 0; objective < 3; ++objective) {
    // The errors span many powers of ten.
    const auto value = [&](std::size_t k) {
      const auto& [controls, max_error, rms_error] = members[front[k]].objectives;
      return std::log(
          std::clamp(std::array{static_cast<double>(controls), max_error, rms_error}[objective],
                     1e-300, 1e300));
    };
    std::ranges::stable_sort(places, {}, value);
    const double range = value(places.back()) - value(places.front());
    if (range == 0) continue;
    distances[places.front()] = distances[places.back()] = HUGE_VAL;
    for (std::size_t k = 1; k + 1 < places.size(); ++k)
      distances[places[k]] += (value(places[k + 1]) - value(places[k - 1])) / range;
  }
  return distances;
}

std::vector<Individual> evolve(const Evolution& evolution, const GeneticOptions& options,
                               unsigned threads, const Progress& progress) {
  Breeder breeder(evolution, options.seed);
  Archive archive;
  std::vector<Individual> population;
  for (std::size_t generation = 0; generation <= options.generations; ++generation) {
    std::vector<Individual> children;
    for (std::size_t k = 0; k < options.population; ++k) {
      children.push_back(
          {generation == 0 ? breeder.founder(k, options.population) : breeder.child(population)});
    }
    parallel_for(children.size(), threads, [&](std::size_t k) {
      children[k].objectives = evolution.evaluate(children[k].genome);
    });
    for (Individual& child : children) {
      archive.add(child);
      population.push_back(std::move(child));
    }
    population = survivors(std::move(population), options);
    if (progress && !progress(static_cast<double>(generation + 1) /
                              static_cast<double>(options.generations + 1)))
      break;
  }
  return archive.members();
}

}  // namespace batten
