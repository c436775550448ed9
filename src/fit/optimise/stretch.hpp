#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "points/corridor.hpp"
#include "solve/draft.hpp"
#include "solve/samples.hpp"

namespace batten {

/// A draft together with the sites that it answers for. The piece between two corners is one, and
/// so are a chunk for one thread and the window around one knot: each is cut from a longer stretch,
/// worked on alone, and put back.
struct Stretch {
  Draft draft;
  std::size_t first_site = 0;
  /// One for each site, in order, within the range of the draft.
  Padded parameters;
  /// The squared error of each site when it was last measured. It guides the choice of samples.
  std::vector<float> errors;
  /// For each knot, 0 unless an attempt to remove it has failed since its surroundings changed.
  std::vector<std::uint8_t> tried;
  /// For a function of degree 1, the slopes of its first and last span when it was cut.
  std::array<double, 2> end_slopes{};

  [[nodiscard]] std::size_t sites() const { return parameters.size(); }
  [[nodiscard]] Samples samples(const Corridor& corridor) const {
    return {parameters, corridor.sites, first_site};
  }

  /// The invariant, for asserts: the lists agree in size, and knots and parameters are in order.
  [[nodiscard]] bool is_consistent() const;

  void note_errors(const Padded& squared_distances, const Corridor& corridor);

  /// Makes `part` a copy of the given spans. Its ends are joined, except those shared with this.
  void cut(Range spans, Stretch& part) const;

  /// Replaces the spans that `part` was cut from.
  void paste(Range spans, const Stretch& part);

  /// Removes a free knot and a control point near it. The curve around it is left to be refitted.
  void drop_knot(std::size_t knot);

  /// Makes `t` a new free knot with the given index, without changing the curve.
  void insert_knot(std::size_t knot, double t);

  /// Adds a knot, with its copies, in the middle of a span, without changing the curve. Returns
  /// false if the span is too near a held end for that, or too narrow.
  bool split_span(std::size_t span);

  /// Marks knots as untried. The range may reach beyond the last.
  void reopen(Range knots);

  /// Puts `others` in the place of some free `knots`, with control points on the old
  /// curve, to be refitted.
  void replace_knots(Range knots, const std::vector<double>& others);

  /// The range of parameters that the gap after a site of the corridor has here.
  [[nodiscard]] std::pair<double, double> gap_range(std::size_t site) const {
    const std::size_t next = site + 1 - first_site;
    return {next > 0 ? parameters[next - 1] : draft.knots().start(),
            next < sites() ? parameters[next] : draft.knots().end()};
  }

  /// The first site in or after `span`, or else the last.
  [[nodiscard]] std::size_t site_near(std::size_t span) const;

  /// Moves the seam of a periodic stretch forward to the start of `span`. `lap` is the corridor's.
  /// If that is within a repeated knot, it stops before the knot. Returns the span that it reached.
  std::size_t rotate(std::size_t span, std::size_t lap);
};

/// Puts together again the parts that `whole` was cut into, with no span left out.
void concatenate(std::span<const Stretch> parts, Stretch& whole, unsigned threads);

}  // namespace batten
