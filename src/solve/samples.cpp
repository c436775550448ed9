#include "solve/samples.hpp"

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
    const SampleLanes<S> lanes(form, samples);
    double* const values = results.data();
    for (SampleBatch batch(form, samples.parameters); batch.spans().size() > 0; batch.advance()) {
      batch.for_each_block([&](const SampleBlock& block) {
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
  const auto step = [breaks = form.breaks(), parameters = samples.parameters.data()](
                        const auto& lanes, const SampleBlock& block, const auto& miss,
                        const auto& velocity) {
    const Lanes along =
        lanes.dot(miss, velocity) / (lanes.dot(velocity, velocity) + least_squared_speed);
    const double half_width = (breaks[block.span + 1] - breaks[block.span]) / 2;
    return Lanes::load(parameters + block.first) + clamp(along, -1, 1) * half_width;
  };
  for_all_samples(form, samples, moved, step);
}

}  // namespace batten
