#include "patch/thinning.hpp"

#include <utility>

#include "patch/fairing.hpp"
#include "patch/knot_choice.hpp"
#include "support/effort.hpp"

namespace batten::freeform {
namespace {

/// So many of the skins are kept to go back to.
constexpr std::size_t most_remembered = 16;
/// Lines are taken out at this fairness, if the grown net can bear it.
constexpr double thinning_fairness = 4;
/// What is left of the tolerance then goes to bending less, by this factor at a time, up to the
/// next. Each step takes so many rounds to have its effect.
constexpr double stiffening = 4;
constexpr double fairest = 64;
constexpr int fairing_rounds = 4;
/// It stops before the RMS error grows by this factor, since bending less also shrinks a shape.
constexpr double fairing_loss = 1.2;
/// A smaller net is not worth a crease: none may be rougher than the smoothest so far by this
/// factor, unless it still curves no more than the data.
constexpr double most_roughening = 1.3;
/// Nor a pinch: its tangents keep this sine apart, or half of what the grown net has.
constexpr double pinched_sine = 0.1;

class Thinner {
 public:
  Thinner(const Skin& grown, double tolerance, Settler& settler)
      : grown_(grown),
        tolerance_(tolerance),
        settler_(settler),
        smoothest_(roughness(grown, tolerance)),
        least_sine_(std::min(pinched_sine, least_sine(grown) / 2)) {}

  void raise_fairness() {
    for (bool fairer = true; fairer && last().fairness < thinning_fairness;) {
      Skin trial = last();
      trial.fairness = std::min(stiffening * trial.fairness, thinning_fairness);
      fairer = keep_if_good(std::move(trial), fairing_rounds);
    }
  }

  void remove_lines(Effort effort) {
    const double limit = settler_.work() + thinning_budget(effort);
    const auto patience = by_effort<std::size_t>(effort, 1, 3, 8);
    std::vector<KnotLine> needed;
    std::array<std::size_t, 2> failures{};
    for (bool thinner = true; std::exchange(thinner, false);) {
      for (Thinning& thinning : thinnings(last(), tolerance_)) {
        const KnotLine line = thinning.line;
        if (thinner || settler_.work() > limit) break;
        if (failures[line.axis] >= patience || std::ranges::count(needed, line) > 0) continue;
        Skin trial = last();
        trial.net = std::move(thinning.net);
        thinner = keep_if_good(std::move(trial), 1);
        failures[line.axis] = thinner ? 0 : failures[line.axis] + 1;
        if (!thinner) needed.push_back(line);
      }
    }
  }

  void spend_slack() {
    const double most_rms = fairing_loss * rms_across(last());
    while (last().fairness < fairest) {
      Skin trial = last();
      trial.fairness *= stiffening;
      trial.stiffness *= stiffening;
      if (!keep_if_good(std::move(trial), fairing_rounds)) return;
      if (rms_across(last()) > most_rms) return skins_.pop_back();
    }
  }

  [[nodiscard]] std::vector<Skin> take_skins() { return std::move(skins_); }

 private:
  [[nodiscard]] const Skin& last() const { return skins_.empty() ? grown_ : skins_.back(); }

  bool keep_if_good(Skin trial, int least_rounds) {
    if (!settler_.fit_within(trial, tolerance_, thinning_rounds, least_rounds)) return false;
    const double rough = roughness(trial, tolerance_);
    if (rough > std::max(most_roughening * smoothest_, 1.0)) return false;
    if (least_sine(trial) < least_sine_) return false;
    smoothest_ = std::min(smoothest_, rough);
    if (skins_.size() == most_remembered) skins_.erase(skins_.begin());
    skins_.push_back(std::move(trial));
    return true;
  }

  const Skin& grown_;
  double tolerance_;
  Settler& settler_;
  double smoothest_;
  double least_sine_;
  std::vector<Skin> skins_;
};

}  // namespace

double thinning_budget(Effort effort) { return by_effort(effort, 2e9, 1.5e10, 1e11); }

std::vector<Skin> thinner_skins(const Skin& grown, double tolerance, Effort effort,
                                Settler& settler) {
  Thinner thinner(grown, tolerance, settler);
  thinner.raise_fairness();
  thinner.remove_lines(effort);
  thinner.spend_slack();
  return thinner.take_skins();
}

}  // namespace batten::freeform
