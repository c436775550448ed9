#include "fit/tolerance/grow.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "fit/certify/peaks.hpp"
#include "fit/tolerance/joint_fit.hpp"
#include "fit/tolerance/seed.hpp"

namespace batten {
namespace {

/// A piece that is shorter, in tolerances, has too little to gain from sliding.
constexpr double least_grown_length = 50;
/// Fewer sites would leave it free to hook at its ends.
constexpr std::size_t least_grown_sites = 25;

/// All the spans take as many rounds as the worst bend needs, and a flaw in any loses them all. So
/// a piece may turn by only so many radians, as seen on this many chords.
constexpr double most_grown_turn = 5.5;
constexpr std::size_t turning_chords = 64;

/// A piece that needs more than this has detail that those chords do not show.
constexpr std::size_t most_grown_spans = 40;

/// Kept up over its span, a peak of curvature at an end may turn the curve by so many radians.
constexpr double most_end_peak = 2;

constexpr int first_growing_steps = 3;

bool turns_far(const Corridor& corridor, const Stretch& piece) {
  const std::size_t gaps = piece.sites() - 1;
  const std::size_t chords = std::min(turning_chords, gaps);
  return with_dimension(corridor.dimension(), [&]<std::size_t D>(Constant<D>) {
    const auto site = [&](std::size_t k) {
      return corridor.site<D>(piece.first_site + k * gaps / chords);
    };
    Vector<D> heading = unit(site(1) - site(0));
    double turn = 0;
    for (std::size_t k = 1; k < chords && turn <= most_grown_turn; ++k) {
      const Vector<D> next = unit(site(k + 1) - site(k));
      turn += distance(heading, next);
      heading = next;
    }
    return turn > most_grown_turn;
  });
}

/// Far from the points, sliding can stall the curve at an end, and no later step revives it.
bool ends_in_hook(const Corridor& corridor, const Stretch& piece) {
  PowerForm form;
  form.assign(piece.draft);
  return std::ranges::any_of(std::array{std::size_t{0}, form.spans() - 1}, [&](std::size_t span) {
    const double length = distance(form.at(span, -1), form.at(span, 1));
    return peak_in(corridor, piece, form, span) * length > most_end_peak;
  });
}

}  // namespace

bool grow(const Corridor& corridor, Stretch& piece) {
  // One step is good to about ten digits, and a seed takes two where that is too few.
  if (!JointFit::suits(corridor, piece.draft) || corridor.near_rounding() ||
      piece.sites() < least_grown_sites || piece.draft.knots().width(0) < least_grown_length ||
      turns_far(corridor, piece))
    return false;
  Stretch start = piece;
  lay_on_polyline(corridor, piece.draft.copy_breaks(), start);
  JointFit fit(corridor, std::move(start));
  if (!fit.refit(first_growing_steps) || !fit.mend(most_grown_spans) || fit.flaws() > 0 ||
      ends_in_hook(corridor, fit.trial))
    return false;
  piece = std::move(fit.trial);
  return true;
}

}  // namespace batten
