#pragma once

#include <array>
#include <cstddef>
#include <limits>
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
  void open(const Draft& draft, const PowerForm& form);

  /// Replaces each logarithm with its tangent at `form`, which lies above it, so that a step has
  /// a sum of squares to lower. Returns the largest factor by which an E + E0 has fallen since the
  /// last call.
  double reweigh(const PowerForm& form, double worth);

  /// Finds the derivatives at `form`, which `costs` uses until the next call. They are weighted as
  /// `reweigh` last left them.
  void differentiate(const PowerForm& form);

  [[nodiscard]] double value(const PowerForm& form) override;
  [[nodiscard]] const CoefficientCosts& costs(const PowerForm& form) override;

 private:
  // A table has a row for each span, and a column for each term. First come the changes of the
  // curvature from each sample to the next, then those of the speed, and then, if the curvature can
  // jump, its values at the start and at the end. A curvature has `components_` numbers.
  [[nodiscard]] std::size_t first_speed() const { return (moves_ + 1) * components_; }
  [[nodiscard]] std::size_t first_end() const { return first_speed() + (geometric_ ? moves_ : 0); }
  [[nodiscard]] std::size_t terms() const { return first_end() + (jumps_ ? 2 * components_ : 0); }

  static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

  /// With `nudges_` added to one coefficient of each span.
  void measure(const PowerForm& form, Columns& table, std::size_t nudged = none) const;
  /// The same for four spans from `first` on.
  template <class S>
  void measure_spans(const PowerForm& form, std::size_t first, std::size_t nudged,
                     Columns& table) const;
  /// Fills `residuals_`, in which each side of a jump has half of it.
  void find_residuals(const PowerForm& form);

  // For four spans from `first` on. The first turns their nudged terms into slopes.
  void find_stiffness(std::size_t first);
  void weigh_residuals(std::size_t first);
  [[nodiscard]] Lanes weighed_sum(const Columns& table, std::size_t first) const;

  bool geometric_;
  bool jumps_ = false;
  bool periodic_ = false;
  std::array<bool, 2> pinned_{};
  std::size_t moves_ = 0;
  std::size_t components_ = 0;
  /// The spans that are not empty.
  std::vector<std::size_t> spans_;
  /// The curvature before the first span and after the last, where the draft is joined.
  std::array<std::vector<double>, 2> outside_;
  /// Each E + E0, as `reweigh` left it.
  std::vector<double> levels_;

  /// What `base_` and `residuals_` were found for. A step asks for them several times.
  PowerForm form_;
  Padded nudges_;
  Columns base_;
  Columns residuals_;
  Columns weights_;
  /// A table for each coefficient of a span.
  std::vector<Columns> slopes_;
  CoefficientCosts costs_;
  std::vector<Lanes> weighed_;
};

}  // namespace batten
