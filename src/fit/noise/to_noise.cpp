#include "fit/noise/to_noise.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/noise/condense.hpp"
#include "fit/noise/findings.hpp"
#include "fit/noise/free_knots.hpp"
#include "fit/noise/penalised.hpp"
#include "fit/noise/residuals.hpp"
#include "fit/noise/standard_error.hpp"

namespace batten {
namespace {

/// The knots are chosen again while the residuals change the effective variance by more than this
/// factor, but no more than so many times in all.
constexpr double settled_ratio = 1.5;
constexpr int max_attempts = 4;
/// The first fit wavers in the quiet parts of uneven noise, so the weights are found twice.
constexpr int weighings = 2;

/// The prices of a degree of freedom, in variances. 2 makes the cost an unbiased estimate of the
/// error (Mallows 1973), and a little more guards against the rough fits that chance then allows
/// (Kim and Gu 2004). Free knots were searched for, and gain more by chance than they count,
/// the more so on a curve whose noise drifts.
constexpr double unbiased_price = 2;
constexpr double cautious_price = 2.8;
constexpr double free_knot_price = 3.5;
constexpr double drifting_knot_price = 4.2;

/// The corners of a curve have passed a test of their own, and each is worth this many variances.
constexpr double corner_credit = 5;
/// Where the two are nearly as good the smaller should win, so a control point costs this too.
constexpr double size_price = 0.25;
/// Free knots would seek out the longest treads of a staircase, where the function turns. They
/// assume this many times the variance that suits the usual tread.
constexpr double stair_caution = 4;

/// Smoothing that saves less than this share of the free control points is left out.
constexpr double least_saving = 0.05;

/// The penalised spline starts from this many spans for each that the free knots took, and some.
constexpr std::size_t rival_spans_per_free_span = 4;
constexpr std::size_t smoothing_spans_per_free_span = 12;
constexpr std::size_t extra_spans = 12;
/// A rival with fewer sites than this to a span, beyond those few, is little more than the data.
constexpr std::size_t least_sites_per_rival_span = 4;
constexpr std::size_t rival_order = 3;
/// So few sites keep a knot each, which makes the classical smoothing spline.
constexpr std::size_t most_classical_sites = 100;

/// A fit absorbs a share of correlated noise. That lowers the estimates of both its size and its
/// redundancy, and leaves them uncertain, so the band takes this many times that share more
/// variance.
constexpr double absorption_doubt = 4;

bool is_correlated(const NoiseModel& model) {
  return model.source == NoiseModel::Source::measurement && model.redundancy > 1;
}

/// A spline for all the sites, and how it was found.
struct Candidate {
  SquaresFit fit;
  Stiffness penalty{};
  /// Set for a penalised spline: its effective number of control points.
  std::optional<double> controls{};
};

/// The fits under one model of the noise. They are searched for on the condensed sites.
class Attempt {
 public:
  Attempt(const Request& request, const NoiseModel& model, Meter& meter)
      : request_(request),
        corridor_(noisy_corridor(request, model)),
        condensed_(condensed(corridor_, request.options, search_variance(model), meter)),
        choice_(searched(), request.options, search_variance(model),
                static_cast<double>(request.points.size()) / model.redundancy, meter) {
    take(choice_.rough());
  }

  void improve() { take(choice_.best()); }

  [[nodiscard]] NoiseModel learn(const NoiseModel& model) const {
    return refined(model, request_, corridor_, whole_.stretch, free_.freedom);
  }

  /// The free knots, smoothed if that saves freedom: it straightens what lies between corners.
  Candidate free_knots(const NoiseModel& model) {
    const double price =
        unbiased_price * variance_under(model) * static_cast<double>(noisy_dimensions(corridor_));
    const Stretch& stretch = free_.fit.stretch;
    const auto [penalty, controls] = best_smoothing(searched(), stretch, Stiffness{}.order, price);
    const auto unsmoothed = static_cast<double>(stretch.draft.free_controls().size());
    if (penalty.epsilon > 0 && controls < (1 - least_saving) * unsmoothed) {
      SquaresFit smoothed = for_all_sites(SquaresFitter(searched()).smoothed(stretch, penalty, 0));
      if (smoothed.strays.empty() && smoothed.as_sound_as(whole_))
        return {std::move(smoothed), penalty};
    }
    if (whole_.strays.empty() && whole_.broken.empty()) return {whole_};
    SquaresFitter fitter(corridor_);
    return {fitter.confine(fitter.polish(whole_.stretch, whole_.typical_error(), {}), {})};
  }

