// A span has few samples, and their number varies. A loop over those of each span would end where
// the processor does not expect it. So the samples of many spans go through one loop, a block at a
// time, which moves from span to span without a branch.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "solve/lanes.hpp"
#include "solve/power_form.hpp"

namespace batten {

/// Up to four samples of one span, from `first` on. A span without any has one empty block.
struct SampleBlock {
  /// Counted from the start of the batch.
  std::size_t span;
  SpanForm form;
  std::size_t first;
  /// The lanes from this one on belong to later spans.
  std::size_t count;
  bool starts_span;
};

/// The blocks of some neighbouring spans.
class SampleBatch {
 public:
  static constexpr std::size_t most_spans = 4 * Lanes::width;

  /// `breaks` are the ends of the spans. `parameters` are in order.
  SampleBatch(std::span<const double> breaks, std::span<const double> parameters)
      : breaks_(breaks), parameters_(parameters) {}

  [[nodiscard]] Range spans() const { return spans_; }

  [[nodiscard]] Range samples_of(std::size_t span) const {
    const std::size_t k = span - spans_.first;
    return {k > 0 ? ends_[k - 1] : first_, ends_[k]};
  }

  /// Moves on to the first batch, or the next. Returns false if there is none.
  bool advance() {
    first_ = spans_.size() > 0 ? ends_[spans_.size() - 1] : 0;
    spans_ = {spans_.last, std::min(spans_.last + most_spans, breaks_.size() - 1)};
    for (std::size_t k = 0; k < spans_.size(); k += Lanes::width) find_ends(k);
    // The last span that is not empty takes the end of the range too.
    for (std::size_t k = spans_.size(); k > 0 && breaks_[spans_.first + k] == breaks_.back(); --k)
      ends_[k - 1] = parameters_.size();
    return spans_.size() > 0;
  }

  template <class Visit>
  void for_each_block(const PowerForm& form, const Visit& visit) const {
    std::array<SpanForm, most_spans> forms;
    for (std::size_t k = 0; k < spans_.size(); k += Lanes::width) {
      for (std::size_t lane = 0; lane < Lanes::width; ++lane)
        forms[k + lane] = form[spans_.first + k].beside(lane);
    }
    bool starts_span = true;
    for (std::size_t k = 0, first = first_, count = spans_.size(); k < count;) {
      const std::size_t left = ends_[k] - first;
      const std::size_t taken = left < Lanes::width ? left : Lanes::width;
      visit(SampleBlock{k, forms[k], first, taken, starts_span});
      first += taken;
      starts_span = left <= Lanes::width;
      k += starts_span ? 1 : 0;
    }
  }

 private:
  /// A bisection for each of four spans, all in step.
  void find_ends(std::size_t from) {
    std::array<double, Lanes::width> rights;
    for (std::size_t k = 0; k < Lanes::width; ++k)
      rights[k] = breaks_[std::min(spans_.first + from + k + 1, breaks_.size() - 1)];
    std::array<std::size_t, Lanes::width> ends;
    ends.fill(first_);
    for (std::size_t doubt = parameters_.size() - first_; doubt > 0; doubt /= 2) {
      const std::size_t step = (doubt + 1) / 2;
      const double* ahead = parameters_.data() + step - 1;
      for (std::size_t k = 0; k < Lanes::width; ++k)
        ends[k] += step & -std::size_t{ahead[ends[k]] < rights[k]};
    }
    for (std::size_t k = 0; k < Lanes::width; ++k) ends_[from + k] = ends[k];
  }

  std::span<const double> breaks_;
  std::span<const double> parameters_;
  Range spans_;
  std::size_t first_ = 0;
  std::array<std::size_t, most_spans> ends_;
};

/// Calls `visit(span, samples)` for each span that is not empty, with the range of the ordered
/// `parameters` that fall in it.
template <class Visit>
void for_each_span(std::span<const double> breaks, std::span<const double> parameters,
                   const Visit& visit) {
  for (SampleBatch batch(breaks, parameters); batch.advance();) {
    for (std::size_t span = batch.spans().first; span < batch.spans().last; ++span) {
      if (breaks[span] < breaks[span + 1]) visit(span, batch.samples_of(span));
    }
  }
}

}  // namespace batten
