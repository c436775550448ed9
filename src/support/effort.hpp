#pragma once

#include <array>
#include <cstddef>

#include <batten/methods.hpp>

namespace batten {

template <class Value>
Value by_effort(Effort effort, Value fast, Value normal, Value best) {
  return std::array{fast, normal, best}.at(static_cast<std::size_t>(effort));
}

}  // namespace batten
