#include "fit/certify/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "fit/certify/box_tree.hpp"
#include "solve/power_form.hpp"

namespace batten {
namespace {

using Spot = std::complex<double>;

/// An arc that stays within this many tolerances of its chord is that chord.
constexpr double flat = 1e-5;
/// One that stays within this share of the chord turns by less than 45 degrees either way.
constexpr double low_arch = 0.1;
/// Chords that meet within this share of an end of both only share that end.
constexpr double shared_end = 1e-4;
/// A loop of the polyline that is shorter than this many tolerances is jitter.
constexpr double jitter_loop = 4;

double wedge(Spot p, Spot q) { return p.real() * q.imag() - p.imag() * q.real(); }
double along(Spot p, Spot q) { return p.real() * q.real() + p.imag() * q.imag(); }
double squared(Spot p) { return along(p, p); }

struct Chord {
  Spot from;
  Spot to;

  [[nodiscard]] Spot step() const { return to - from; }
  [[nodiscard]] Box box(double margin) const {
    return {{std::min(from.real(), to.real()) - margin, std::min(from.imag(), to.imag()) - margin},
            {std::max(from.real(), to.real()) + margin, std::max(from.imag(), to.imag()) + margin}};
  }
  [[nodiscard]] double squared_distance(Spot p) const {
    const double length = squared(step());
    const double share = length > 0 ? std::clamp(along(p - from, step()) / length, 0.0, 1.0) : 0;
    return squared(p - from - share * step());
  }
};

/// How far along each of two chords they cross, if they do.
std::optional<std::array<double, 2>> meeting(const Chord& p, const Chord& q) {
  const double sine = wedge(p.step(), q.step());
  const std::array shares{wedge(q.from - p.from, q.step()) / sine,
                          wedge(q.from - p.from, p.step()) / sine};
  if (std::ranges::all_of(shares, [](double share) { return share >= 0 && share <= 1; }))
    return shares;
  return {};
}

bool within(const Chord& p, const Chord& q, double reach) {
  return std::min({p.squared_distance(q.from), p.squared_distance(q.to), q.squared_distance(p.from),
                   q.squared_distance(p.to)}) <= square(reach) ||
         meeting(p, q);
}

/// A part of a span, which lies within `sag` of its chord.
struct SpanPart {
  const PowerForm* form;
  std::size_t piece;
  std::size_t span;
  double from;
  double to;
  Chord chord;
  double sag;

  [[nodiscard]] Spot at(double u) const {
    Spot sum;
    for (std::size_t m = form->degree() + 1; m-- > 0;)
      sum = sum * u + Spot(form->coefficient(span, 0, m), form->coefficient(span, 1, m));
    return sum;
  }
  [[nodiscard]] std::array<SpanPart, 2> halves() const {
    const double middle = (from + to) / 2;
    const Spot spot = at(middle);
    return {{{form, piece, span, from, middle, {chord.from, spot}, sag / 4},
             {form, piece, span, middle, to, {spot, chord.to}, sag / 4}}};
  }
  [[nodiscard]] bool is_low() const {
    return square(sag) <= square(low_arch) * squared(chord.step());
  }
  [[nodiscard]] Passage passage(double share) const {
    return {piece, form->t_of(span, std::lerp(from, to, share))};
  }
};

/// Cuts a part until none of what is left can cross itself.
void add_parts(const SpanPart& part, std::vector<SpanPart>& parts) {
  if (part.is_low() || !(part.sag > flat)) return parts.push_back(part);
  for (const SpanPart& half : part.halves()) add_parts(half, parts);
}

void add_span(const PowerForm& form, std::size_t piece, std::size_t span,
              std::vector<SpanPart>& parts) {
  // A curve leaves its chord by at most its acceleration times the squared range of u over 8.
  double sag = 0;
  for (std::size_t m = 2; m <= form.degree(); ++m)
    sag += static_cast<double>(m * (m - 1)) * norm(form.coefficient(span, m)) / 2;
  SpanPart whole{&form, piece, span, -1, 1, {}, sag};
  whole.chord = {whole.at(-1), whole.at(1)};
  add_parts(whole, parts);
}

std::optional<Crossing> crossing_of(const SpanPart& p, const SpanPart& q) {
  if (!within(p.chord, q.chord, p.sag + q.sag)) return {};
  if (p.sag < q.sag) return crossing_of(q, p);
  if (p.sag > flat) {
    const auto [early, late] = p.halves();
    const std::optional<Crossing> first = crossing_of(early, q);
    return first ? first : crossing_of(late, q);
  }
  const auto shares = meeting(p.chord, q.chord);
  if (!shares || std::ranges::all_of(
                     *shares, [](double share) { return std::min(share, 1 - share) < shared_end; }))
    return {};
  return Crossing{p.passage((*shares)[0]), q.passage((*shares)[1])};
}

}  // namespace

std::optional<std::vector<Crossing>> find_crossings(std::span<const Stretch> pieces,
                                                    std::size_t most) {
  std::vector<PowerForm> forms(pieces.size());
  std::vector<SpanPart> parts;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    forms[piece].assign(pieces[piece].draft);
    for (std::size_t span = 0; span < forms[piece].spans(); ++span) {
      if (!forms[piece].empty(span)) add_span(forms[piece], piece, span, parts);
    }
  }
  std::vector<Box> boxes;
  boxes.reserve(parts.size());
  for (const SpanPart& part : parts) boxes.push_back(part.chord.box(part.sag));

  std::vector<Crossing> found;
  const auto visit = [&](std::size_t i, std::size_t j) {
    const bool runs_on = j == i + 1 && along(parts[i].chord.step(), parts[j].chord.step()) > 0;
    if (const auto crossing = runs_on ? std::nullopt : crossing_of(parts[i], parts[j]))
      found.push_back(*crossing);
    return found.size() < most;
  };
  if (!BoxTree(std::move(boxes)).for_each_pair([](Range /*run*/) { return false; }, visit))
    return {};
  return found;
}

bool is_simple(const Corridor& corridor) {
  const std::vector<double>& stations = corridor.stations;
  const std::size_t gaps = corridor.closed ? corridor.lap : corridor.lap - 1;
  const auto chord = [&](std::size_t gap) {
    const Columns& sites = corridor.sites;
    return Chord{{sites[0][gap], sites[1][gap]}, {sites[0][gap + 1], sites[1][gap + 1]}};
  };
  std::vector<Box> boxes;
  boxes.reserve(gaps);
  for (std::size_t gap = 0; gap < gaps; ++gap) boxes.push_back(chord(gap).box(corridor.margin));

  const bool ends_meet = corridor.distance_between(0, gaps) == 0;
  const auto is_jitter = [&](Range run) {
    return stations[run.last] - stations[run.first] < jitter_loop;
  };
  bool simple = true;
  const auto visit = [&](std::size_t i, std::size_t j) {
    const bool joined = j == i + 1 || (ends_meet && j + 1 - i == gaps);
    // Two gaps that share a site touch elsewhere only if one runs back along the other.
    const Chord p = chord(i);
    const Chord q = chord(j);
    simple =
        joined ? along(p.step(), q.step()) > 0 ||
                     std::abs(wedge(p.step(), q.step())) >
                         corridor.margin * std::sqrt(std::max(squared(p.step()), squared(q.step())))
               : !within(p, q, corridor.margin);
    return simple;
  };
  return BoxTree(std::move(boxes)).for_each_pair(is_jitter, visit) && simple;
}

}  // namespace batten
