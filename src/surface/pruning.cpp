#include "surface/pruning.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <optional>

#include "support/effort.hpp"
#include "support/parallel.hpp"
#include "surface/band_fit.hpp"
#include "surface/knot_lines.hpp"

namespace batten {
namespace {

/// The sweeps take turns at moving from 1 up to this many lines on each side of a removed one. Once
/// each reach has had an idle sweep, more would only repeat them.
constexpr int most_reach = 3;
/// Beyond the lines of control points whose basis functions change, so many on each side help.
constexpr std::size_t helping_lines = 2;
/// See `masses_of`. The strain is 0 in most spans, and the floor keeps those from being starved.
constexpr double strain_power = 0.12;
constexpr double strain_floor = 0.2;
/// The meter is asked after about so many tries on each thread.
constexpr std::size_t tries_at_once = 8;

struct PruneBudget {
  /// The most times that each line is tried. They end sooner once they have gone over so many
  /// points, since nearly all the gain is in the first.
  int sweeps;
  double visits;
  /// The times that the lines around a removed one may move, and the error, in radii, at which that
  /// is futile.
  int moves;
  double hopeless;
  BandBudget band;

  static PruneBudget of(Effort effort) {
    return by_effort<PruneBudget>(
        effort, {.sweeps = 1, .visits = 0, .moves = 0, .hopeless = 1, .band = {1, 3}},
        {.sweeps = 9, .visits = 2e6, .moves = 3, .hopeless = 1.5, .band = {6, 3}},
        {.sweeps = 20, .visits = 2e7, .moves = 8, .hopeless = 2, .band = {20, 3}});
  }
};

/// A part of a net from `first_span` on, with one span fewer than it had.
struct Removal {
  std::size_t first_span;
  Net part;

  void apply(Net& net) const {
    const auto replace = [](std::vector<double>& all, std::size_t first, std::size_t fewer,
                            const std::vector<double>& fresh) {
      const auto start = all.begin() + static_cast<std::ptrdiff_t>(first);
      std::ranges::copy(fresh, all.erase(start, start + static_cast<std::ptrdiff_t>(fewer)));
    };
    replace(net.knot_values[0], first_span, 1, part.knot_values[0]);
    replace(net.heights, first_span * net.controls(1), net.controls(1), part.heights);
    assert(std::ranges::is_sorted(net.knot_values[0]));
    assert(net.heights.size() == net.controls(0) * net.controls(1));
  }
};

/// The net with one span fewer among `spans`. The lines of control points there are a start.
Net with_local_breaks(Net net, Range spans, std::span<const double> local) {
  std::vector<double>& knots = net.knot_values[0];
  std::ranges::copy(
      local, knots.erase(knots.begin() + static_cast<std::ptrdiff_t>(spans.first + net.degree)));
  const auto row =
      net.heights.begin() +
      static_cast<std::ptrdiff_t>((spans.first + spans.last + net.degree) / 2 * net.controls(1));
  net.heights.erase(row, row + static_cast<std::ptrdiff_t>(net.controls(1)));
  return net;
}

/// One pass over the lines along x, during which the knots along y stay.
class Sweep {
 public:
  Sweep(const Field& field, const PruneBudget& budget, int round, Net& net)
      : field_(field),
        budget_(budget),
        reach_(1 + static_cast<std::size_t>(round % most_reach)),
        net_(net),
        in_y_(net.knots(1), field.places[1]),
        across_(net.knots(1), {0, net.controls(1)}) {}

  /// Threads try the next lines at once, and the first that can go does, as it would with one.
  void run(unsigned threads, Meter& meter) {
    for (std::size_t line = 1; line < net_.knots(0).spans();) {
      meter.add_or_throw(0);
      const std::size_t count = std::min(net_.knots(0).spans() - line, tries_at_once * threads);
      std::vector<std::optional<Removal>> removals(count);
      std::atomic<bool> found = false;
      std::atomic<std::size_t> next = 0;
      parallel_for(std::min<std::size_t>(threads, count), threads, [&](std::size_t /*worker*/) {
        for (std::size_t k = 0; !found && (k = next++) < count;) {
          removals[k] = try_remove(line + k);
          if (removals[k]) found = true;
        }
      });
      for (const std::optional<Removal>& removal : removals) {
        ++line;
        if (!removal) continue;
        removal->apply(net_);
        ++line;  // Passing over the next line thins them evenly.
        break;
      }
    }
  }

 private:
  /// Removes break `line`, and shares its room among the `reach_` breaks on each side.
  [[nodiscard]] std::optional<Removal> try_remove(std::size_t line) const {
    const std::size_t degree = net_.degree;
    const std::size_t all = net_.knots(0).spans();
    assert(line > 0 && line < all && "the edges of the rectangle stay");
    const auto around = [&](std::size_t margin) {
      return Range{line - std::min(line, reach_ + 1 + margin),
                   std::min(line + reach_ + 1 + margin, all)};
    };
    const Range touched = around(helping_lines + degree);
    const Net old = net_.part(touched);
    const Range spans{around(0).first - touched.first, around(0).last - touched.first};
    const Range free{spans.first - std::min(spans.first, helping_lines),
                     std::min(spans.last + degree + helping_lines, old.controls(0)) - 1};
    const Strip strip{free, field_.between(old.knots(0).start(), old.knots(0).end())};

    const std::span<const double> breaks = old.breaks(0).subspan(spans.first, spans.size() + 1);
    std::vector<double> local(breaks.begin(), breaks.end());
    std::vector<double> masses(spans.size(), 1);
    for (int move = 0; move <= budget_.moves; ++move) {
      local = equalised_breaks(field_, 0, local, masses, spans.size() - 1);
      if (local.size() != spans.size()) break;
      Net trial = with_local_breaks(old, spans, local);
      trial.follow(old, free);
      const Survey survey(field_, trial, strip.points, &in_y_);
      const BandFit outcome = fit_in_band(field_, strip, survey, across_, budget_.band, trial);
      if (outcome.within()) return Removal{touched.first, std::move(trial)};
      if (outcome.worst > budget_.hopeless) break;
      masses = masses_of(sums_by_span(field_, 0, local, outcome.strains, strip.points.first),
                         strain_power, strain_floor);
    }
    return {};
  }

  const Field& field_;
  const PruneBudget& budget_;
  std::size_t reach_;
  Net& net_;
  Sampling in_y_;
  PushShapes across_;
};

}  // namespace

void prune_lines(const Field& field, Effort effort, unsigned threads, Net& net, Meter& meter) {
  const PruneBudget budget = PruneBudget::of(effort);
  const auto sweeps = static_cast<int>(
      std::clamp<double>(budget.visits / static_cast<double>(field.size()), 1, budget.sweeps));
  const Field across = field.transposed();
  for (int round = 0, idle = 0; round < sweeps && idle < most_reach; ++round) {
    const std::size_t before = net.heights.size();
    for (const Field* turned : {&field, &across}) {
      Sweep(*turned, budget, round, net).run(threads_for(field, threads), meter);
      net = net.transposed();
    }
    idle = net.heights.size() < before ? 0 : idle + 1;
    meter.add_or_throw(1.0 / sweeps);
  }
}

}  // namespace batten
