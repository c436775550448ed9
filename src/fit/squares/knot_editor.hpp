#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "fit/squares/least_squares.hpp"
#include "support/meter.hpp"

namespace batten {

/// Lowers the squared error of a fit plus a price for each of its degrees of freedom, by edits of a
/// few knots at a time. Each edit is judged on a window, so a pass takes linear time.
/// No edit makes a curve stray that did not.
class KnotEditor {
 public:
  static constexpr Depth usual_depth{12, 5e-4};

  /// `depth` is how far the window of each edit is optimised.
  KnotEditor(SquaresFitter& fitter, SquaresFit start, Meter& meter, Depth depth = usual_depth)
      : corridor_(fitter.corridor()),
        meter_(meter),
        fitter_(fitter),
        depth_(depth),
        stretch_(std::move(start.stretch)),
        total_(start.total),
        worst_(start.worst) {}

  /// Removes the knots that gain less than they cost, while the error stays within `limit`.
  void prune(double price, double limit = HUGE_VAL);

  /// Adds a knot to each span where it gains more than it costs.
  void enrich(double price);

  /// Puts a corner or a jump in the place of each crowd of knots where that is cheaper.
  void sharpen(double price);

  /// The reverse, for each corner and jump.
  void soften(double price);

  /// Moves the seam of a ring, since the knots near it are held.
  void turn();

  [[nodiscard]] double total() const { return total_; }
  /// One for each coordinate of a control point, and one for the place of each knot.
  [[nodiscard]] double freedom() const;
  SquaresFit finish() && { return fitter_.with_strays(fitter_.measure(std::move(stretch_))); }

 private:
  /// Cuts out the window around some knots, and returns where they are in it.
  std::optional<Range> open_window(Range knots);
  /// The window with its `knots` replaced by `others`.
  SquaresFit edited(Range knots, const std::vector<double>& others, const Depth& depth,
                    const Aim& aim = {});
  /// The same with one knot that stands so many `times`, at its best place. Nothing if it has none.
  std::optional<SquaresFit> best_break(Range knots, std::size_t times);
  [[nodiscard]] double cost(const SquaresFit& fit, double price) const;
  bool keep_if_cheaper(SquaresFit fit, double price, double limit = HUGE_VAL);
  /// Pastes `fit` in the place of the window, unless that adds strays there or elsewhere.
  bool paste_unless_it_strays(const SquaresFit& fit);

  const Corridor& corridor_;
  Meter& meter_;
  SquaresFitter& fitter_;
  Depth depth_;
  Stretch stretch_;
  double total_;
  double worst_;
  /// Set by the first `sharpen`.
  bool edits_corners_ = false;
  Range spans_;
  SquaresFit window_;
};

}  // namespace batten
