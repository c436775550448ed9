#include "patch/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include <batten/error.hpp>

#include "patch/knot_choice.hpp"
#include "patch/mend_places.hpp"
#include "patch/thinning.hpp"
#include "support/parallel.hpp"

namespace batten::freeform {
namespace {

/// A net is worth settling once its RMS error, with the samples in place, is this share of the
/// tolerance. On a coarser one, samples slide past each other and leave pleats.
constexpr double promising_share = 0.5;
/// If a net misses by the first share although its RMS error is below the second, the fault is in
/// the chart. The search then goes by way of a looser tolerance, which may do so in turn.
constexpr double far_share = 2;
constexpr double overfine_share = 0.16;
constexpr int most_detours = 2;
/// The rounds that a net is given to come within the tolerance.
constexpr int growing_rounds = 16;
constexpr int sliding_rounds = 6;
/// A net grows by about this share of its lines at a time.
constexpr double growth = 0.15;
/// Growing gives up after this much work, which is a minute or so.
constexpr double growing_budget = 2e11;
/// A surface that faces against the data has ironed out an undercut, or noise. More lines follow
/// the first and not the second. So growing goes on while, within so many steps, it brings such
/// vertices down to this share, but not beyond the work given. Thinning may then add none.
constexpr int undercut_steps = 2;
constexpr double undercut_gain = 0.7;
constexpr double undercut_budget = 1.2e10;
/// Growing starts stiff, which is fairest, and softens after each failure. A soft, fine net keeps
/// close to the chart, and so does not fold.
constexpr double first_stiffness = 8;
constexpr double softening = 0.5;
constexpr double softest = 0.05;
/// It also softens, down to 1, if the error is below the tolerance and a step leaves this share of
/// it. The plate is then what holds it up.
constexpr double slow_share = 0.85;
/// A net that comes within this many tolerances and still fails is held by a fold. The next is
/// pressed open harder, and once that is firm it is also less fair, since fairness holds a pleat
/// fast. After so many such nets, and so much work, more lines will not help.
constexpr double held_share = 1.5;
constexpr double fairness_cut = 0.5;
constexpr double pressing_gain = 2;
constexpr double firm_pressing = 4;
constexpr double most_pressing = 16;
constexpr int most_held_nets = 3;
constexpr double held_budget = 2.5e10;
/// A row that is not a sample starts from the place of its owner, and takes up to so many steps.
constexpr int placing_steps = 12;

std::size_t lines_at_once(const Net& net) {
  return 1 + static_cast<std::size_t>(growth * real(net.axes[0].spans() + net.axes[1].spans()));
}

Sample sample_of(const Scan& scan, const Skin& skin, std::size_t row) {
  const Sample& owner = skin.samples[skin.chart->owners[row]];
  Sample sample{row, scan.points[row], owner.place};
  sample.jet = skin.net.at(sample.place);
  project(skin.net, skin.margin(), placing_steps, sample);
  cross_crevice(skin, sample);
  return sample;
}

/// The place of every row, and its distance from the surface there.
struct Placing {
  std::vector<Uv> places;
  std::vector<double> distances;

  Placing(const Scan& scan, const Skin& skin, unsigned threads)
      : places(scan.points.size()), distances(scan.points.size()) {
    for_each_block(places.size(), threads, [&](std::size_t first, std::size_t last) {
      for (std::size_t row = first; row < last; ++row) {
        const Sample sample = sample_of(scan, skin, row);
        places[row] = sample.place;
        distances[row] = norm(sample.miss());
      }
    });
    for (const Sample& sample : skin.samples) {
      if (sample.row == no_index) continue;
      places[sample.row] = sample.place;
      distances[sample.row] = norm(sample.miss());
    }
  }
};

class ToleranceSearch {
 public:
  ToleranceSearch(const Scan& scan, double tolerance, const PatchOptions& options, Settler& settler)
      : scan_(scan), tolerance_(tolerance), options_(options), settler_(settler) {}