  /// The penalised spline, if it is likely to be nearer the truth than the free knots.
  std::optional<Candidate> better_rival(const NoiseModel& model) {
    const FitOptions& options = request_.options;
    if (std::cmp_less(options.degree, rival_order) || options.polyline ||
        !options.corner_rows.empty() || (options.corner_angle && !corridor_.corners.empty()) ||
        corridor_.constraints.any())
      return {};
    const double variance = variance_under(model);
    const Penalised rival =
        penalised({rival_order, ample_spans(rival_spans_per_free_span), variance, cautious_price});
    const double freedom =
        rival.smoothing.controls * static_cast<double>(noisy_dimensions(corridor_));
    const double more_spans = static_cast<double>(rival.fit.by_span.size()) -
                              static_cast<double>(free_.fit.by_span.size());
    const double knot_price =
        corridor_.sliding() && is_correlated(model) ? drifting_knot_price : free_knot_price;
    const double price = knot_price * free_.freedom - cautious_price * freedom -
                         size_price * more_spans -
                         corner_credit * static_cast<double>(corridor_.corners.size());
    const double lead = error_across(free_.fit) - error_across(rival.fit) + price * variance;
    const bool too_large =
        rival.fit.by_span.size() > corridor_.lap / least_sites_per_rival_span + extra_spans;
    if (!(lead > 0) || too_large || !rival.fit.as_sound_as(free_.fit)) return {};
    SquaresFit fit = for_all_sites(rival.fit);
    if (!fit.strays.empty()) return {};
    return Candidate{std::move(fit), rival.smoothing.penalty, rival.smoothing.controls};
  }

  Candidate smoothing_spline(const NoiseModel& model) {
    const bool classical =
        !corridor_.sliding() && corridor_.lap <= most_classical_sites && model.redundancy == 1;
    const std::optional spans = ample_spans(smoothing_spans_per_free_span);
    const bool clean = model.source == NoiseModel::Source::none;
    const auto [fit, smoothing] = penalised({Stiffness{}.order, classical ? std::nullopt : spans,
                                             variance_under(model), unbiased_price, clean});
    SquaresFit whole = for_all_sites(fit);
    if (!whole.strays.empty() || !whole.broken.empty()) {
      whole = SquaresFitter(corridor_).smoothed(std::move(whole.stretch), smoothing.penalty,
                                                SquaresFitter::all_stiffenings);
    }
    return {std::move(whole), smoothing.penalty, smoothing.controls};
  }

  [[nodiscard]] FitResult result_of(Candidate chosen, const NoiseModel& model) const {
    FitResult result = result_as_fitted(request_, corridor_, std::move(chosen.fit));
    result.report.noise = typical_deviation(corridor_, model);
    result.report.smoothing =
        chosen.penalty.order == Stiffness{}.order ? chosen.penalty.epsilon : 0;
    result.report.choice = choice_text(result.spline, chosen.controls);
    return result;
  }

  [[nodiscard]] FitResult explained_result_of(Candidate chosen, const NoiseModel& model) const {
    const double absorbed = is_correlated(model)
                                ? chosen.controls.value_or(free_.freedom) * model.redundancy /
                                      static_cast<double>(corridor_.lap)
                                : 0;
    const Estimation estimation{
        (1 + absorption_doubt * absorbed) * variance_under(model) * square(corridor_.frame.unit),
        chosen.penalty, !chosen.controls};
    FitResult result = result_of(std::move(chosen), model);
    Report& report = result.report;
    if (model.source == NoiseModel::Source::none) {
      report.noise.reset();
      return result;
    }
    report.notes = findings(request_, corridor_, model, result);
    if (corridor_.is_function())
      report.standard_error = standard_error_of(result.spline, searched(), estimation);
    return result;
  }

