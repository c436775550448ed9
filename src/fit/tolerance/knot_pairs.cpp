#include "fit/tolerance/knot_pairs.hpp"

#include <array>
#include <cassert>

#include "spline/knot_vectors.hpp"

namespace batten {

void pair_knots(Stretch& stretch) {
  Draft& draft = stretch.draft;
  assert(draft.degree == 3 && !has_empty_span(draft.breaks()));
  const Knots knots = draft.knots();
  const Points old(draft.dimension, draft.control_values);
  Points controls;
  // The control points are the inner Bézier points of each span.
  const auto add_point = [&](std::size_t span, bool second) {
    const std::array arguments{knots.left(span), second ? knots.right(span) : knots.left(span),
                               knots.right(span)};
    controls.push_back(combine(old, span, 3, knots.blossom(span, arguments)).span());
  };
  if (draft.periodic()) {
    add_point(knots.spans() - 1, false);
    add_point(knots.spans() - 1, true);
  } else {
    controls.push_back(old[0]);
  }
  std::vector<double> breaks;
  for (std::size_t span = 0; span < knots.spans(); ++span) {
    breaks.insert(breaks.end(), span > 0 || draft.periodic() ? 2 : 1, knots.left(span));
    add_point(span, false);
    add_point(span, true);
  }
  breaks.push_back(knots.end());
  draft.periodic() ? add_point(0, false) : controls.push_back(old[old.size() - 1]);

  draft.knot_values = (draft.periodic() ? periodic_knots : clamped_knots)(breaks, 3);
  draft.control_values = controls.values();
  draft.knot_copies = 2;
  stretch.tried.assign(draft.knot_values.size(), 0);
}

}  // namespace batten