  /// The smallest net that is found, with the place of every row on it.
  std::vector<Uv> run(Skin& skin, int detours) {
    auto [grown, places] = grow(skin, detours);
    skin = std::move(grown);
    skin.pressing = 1;
    std::vector<Skin> thinner = thinner_skins(skin, tolerance_, options_.effort, settler_);
    // The rows that are not samples may undo the last steps. Then it goes back, ever farther.
    for (std::size_t back = 1; back <= thinner.size(); back *= 2) {
      Skin& trial = thinner[thinner.size() - back];
      if (std::optional<std::vector<Uv>> covered = cover(trial)) {
        places = std::move(*covered);
        skin = std::move(trial);
        break;
      }
    }
    return std::move(places);
  }

 private:
  struct Found {
    Skin skin;
    std::vector<Uv> places;
  };

  /// Each net is settled afresh from the chart, so that a failure leaves no pleat behind.
  Found grow(Skin skin, int detours) {
    const Skin first = skin;
    // The first fit does not yet know how much the shape bends, and is too stiff.
    settler_.fit_in_place(skin, 1);
    skin.stiffness = first_stiffness;
    std::optional<Found> found;
    int idle_steps = 0;
    for (double rms = 1;;) {
      grow_until_promising(skin, rms);
      Skin trial = skin;
      idle_steps = settle(trial, found) ? 0 : idle_steps + 1;
      if (found && (found->skin.most_reversed == 0 || idle_steps == undercut_steps ||
                    settler_.work() > undercut_budget))
        return std::move(*found);
      skin.most_reversed = trial.most_reversed;
      const double worst = worst_share(trial, tolerance_);
      const bool astray = worst > far_share && rms < overfine_share * tolerance_;
      if (!found && astray && count_reversed(skin) > 0) {
        // Pressing at an undercut throws a net that is too coarse for it. This one need not follow.
        Skin ironed = skin;
        ironed.follows_undercuts = false;
        if (settle(ironed, found)) idle_steps = 0;
        skin.most_reversed = ironed.most_reversed;
      }
      if (!found && astray && detours > 0) {
        skin = recharted(first, std::exchange(detours, 0) - 1);
        rms = 1;
        continue;
      }
      if (!found && worst < held_share) press_harder(trial, skin);
      // The trial shows where the net is hard pressed, but its misses are those of its pleats.
      Skin guide = skin;
      for (std::size_t i = 0; i < guide.samples.size(); ++i)
        guide.samples[i].weight = std::sqrt(trial.samples[i].weight);
      adopt_rows(trial, skin);
      skin.stiffness = std::max(softening * skin.stiffness, softest);
      if (add_lines(guide, skin.net)) continue;
      if (!found) give_up(guide);
      return std::move(*found);
    }
  }

  /// With the samples in place. `rms` is the error of the net before, and becomes that of the last.
  void grow_until_promising(Skin& skin, double& rms) {
    // Noise, or a fault in the chart, can hold the error above the promising share.
    constexpr double stalled_share = 0.97;
    for (;;) {
      settler_.fit_in_place(skin, std::max(tolerance_, std::min(rms, rms_across(skin))));
      mend_places(skin);
      const double before = std::exchange(rms, rms_across(skin));
      const bool stalled = rms > stalled_share * before && rms < 2 * tolerance_;
      if (!(rms > promising_share * tolerance_) || stalled) return;
      if (rms < tolerance_ && rms > slow_share * before && skin.stiffness > 1)
        skin.stiffness *= softening;
      if (!add_lines(skin, skin.net)) give_up(skin);
    }
  }

  /// Each time that `trial` comes within the tolerance it replaces what was `found`, and is asked
  /// for fewer reversed vertices. Returns whether it did so at all.
  bool settle(Skin& trial, std::optional<Found>& found) {
    bool better = false;
    while (settler_.fit_within(trial, tolerance_, growing_rounds)) {
      std::optional<std::vector<Uv>> places = cover(trial);
      if (!places) break;
      better = true;
      trial.most_reversed = count_reversed(trial);
      found = {trial, std::move(*places)};
      if (trial.most_reversed == 0) break;
      trial.most_reversed = static_cast<std::size_t>(undercut_gain * real(trial.most_reversed));
    }
    return better;
  }

