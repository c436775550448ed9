#include "fit/squares/knot_editor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "fit/optimise/pieces.hpp"
#include "support/ordering.hpp"

namespace batten {
namespace {

/// The spans on each side of an edit that are refitted, beyond `degree`.
constexpr std::size_t reach = 2;
/// So many knots on each side of it get another try. The others are worth about what they were.
constexpr std::size_t regraded = 2;
constexpr Depth soften_depth{25, 2e-4};
/// A corner is softened into plain knots that lie these shares of the shorter span beside it apart.
constexpr std::array soften_spreads{0.05, 0.25};

/// Knots are a crowd if they lie within this share of the two spans beside them.
constexpr double crowding = 0.6;
/// The search for the place of a corner or a jump finds more chance patterns than that for a plain
/// knot, so the place counts as this many degrees of freedom.
constexpr double break_freedom = 2.9;
/// Plain knots that lie within this share of the shorter span beside them, and are enough for a
/// corner, imitate one. They can shape its tip to the noise, so they pay this much freedom more.
constexpr double imitating_width = 0.25;
constexpr double imitation_freedom = 1.5;
/// A scan tries this many places, and then as many around the best, until it reaches single gaps.
constexpr std::size_t scan_places = 8;
/// It starts this many sites before the crowd, which may lie to one side of the break.
constexpr std::size_t scan_lead = 2;

/// A squared error on a scale of half octaves, from 2^-80 up. `Stretch::tried` keeps the grade of
/// what each knot was last worth, so that it is not tried again at a lower price.
std::uint8_t grade_of(double error) {
  const double grade = 2 * (std::log2(error) + 80);
  return grade > 0 ? static_cast<std::uint8_t>(std::min<double>(grade, UINT8_MAX)) : 0;
}

double freedom_of(const Draft& draft) {
  const std::vector<double>& knots = draft.knot_values;
  auto freedom = static_cast<double>(draft.free_controls().size() * draft.dimension);
  for (std::size_t j = draft.degree + 1; j < draft.knots().controls(); ++j) {
    if (knots[j] > knots[j - 1]) freedom += knots[j + 1] == knots[j] ? break_freedom : 1;
  }
  return freedom;
}

/// A knot comes and goes with a control point.
double price_of_knot(const Draft& draft, double price) {
  return price * static_cast<double>(draft.dimension + 1);
}

double imitations_in(const Draft& draft) {
  const std::vector<double>& knots = draft.knot_values;
  double count = 0;
  for (std::size_t j = draft.degree + 1; j + draft.degree <= draft.knots().controls(); ++j) {
    const std::size_t last = j + draft.degree - 1;
    const double room = std::min(knots[j] - knots[j - 1], knots[last + 1] - knots[last]);
    if (knots[last] > knots[j] && knots[last] - knots[j] < imitating_width * room) ++count;
  }
  return count;
}

}  // namespace

double KnotEditor::freedom() const { return freedom_of(stretch_.draft); }

void KnotEditor::turn() {
  // Two fifths of the way round is far from the last two seams.
  if (stretch_.draft.periodic())
    stretch_.rotate((2 * stretch_.draft.spans() + 2) / 5, corridor_.lap);
}

std::optional<Range> KnotEditor::open_window(Range knots) {
  meter_.add_or_throw(0);
  const Draft& draft = stretch_.draft;
  const std::size_t side = draft.degree + reach;
  const std::size_t first = knots.first - draft.degree;
  spans_ = {first - std::min(first, side),
            std::min(knots.last - 1 - draft.degree + side, draft.spans())};
  Stretch part;
  stretch_.cut(spans_, part);
  const Range inside{knots.first - spans_.first, knots.last - spans_.first};
  if (part.sites() == 0 || inside.first < part.draft.free_knots().first ||
      inside.last > part.draft.free_knots().last)
    return {};
  window_ = fitter_.measure(std::move(part));
  return inside;
}

SquaresFit KnotEditor::edited(Range knots, const std::vector<double>& others, const Depth& depth,
                              const Aim& aim) {
  Stretch trial = window_.stretch;
  trial.replace_knots(knots, others);
  const std::vector<std::uint8_t>& grades = window_.stretch.tried;
  const std::size_t before = knots.first - std::min(knots.first, regraded);
  const std::size_t after = grades.size() - std::min(grades.size(), knots.last + regraded);
  std::copy_n(grades.begin(), before, trial.tried.begin());
  std::copy_n(grades.rbegin(), after, trial.tried.rbegin());
  return fitter_.polish(std::move(trial), std::sqrt(total_ / static_cast<double>(stretch_.sites())),
                        depth, aim);
}

double KnotEditor::cost(const SquaresFit& fit, double price) const {
  if (!fit.as_sound_as(window_)) return HUGE_VAL;
  const Draft& draft = fit.stretch.draft;
  const double imitations = edits_corners_ ? imitations_in(draft) : 0;
  return fit.total + price * (freedom_of(draft) + imitation_freedom * imitations);
}

bool KnotEditor::keep_if_cheaper(SquaresFit fit, double price, double limit) {
  const auto total = [&] { return std::max(total_ + fit.total - window_.total, 0.0); };
  const auto is_cheaper = [&] {
    return cost(fit, price) < cost(window_, price) && total() <= limit;
  };
  if (!is_cheaper()) return false;
  fit = fitter_.confine(std::move(fit), depth_, SquaresFitter::brief_stiffenings, worst_);
  if (!is_cheaper() || !paste_unless_it_strays(fit)) return false;
  total_ = total();
  return true;
}

bool KnotEditor::paste_unless_it_strays(const SquaresFit& fit) {
  if (!fit.strays.empty() && fit.strays.size() > fitter_.with_strays(window_, worst_).strays.size())
    return false;
  if (corridor_.is_function() || window_.worst < worst_ - corridor_.margin || fit.worst >= worst_) {
    stretch_.paste(spans_, fit.stretch);
    worst_ = std::max(worst_, fit.worst);
    return true;
  }
  // The edit lowers the largest error, and so narrows the corridor of the whole curve. Few do.
  Stretch whole = stretch_;
  whole.paste(spans_, fit.stretch);
  SquaresFit after = fitter_.with_strays(fitter_.measure(std::move(whole)));
  if (!after.strays.empty() &&
      after.strays.size() > fitter_.with_strays({stretch_}, worst_).strays.size())
    return false;
  stretch_ = std::move(after.stretch);
  worst_ = after.worst;
  return true;
}

void KnotEditor::prune(double price, double limit) {
  const Draft& draft = stretch_.draft;
  const double saving = price_of_knot(draft, price);
  for (std::size_t j = draft.free_knots().first; j < draft.free_knots().last; ++j) {
    if (draft.periodic() && draft.spans() <= least_periodic_spans(draft.degree)) return;
    if (draft.repeats(j) || stretch_.tried[j] > grade_of(std::min(saving, limit - total_)))
      continue;
    const std::optional<Range> knot = open_window({j, j + 1});
    if (!knot) continue;
    const double stake = std::min(saving, limit - total_);
    SquaresFit fit = edited(*knot, {}, depth_, {window_.total + stake, stake});
    const double rise = fit.total - fit.unclaimed - window_.total;
    // A removal that was refused for another reason waits until the price has doubled twice.
    if (!keep_if_cheaper(std::move(fit), price, limit))
      stretch_.tried[j] = grade_of(rise < saving ? 4 * saving : rise);
  }
}

void KnotEditor::enrich(double price) {
  const std::vector<double>& knots = stretch_.draft.knot_values;
  for (std::size_t j = stretch_.draft.free_knots().first; j <= stretch_.draft.free_knots().last;
       ++j) {
    const double middle = std::midpoint(knots[j - 1], knots[j]);
    if (!(middle > knots[j - 1] && middle < knots[j])) continue;
    const std::optional<Range> place = open_window({j, j});
    if (!place) continue;
    const double stake = price_of_knot(stretch_.draft, price);
    if (keep_if_cheaper(edited(*place, {middle}, depth_, {window_.total - stake, stake}), price))
      ++j;
  }
}

std::optional<SquaresFit> KnotEditor::best_break(Range knots, std::size_t times) {
  const std::vector<double>& values = window_.stretch.draft.knot_values;
  const Padded& sites = window_.stretch.parameters;
  // A jump must be in the middle of a gap. A corner may be there or on a site.
  const std::size_t per_site = times > window_.stretch.draft.degree ? 1 : 2;
  const auto parameter = [&](std::size_t place) {
    return std::midpoint(sites[place / per_site], sites[(place + 1) / per_site]);
  };
  const std::size_t before = count_below(sites, values[knots.first]);
  Range places{
      per_site * (before - std::min(before, scan_lead)),
      per_site * std::min(count_below(sites, values[knots.last - 1]) + 1, sites.size() - 1)};
  std::optional<std::size_t> best;
  double least = HUGE_VAL;
  for (std::size_t step = places.size(); step > 1;) {
    step = (places.size() + scan_places - 1) / scan_places;
    for (std::size_t place = places.first; place < places.last; place += step) {
      const double t = parameter(place);
      if (place == best || t <= values[knots.first - 1] || t >= values[knots.last]) continue;
      if (const double total = edited(knots, std::vector(times, t), {}).total; total < least) {
        least = total;
        best = place;
      }
    }
    if (!best) break;
    places = {std::max(*best + 1, places.first + step) - step, std::min(*best + step, places.last)};
  }
  if (!best) return {};
  return edited(knots, std::vector(times, parameter(*best)), depth_);
}

void KnotEditor::sharpen(double price) {
  edits_corners_ = true;
  const Draft& draft = stretch_.draft;
  const std::vector<double>& knots = draft.knot_values;
  const bool may_jump =
      corridor_.is_function() && !corridor_.closed && corridor_.constraints.bend == 0;
  for (std::size_t count = draft.degree + 2; count >= 2; --count) {
    for (std::size_t j = draft.free_knots().first; j + count <= draft.free_knots().last; ++j) {
      const double width = knots[j + count - 1] - knots[j];
      const double before = knots[j] - knots[j - 1];
      const double after = knots[j + count] - knots[j + count - 1];
      if (before == 0 || after == 0 || width > crowding * (before + after) / 2) continue;
      const std::optional<Range> crowd = open_window({j, j + count});
      if (!crowd) continue;
      std::optional<SquaresFit> jump =
          may_jump ? best_break(*crowd, draft.degree + 1) : std::nullopt;
      if (jump && !jump->as_sound_as(window_)) jump.reset();
      // A corner fits no better than a jump, and has one control point fewer. In most crowds that
      // rules out both.
      if (jump && cost(*jump, price) - price > cost(window_, price)) continue;
      std::optional<SquaresFit> best = best_break(*crowd, draft.degree);
      if (jump && (!best || cost(*jump, price) < cost(*best, price))) best = std::move(jump);
      if (best) keep_if_cheaper(std::move(*best), price);
    }
  }
}

void KnotEditor::soften(double price) {
  const Draft& draft = stretch_.draft;
  const std::vector<double>& knots = draft.knot_values;
  for (std::size_t j = draft.free_knots().first; j + 1 < draft.free_knots().last; ++j) {
    if (knots[j] != knots[j + 1] || knots[j] == knots[j - 1]) continue;
    const std::size_t end = count_up_to(knots, knots[j], j);
    const std::optional<Range> repeated = open_window({j, end});
    if (!repeated) continue;
    const double room = std::min(knots[j] - knots[j - 1], knots[end] - knots[j]);
    SquaresFit best = window_;
    for (std::size_t count = 1; count <= repeated->size(); ++count) {
      for (const double spread : soften_spreads) {
        std::vector<double> plain;
        for (std::size_t k = 0; k < count; ++k)
          plain.push_back(knots[j] +
                          spread * room *
                              (static_cast<double>(k) - static_cast<double>(count - 1) / 2));
        if (SquaresFit fit = edited(*repeated, plain, soften_depth);
            cost(fit, price) < cost(best, price))
          best = std::move(fit);
      }
    }
    keep_if_cheaper(std::move(best), price);
  }
}

}  // namespace batten
