#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solve/draft.hpp"
#include "solve/lanes.hpp"
#include "solve/penalty.hpp"
#include "solve/power_form.hpp"
#include "support/columns.hpp"

namespace batten {

/// How unevenly a draft bends, as a penalty. With E the integral over a span of the squared
/// rate of change of the curvature, or its squared jump at a knot, it is
/// the sum of
///
///     worth log(E + E0),
///
/// where E0 is that of a wiggle about as high as the tolerance. The logarithm makes halving any E
/// worth the same, so a hook, whose E can fall a thousandfold, is pulled out hard, while a tight
/// bend that the data demands is left in the middle of the corridor. A second term keeps the speed
/// even, since a curve that all but stops can turn any way.
///
/// Where the parameters are given, the second derivative stands for the curvature.
class Unfairness final : public Penalty {
 public:
  explicit Unfairness(bool geometric) : geometric_(geometric) {}

  /// Begins work on a draft. The curvature beyond a joined end is taken to be what it is there now.
  void open(const Draft& draft);

  /// Replaces each logarithm with its tangent at `draft`, which lies above it, so that a step has
  /// a sum of squares to lower. Returns the largest factor by which an E + E0 has fallen since the
  /// last call.
  double reweigh(const Draft& draft, double worth);

  /// Finds the derivatives at `draft`, which `add_to` uses until the next call.
  void differentiate(const Draft& draft);

  [[nodiscard]] double value(const PowerForm& form) override;
  void add_to(const PowerForm& form, const Unknowns& unknowns, NormalEquations& equations) override;

 private:
  // A table has a row for each span, and a column for each term. First come the changes of the
  // curvature from each sample to the next, then those of the speed, and then, if the curvature can
  // jump, its values at the start and at the end. A curvature has `components_` numbers.
  [[nodiscard]] std::size_t first_speed() const { return (moves_ + 1) * components_; }
  [[nodiscard]] std::size_t first_end() const { return first_speed() + (geometric_ ? moves_ : 0); }
  [[nodiscard]] std::size_t terms() const { return first_end() + (jumps_ ? 2 * components_ : 0); }

  void measure(const PowerForm& form, Columns& table) const;
  /// The same for four spans from `first` on.
  void measure_spans(const PowerForm& form, std::size_t first, Columns& table) const;
  /// Fills `residuals_`, in which each side of a jump has half of it.
  void find_residuals(const PowerForm& form);
  /// The derivatives with respect to the `values` from `first` on, every `stride`-th at once.
  template <class Nudge, class Column>
  void differentiate_by(std::vector<double>& values, std::size_t first, std::size_t stride,
                        const Nudge& nudge, const Column& column_of);

  bool geometric_;
  bool jumps_ = false;
  bool periodic_ = false;
  std::size_t moves_ = 0;
  std::size_t components_ = 0;
  /// The spans that are not empty.
  std::vector<std::size_t> spans_;
  /// The curvature before the first span and after the last, where the draft is joined.
  std::array<std::vector<double>, 2> outside_;
  /// Each E + E0, as `reweigh` left it.
  std::vector<double> levels_;

  Draft nudged_;
  PowerForm form_;
  std::vector<double> nudges_;
  Columns base_;
  Columns moved_;
  Columns residuals_;
  Columns weights_;
  /// A table for each coordinate of a control point of a span, and then for each of its knots.
  std::vector<Columns> slopes_;
  /// The slot in a `SpanBlock` of each of those.
  std::vector<std::size_t> slots_;
  std::vector<Lanes> weighed_;
};

}  // namespace batten
