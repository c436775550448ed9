// The outermost element, which says how large the drawing is.
#pragma once

#include <optional>

#include "read/svg/styles.hpp"
#include "read/svg/transform.hpp"

namespace batten::svg {

struct Sheet {
  /// What lengths in the drawing refer to.
  Ruler ruler{};
  /// It is the identity, unless the page stretches one axis more than the other.
  Transform stretch{};
  std::optional<Page> page{};
  /// In one user unit.
  std::optional<double> millimetres{};
};

/// It tells `drawing` what it assumes.
Sheet sheet_of(const Tree& tree, const Styles& styles, Drawing& drawing);

/// Says in `dataset` what its coordinates measure, and where its page is.
void describe(const Sheet& sheet, Dataset& dataset);

}  // namespace batten::svg
