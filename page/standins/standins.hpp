// The parts of C++20 that libc++ 13 lacks. The page's build puts this before every source.
#pragma once

#include <range/v3/algorithm.hpp>
#include <range/v3/view/iota.hpp>

#include <ranges>

namespace std {

template <class To, class From>
constexpr To bit_cast(const From& from) {
  return __builtin_bit_cast(To, from);
}

namespace ranges {

// A qualified name is looked for there only if it is not declared here.
using namespace ::ranges::cpp20;

// In range-v3 these two return an iterator, and in the standard the range from there on.
template <class Range, class Same = ::ranges::equal_to, class Key = ::ranges::identity>
auto unique(Range&& range, Same same = {}, Key key = {}) {
  return ::ranges::make_subrange(::ranges::unique(range, same, key), ::ranges::end(range));
}

template <class Range, class Test, class Key = ::ranges::identity>
auto stable_partition(Range&& range, Test test, Key key = {}) {
  return ::ranges::make_subrange(::ranges::stable_partition(range, test, key),
                                 ::ranges::end(range));
}

}  // namespace ranges

namespace views {
using ::ranges::views::iota;
}

}  // namespace std
