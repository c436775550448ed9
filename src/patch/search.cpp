#include "patch/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include <batten/error.hpp>

#include "patch/knot_choice.hpp"
#include "support/effort.hpp"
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
constexpr int thinning_rounds = 20;
constexpr int sliding_rounds = 6;
/// How often the places of a cloud are mended on each net.
constexpr int mending_passes = 2;
/// A net grows by about this share of its lines at a time.
constexpr double growth = 0.15;
/// Growing gives up after this much work, which is a minute or so.
constexpr double growing_budget = 2e11;
constexpr double undercut_budget = 6e10;
/// Growing starts stiff, which is fairest, and softens after each failure. A soft, fine net keeps
/// close to the chart, and so does not fold.
constexpr double first_stiffness = 8;
constexpr double softening = 0.5;
constexpr double softest = 0.05;
/// So many of the thinner skins are kept to go back to.
constexpr std::size_t most_remembered = 16;
/// What is left of the tolerance goes to bending less, by this factor at a time, up to the next.
constexpr double stiffening = 4;
constexpr double stiffest = 64;
/// It stops before the RMS error grows by this factor, since bending less also shrinks a shape.
constexpr double fairing_loss = 1.2;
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
  return sample;
}

/// The chart of a cloud is warped along its ragged rims and round its gaps, which no small net can
/// follow. So a sample slides where the surface is too near for it to pass a neighbour.
void mend_places(Skin& skin) {
  constexpr int steps = 3;
  constexpr double near_share = 0.3;
  const double near = near_share * skin.chart->raggedness;
  if (near == 0) return;
  for (Sample& sample : skin.samples) {
    Sample moved = sample;
    project(skin.net, skin.margin(), steps, moved);
    if (norm(moved.miss()) < near) sample = moved;
  }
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
    std::vector<Uv> places = grow(skin, detours);
    std::vector<Skin> thinner = thin(skin);
    // The rows that are not samples may undo the last steps. Then it goes back, ever farther.
    for (std::size_t back = 1; back <= thinner.size(); back *= 2) {
      Skin& trial = thinner[thinner.size() - back];
      if (std::optional<std::vector<Uv>> covered = cover(trial)) {
        places = std::move(*covered);
        skin = std::move(trial);
        break;
      }
    }
    return places;
  }

 private:
  /// Each net is settled afresh from the chart, so that a failure leaves no pleat behind.
  std::vector<Uv> grow(Skin& skin, int detours) {
    const Skin first = skin;
    // The first fit does not yet know how much the shape bends, and is too stiff.
    settler_.fit_in_place(skin, 1);
    skin.stiffness = first_stiffness;
    for (double rms = 1;;) {
      for (int pass = 0; pass < (skin.chart->raggedness > 0 ? mending_passes : 1); ++pass) {
        settler_.fit_in_place(skin, std::max(tolerance_, std::min(rms, rms_across(skin))));
        mend_places(skin);
      }
      const double before = std::exchange(rms, rms_across(skin));
      // Noise, or a fault in the chart, can hold the error above the promising share.
      constexpr double stalled_share = 0.97;
      const bool stalled = rms > stalled_share * before && rms < 2 * tolerance_;
      if (rms > promising_share * tolerance_ && !stalled) {
        add_lines(skin, skin.net);
        continue;
      }
      // Undercuts that are within the tolerance are worth following, but not at any price.
      if (settler_.work() > undercut_budget) skin.most_reversed = 1;
      Skin trial = skin;
      if (settler_.fit_within(trial, tolerance_, growing_rounds)) {
        if (std::optional<std::vector<Uv>> places = cover(trial)) {
          skin = std::move(trial);
          return std::move(*places);
        }
      }
      const bool far_off = std::ranges::any_of(trial.samples, [&](const Sample& sample) {
        return norm(sample.miss()) > far_share * (tolerance_ + sample.leeway);
      });
      if (far_off && rms < overfine_share * tolerance_ && detours > 0) {
        skin = recharted(first, std::exchange(detours, 0) - 1);
        rms = 1;
        continue;
      }
      // The trial shows where the net is hard pressed, but its misses are those of its pleats.
      Skin guide = skin;
      for (std::size_t i = 0; i < guide.samples.size(); ++i)
        guide.samples[i].weight = std::sqrt(trial.samples[i].weight);
      adopt_rows(trial, skin);
      skin.stiffness = std::max(softening * skin.stiffness, softest);
      add_lines(guide, skin.net);
    }
  }

  /// A warped chart is easier to slide out of on a coarse net. So the places that twice the
  /// tolerance arrives at make a better one.
  Skin recharted(Skin skin, int detours) {
    ToleranceSearch(scan_, 2 * tolerance_, options_, settler_).run(skin, detours);
    std::erase_if(skin.samples, [](const Sample& sample) { return sample.edge != no_index; });
    for (Sample& sample : skin.samples) sample.weight = 1;
    skin.stiffness = 1;
    return skin;
  }

  /// Gives `skin` the rows that `trial` has gained, each as far from its owner as it is there.
  static void adopt_rows(const Skin& trial, Skin& skin) {
    for (const Sample& gained : std::span(trial.samples).subspan(skin.samples.size())) {
      if (gained.row == no_index) continue;
      const std::size_t owner = skin.chart->owners[gained.row];
      Uv place{};
      for (std::size_t a = 0; a < 2; ++a) {
        const double t =
            skin.samples[owner].place[a] + gained.place[a] - trial.samples[owner].place[a];
        place[a] = skin.net.axes[a].closed() ? wrapped(t)
                                             : std::clamp(t, skin.margin(), 1 - skin.margin());
      }
      skin.samples.push_back({gained.row, gained.point, place});
    }
  }

  /// Ever smaller skins that keep the tolerance at their samples, and then ever fairer ones.
  std::vector<Skin> thin(const Skin& grown) {
    const double limit = settler_.work() + thinning_budget(options_.effort);
    const auto patience = by_effort<std::size_t>(options_.effort, 1, 3, 8);
    std::vector<Skin> skins;
    const auto last = [&]() -> const Skin& { return skins.empty() ? grown : skins.back(); };
    const auto keep_if_within = [&](Skin trial) {
      const bool within = settler_.fit_within(trial, tolerance_, thinning_rounds);
      if (within && skins.size() == most_remembered) skins.erase(skins.begin());
      if (within) skins.push_back(std::move(trial));
      return within;
    };
    std::vector<KnotLine> needed;
    std::array<std::size_t, 2> failures{};
    for (bool thinner = true; std::exchange(thinner, false);) {
      for (Thinning& thinning : thinnings(last(), tolerance_)) {
        const KnotLine line = thinning.line;
        if (thinner || settler_.work() > limit) break;
        if (failures[line.axis] >= patience || std::ranges::count(needed, line) > 0) continue;
        Skin trial = last();
        trial.net = std::move(thinning.net);
        thinner = keep_if_within(std::move(trial));
        failures[line.axis] = thinner ? 0 : failures[line.axis] + 1;
        if (!thinner) needed.push_back(line);
      }
    }
    const double most_rms = fairing_loss * rms_across(last());
    for (bool fairer = true; fairer && last().stiffness < stiffest;) {
      Skin trial = last();
      trial.stiffness *= stiffening;
      fairer = keep_if_within(std::move(trial));
      if (fairer && rms_across(last()) > most_rms) {
        skins.pop_back();
        break;
      }
    }
    return skins;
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

  /// Adds to `net` the lines that `guide` lacks, or gives up.
  void add_lines(const Skin& guide, Net& net) const {
    const std::vector<KnotLine> lines = lines_to_add(guide, tolerance_, lines_at_once(net));
    const std::array size{net.axes[0].controls(), net.axes[1].controls()};
    // With a few control points for each sample, a lack of them is not what is wrong.
    const std::size_t most = std::min(max_patch_controls, 100 + 4 * guide.samples.size());
    net = with_lines(net, lines);
    if (!lines.empty() && net.controls.size() <= most && settler_.work() < growing_budget) return;
    const Sample& worst = *std::ranges::max_element(guide.samples, {}, [](const Sample& sample) {
      return sample.row == no_index ? 0 : squared(sample.miss());
    });
    const double share = norm(worst.miss()) / tolerance_;
    throw GaveUp(fmt::format(
        "a net of {} x {} control points still {}; the tolerance may be below the noise of the "
        "points, some may be outliers, which a robust fit (--robust) leaves out, or the shape may "
        "have pockets or spikes too deep for one patch",
        size[0], size[1],
        share > 1 ? fmt::format("misses row {} by {:.3g} times the tolerance", worst.row + 1, share)
                  : "folds or bulges"));
  }

  const Scan& scan_;
  double tolerance_;
  const PatchOptions& options_;
  Settler& settler_;
};

Skin sized_skin(std::array<std::size_t, 2> controls, Settler& settler, Skin skin) {
  for (double rms = 1;;) {
    settler.fit_in_place(skin, rms);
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

double thinning_budget(Effort effort) { return by_effort(effort, 2e9, 1.5e10, 1e11); }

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
