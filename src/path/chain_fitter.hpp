#pragma once

#include <optional>
#include <vector>

#include "path/chain_step.hpp"

namespace batten {

/// Optimises short chains on a few targets, and certifies them on the track.
class ChainFitter {
 public:
  explicit ChainFitter(Track& track) : track_(track) {}

  /// Moves `chain` into the corridor, with a loss that sharpens from squares towards the largest
  /// error. Returns whether it keeps the promise in the end.
  [[nodiscard]] bool bring_within(Chain& chain, std::vector<ChainTarget> targets, int steps);

  /// Moves it to the least squared error, and returns the RMS error. It is not certified.
  std::optional<double> settle(Chain& chain, std::vector<ChainTarget> targets);

  /// Finds the gaps of the joints of the last chain. Returns what it misses, if anything.
  [[nodiscard]] std::optional<ChainTarget> miss_of(Chain& chain);

 private:
  /// See `Score` in descent.hpp.
  struct Errors {
    double loss = 0;
    double worst = 0;
    double lower_bound = 0;
  };

  /// Lays the chain out and takes the first step, which also closes it.
  [[nodiscard]] bool start(Chain& chain, std::vector<ChainTarget> targets);
  void find_feet(const Chain& chain);
  [[nodiscard]] Errors errors() const;
  /// Takes one step that lowers the loss. If there is none, it changes nothing.
  Errors improve(Chain& chain, const Errors& before);
  void find_gaps(Chain& chain) const;

  Track& track_;
  ChainStep step_;
  std::vector<ChainTarget> targets_;
  Loss loss_;
  double damping_ = 1;
};

}  // namespace batten
