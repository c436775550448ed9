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
  std::size_t span;
  std::size_t first;
  /// Of the span, so the lanes from this one on belong to later spans.
  std::size_t samples_left;
  bool starts_span;
};

/// The blocks of some neighbouring spans.
class SampleBatch {
 public:
  static constexpr std::size_t most_spans = 4 * Lanes::width;

  /// The first batch. `parameters` are in order.
  SampleBatch(const PowerForm& form, std::span<const double> parameters)
      : form_(form), parameters_(parameters) {
    advance();
  }

  /// Empty after the last batch.
  [[nodiscard]] Range spans() const { return spans_; }

  void advance() {
    first_ = spans_.size() > 0 ? ends_[spans_.size() - 1] : 0;
    spans_ = {spans_.last, std::min(spans_.last + most_spans, form_.spans())};
    find_ends();
  }

  template <class Visit>
  void for_each_block(const Visit& visit) const {
    bool starts_span = true;
    for (std::size_t k = 0, first = first_, count = spans_.size(); k < count;) {
      visit(SampleBlock{spans_.first + k, first, ends_[k] - first, starts_span});
      first = std::min(first + Lanes::width, ends_[k]);
      starts_span = first == ends_[k];
      k += starts_span ? 1 : 0;
    }
  }

 private:
  /// A bisection for each span, all in step. They agree with `PowerForm::within`.
  void find_ends() {
    const std::size_t count = spans_.size();
    const double* rights = form_.breaks().data() + spans_.first + 1;
    ends_.fill(first_);
    for (std::size_t doubt = parameters_.size() - first_; doubt > 0; doubt /= 2) {
      const std::size_t step = (doubt + 1) / 2;
      for (std::size_t k = 0; k < count; ++k)
        ends_[k] += step * std::size_t{parameters_[ends_[k] + step - 1] < rights[k]};
    }
    for (std::size_t k = count; k > 0 && rights[k - 1] == form_.breaks().back(); --k)
      ends_[k - 1] = parameters_.size();
  }

  const PowerForm& form_;
  std::span<const double> parameters_;
  Range spans_;
  std::size_t first_ = 0;
  std::array<std::size_t, most_spans> ends_;
};

}  // namespace batten