  /// Prepares `skin` for what held `trial` back, or gives up if that is a fold that will not go.
  void press_harder(const Skin& trial, Skin& skin) {
    if (skin.pressing >= firm_pressing) skin.fairness *= fairness_cut;
    skin.pressing = std::min(pressing_gain * skin.pressing, most_pressing);
    const std::size_t row = row_at_fold(trial, tolerance_);
    if (row == no_index || ++held_nets_ < most_held_nets || settler_.work() < held_budget) return;
    throw GaveUp(fmt::format(
        "nets of up to {} x {} control points come near every point, but keep folding near row {}, "
        "where the shape has a spike, a pocket or a thin flap that one patch cannot follow; cut "
        "that part off, or give a larger tolerance",
        trial.net.axes[0].controls(), trial.net.axes[1].controls(), row + 1));
  }

  /// A warped chart is easier to slide out of on a coarse net. So the places that twice the
  /// tolerance arrives at make a better one.
  Skin recharted(Skin skin, int detours) {
    ToleranceSearch(scan_, 2 * tolerance_, options_, settler_).run(skin, detours);
    std::erase_if(skin.samples, [](const Sample& sample) { return sample.edge != no_index; });
    for (Sample& sample : skin.samples) sample.weight = 1;
    skin.stiffness = skin.fairness = 1;
    skin.most_reversed = no_index;
    skin.follows_undercuts = true;
    return skin;
  }

  /// Gives `skin` the rows that `trial` has gained, each as far from its owner as it is there.
  static void adopt_rows(const Skin& trial, Skin& skin) {
    for (const Sample& gained : std::span(trial.samples).subspan(skin.samples.size())) {
      if (gained.row == no_index) continue;
      const std::size_t owner = skin.chart->owners[gained.row];
      Uv place{};
      for (std::size_t a = 0; a < 2; ++a)
        place[a] = skin.samples[owner].place[a] + gained.place[a] - trial.samples[owner].place[a];
      skin.samples.push_back({gained.row, gained.point, kept_in(skin.net, skin.margin(), place)});
    }
  }

  /// Makes samples of the rows that are missed, until none is. Nothing if the net is too small.
  std::optional<std::vector<Uv>> cover(Skin& skin) {
    for (;;) {
      Placing placing(scan_, skin, options_.threads);
      if (!add_missed(placing.distances, skin)) return std::move(placing.places);
      if (!settler_.fit_within(skin, tolerance_, thinning_rounds)) return {};
    }
  }

  /// Adds the worst row of each owner, if it is near the limit. Returns false if none is beyond it.
  bool add_missed(std::span<const double> distances, Skin& skin) const {
    constexpr double near_share = 0.75;
    Indices worst(skin.chart->vertices.size(), no_index);
    std::vector<bool> known = scan_.left_out;
    for (const Sample& sample : skin.samples) {
      if (sample.row != no_index) known[sample.row] = true;
    }
    bool missed = false;
    for (std::size_t row = 0; row < distances.size(); ++row) {
      if (known[row] || distances[row] < near_share * tolerance_) continue;
      missed = missed || distances[row] > tolerance_;
      std::size_t& rival = worst[skin.chart->owners[row]];
      if (rival == no_index || distances[row] > distances[rival]) rival = row;
    }
    for (const std::size_t row : worst) {
      if (missed && row != no_index) skin.samples.push_back(sample_of(scan_, skin, row));
    }
    return missed;
  }

  /// Adds to `net` the lines that `guide` lacks. Returns false if that is beyond the limits.
  bool add_lines(const Skin& guide, Net& net) const {
    const std::vector<KnotLine> lines = lines_to_add(guide, tolerance_, lines_at_once(net));
    // With a few control points for each sample, a lack of them is not what is wrong.
    const std::size_t most = std::min(max_patch_controls, 100 + 4 * guide.samples.size());
    Net finer = with_lines(net, lines);
    if (lines.empty() || finer.controls.size() > most || settler_.work() >= growing_budget)
      return false;
    net = std::move(finer);
    return true;
  }