 private:
  [[nodiscard]] const Corridor& searched() const { return condensed_ ? *condensed_ : corridor_; }

  void take(FreeKnots free) {
    free_ = std::move(free);
    whole_ = for_all_sites(free_.fit);
  }

  [[nodiscard]] double in_frame(const NoiseModel& model) const {
    return model.effective_variance() / square(corridor_.frame.unit);
  }

  [[nodiscard]] double search_variance(const NoiseModel& model) const {
    const bool steps = model.source == NoiseModel::Source::staircase && corridor_.is_function();
    return in_frame(model) * (steps ? stair_caution : 1);
  }

  /// The model leaves out heavy tails, and the residuals do not. Those of sites that slide are too
  /// large where the sites are dense, since they must stay in order.
  [[nodiscard]] double variance_under(const NoiseModel& model) const {
    const bool comparable = !corridor_.sliding() && model.factors.empty();
    return std::max(in_frame(model), comparable ? free_.variance : 0);
  }

  /// Dense sites must stay in order, and so miss along the curve by what is no fault of the fit.
  [[nodiscard]] double error_across(const SquaresFit& fit) const {
    const Columns residuals = residuals_of(searched(), fit.stretch);
    double sum = 0;
    for (std::size_t i = 0; i < residuals.rows(); ++i)
      sum += searched().weights[fit.stretch.first_site + i] * square(norm(residuals.row(i)));
    return sum;
  }

  [[nodiscard]] SquaresFit for_all_sites(const SquaresFit& fit) const {
    SquaresFitter fitter(corridor_);
    return fitter.with_strays(
        condensed_ ? fitter.measure(spread(*condensed_, fit.stretch, corridor_)) : fit);
  }

  [[nodiscard]] std::size_t ample_spans(std::size_t per_free_span) const {
    const std::size_t free_spans = free_.fit.by_span.size();
    return std::min(per_free_span * free_spans + extra_spans,
                    std::max(searched().lap, 2 * free_spans));
  }

  /// A smoothing spline keeps the corners that the user named, and the rival has none.
  Penalised penalised(const PenalisedPlan& plan) {
    Corridor sites = searched();
    if (!request_.options.smoothing) sites.corners.clear();
    start_from_arc_lengths(free_.fit.stretch, sites);
    return fit_penalised(sites, noisy_stretch(sites, request_.options), plan);
  }

  const Request& request_;
  Corridor corridor_;
  std::optional<Corridor> condensed_;
  KnotChoice choice_;
  FreeKnots free_;
  /// The same free knots with all the sites.
  SquaresFit whole_;
};

}  // namespace

FitResult fit_to_noise(const Request& request, double noise) {
  Meter meter(request.options.progress, 1);
  NoiseModel model{NoiseModel::Source::rough_shape, noise};
  Attempt attempt(request, model, meter);
  attempt.improve();
  if (const NoiseModel learnt = attempt.learn(model); learnt.factors.empty()) model = learnt;
  return attempt.result_of(attempt.free_knots(model), model);
}

FitResult fit_to_noise(const Request& request, const NoiseModel& first_model) {
  Meter meter(request.options.progress, 1);
  NoiseModel model = first_model;
  for (int attempts = 1, weighed = 0;; ++attempts) {
    Attempt attempt(request, model, meter);
    NoiseModel learnt = attempt.learn(model);
    const double change = learnt.effective_variance() / model.effective_variance();
    const bool reweighs = learnt.factors != model.factors && ++weighed <= weighings;
    const bool unsettled = reweighs || std::max(change, 1 / change) > settled_ratio;
    if (learnt.source != model.source || (unsettled && attempts < max_attempts)) {
      model = std::move(learnt);
      continue;
    }
    attempt.improve();
    learnt = attempt.learn(model);
    // New weights, or a new source, would need a new fit.
    if (learnt.factors == model.factors && learnt.source == model.source) model = std::move(learnt);
    if (request.options.smoothing)
      return attempt.explained_result_of(attempt.smoothing_spline(model), model);
    std::optional<Candidate> rival = attempt.better_rival(model);
    return attempt.explained_result_of(rival ? std::move(*rival) : attempt.free_knots(model),
                                       model);
  }
}

}  // namespace batten
