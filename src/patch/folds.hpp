// The test for folds. A pleat turns the surface over, and so does the edge of a blade; only the
// data can tell them apart. So the surface is probed on a fine grid of parameters, and its normal
// is compared with those of the data round about.
#pragma once

#include "patch/skin.hpp"

namespace batten::freeform {

/// A place where the surface is folded, or nearly.
struct Crease {
  Uv place;
  Jet jet;
  Xyz facing;
  /// How much the area of the jet, along `facing`, is to grow.
  double shortfall;
  /// It turns sharply, and faces away from all the data round about.
  bool folded;
};

/// Of the samples it reads only the places and the normals of the data.
///
/// `pressures` starts empty, and remembers the shortfalls of each probe from one round to the next,
/// as the multipliers of an augmented Lagrangian. Without it a crease that was smoothed out would
/// be let go, and come back.
std::vector<Crease> find_creases(const Net& net, std::span<const Sample> samples,
                                 std::vector<double>& pressures);

/// The least sine of the angle between the two tangents, anywhere on the face. Near 0 the surface
/// is pinched, which a small net can be between the probes for folds. This takes more of them.
double least_sine(const Skin& skin);

}  // namespace batten::freeform