  [[noreturn]] void give_up(const Skin& guide) const {
    const Sample& worst = *std::ranges::max_element(guide.samples, {}, [](const Sample& sample) {
      return sample.row == no_index ? 0 : squared(sample.miss());
    });
    const double share = norm(worst.miss()) / tolerance_;
    throw GaveUp(fmt::format(
        "a net of {} x {} control points still {}; the tolerance may be below the noise of the "
        "points, some may be outliers, which a robust fit (--robust) leaves out, or the shape may "
        "have pockets or spikes too deep for one patch",
        guide.net.axes[0].controls(), guide.net.axes[1].controls(),
        share > 1 ? fmt::format("misses row {} by {:.3g} times the tolerance", worst.row + 1, share)
                  : "folds or bulges"));
  }

  const Scan& scan_;
  double tolerance_;
  const PatchOptions& options_;
  Settler& settler_;
  int held_nets_ = 0;
};

Skin sized_skin(std::array<std::size_t, 2> controls, Settler& settler, Skin skin) {
  // On a coarser net the samples could slide to the wrong part of the shape.
  constexpr std::size_t least_sliding_controls = 64;
  constexpr int growing_rounds = 2;
  for (double rms = 1;;) {
    settler.fit_in_place(skin, rms);
    // Held samples keep the unevenness of the chart, and a fine net would fold to follow that.
    if (Skin slid = skin; skin.net.controls.size() >= least_sliding_controls &&
                          settler.fit_sliding(slid, growing_rounds))
      skin = std::move(slid);
    rms = std::max(rms_across(skin), least_scale);
    const auto lines = lines_to_add(skin, rms, lines_at_once(skin.net), controls);
    if (lines.empty()) break;
    skin.net = with_lines(skin.net, lines);
  }
  if (settler.fit_sliding(skin, 3 * sliding_rounds)) return skin;
  throw GaveUp(fmt::format("a net of {} x {} control points folds on this shape; give it more",
                           controls[0], controls[1]));
}

Skin chosen_skin(Settler& settler, Skin skin) {
  // Growing ends after so many nets that are no better, or at an error that no scanner reaches.
  constexpr int patience = 3;
  constexpr double exact_rms = 2e-5;
  const double count = real(skin.chart->vertices.size());
  std::optional<Skin> best;
  double least = endless;
  double rms = 1;
  for (int worse = 0; worse < patience;) {
    settler.fit_in_place(skin, 3 * rms);
    Skin trial = skin;
    const bool smooth = settler.fit_sliding(trial, sliding_rounds);
    rms = std::max(rms_across(trial), exact_rms);
    const double controls = real(skin.net.controls.size());
    const double score = 2 * count * std::log(rms) + controls * std::log(count);
    worse = score < least || !best ? 0 : worse + 1;
    const auto lines = lines_to_add(trial, rms, lines_at_once(skin.net));
    if (smooth && score < least) {
      least = score;
      best = std::move(trial);
    }
    skin.net = with_lines(skin.net, lines);
    if (4 * controls > count || skin.net.controls.size() > max_patch_controls ||
        (best && settler.work() > 2 * thinning_budget(Effort::normal)))
      break;
  }
  if (!best) throw GaveUp("every net that was tried folds on this shape; give a tolerance");
  return std::move(*best);
}

}  // namespace

std::vector<Uv> search_within(const Scan& scan, double tolerance, const PatchOptions& options,
                              Settler& settler, Skin& skin) {
  return ToleranceSearch(scan, tolerance, options, settler).run(skin, most_detours);
}

std::vector<Uv> search_squares(const Scan& scan, const PatchOptions& options, Settler& settler,
                               Skin& skin) {
  skin =
      options.controls ? sized_skin(*options.controls, settler, skin) : chosen_skin(settler, skin);
  return Placing(scan, skin, options.threads).places;
}

}  // namespace batten::freeform
