#include "solve/samples.hpp"

#include <algorithm>
#include <cassert>

#include "solve/sample_lanes.hpp"

namespace batten {
namespace {

/// Stores `formula(lanes, block, miss, velocity)` for every sample. What a span writes past its
/// last sample is overwritten by the next span, or lands in the padding.
template <class Formula>
void for_all_samples(const PowerForm& form, const Samples& samples, Padded& results,
                     const Formula& formula) {
  results.resize(samples.size());
  vectorised(form.instruction_set(), form.degree(), form.dimension(), [&]<class S>(S) {
    const SampleLanes<S> lanes(samples);
    double* const values = results.data();
    for (SampleBatch batch(form.breaks(), samples.parameters); batch.advance();) {
      batch.for_each_block(form, [&](const SampleBlock& block) {
        PointLanes<S> miss;
        PointLanes<S> velocity;
        lanes.evaluate(block, lanes.u(block), miss, velocity);
        formula(lanes, block, miss, velocity).store(values + block.first);
      });
    }
    // An empty span gives no finite numbers.
    Lanes(0).store(values + samples.size());
  });
}

}  // namespace

void squared_distances(const PowerForm& form, const Samples& samples, Padded& distances) {
  for_all_samples(form, samples, distances,
                  [](const auto& lanes, const SampleBlock&, const auto& miss, const auto&) {
                    return lanes.dot(miss, miss);
                  });
}

void step_to_feet(const PowerForm& form, const Samples& samples, Padded& moved) {
  const auto step = [parameters = samples.parameters.data()](
                        const auto& lanes, const SampleBlock& block, const auto& miss,
                        const auto& velocity) {
    const Lanes along =
        lanes.dot(miss, velocity) / (lanes.dot(velocity, velocity) + least_squared_speed);
    const Lanes reach = block.form[SpanForm::of_half_width];
    return Lanes::load(parameters + block.first) + clamp(along * reach, -reach, reach);
  };
  for_all_samples(form, samples, moved, step);
}

void adopt_in_order(InstructionSet set, Padded& moved, Padded& parameters) {
  assert(moved.size() == parameters.size());
  if (moved.empty()) return;
  std::fill_n(moved.end(), Lanes::width, moved[moved.size() - 1]);
  vectorised(set, [values = moved.data(), ordered = parameters.data(), count = moved.size()] {
    Lanes highest = values[0];
    std::size_t i = 0;
    for (; i < count; i += Lanes::width) {
      Lanes so_far = Lanes::load(values + i);
      so_far = larger(so_far, so_far.pick<0, 0, 2, 2>());
      so_far = larger(so_far, so_far.pick<0, 1, 1, 1>());
      larger(so_far, highest).store(ordered + i);
      highest = larger(highest, so_far.pick<3, 3, 3, 3>());
    }
    for (Lanes lowest = values[count - 1]; i > 0;) {
      i -= Lanes::width;
      Lanes to_come = Lanes::load(values + i);
      to_come = smaller(to_come, to_come.pick<1, 1, 3, 3>());
      to_come = smaller(to_come, to_come.pick<2, 2, 2, 3>());
      ((Lanes::load(ordered + i) + smaller(to_come, lowest)) * 0.5).store(ordered + i);
      lowest = smaller(lowest, to_come.pick<0, 0, 0, 0>());
    }
  });
}

}  // namespace batten
