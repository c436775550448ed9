# Debian's Emscripten 3.1.6 comes with libc++ 13, which lacks parts of C++20. This folder supplies
# them to the page's build alone. With a newer Emscripten it can go.
set(mended ${CMAKE_CURRENT_BINARY_DIR}/mended)
target_include_directories(batten_internals SYSTEM INTERFACE ${mended})
target_compile_options(batten_internals INTERFACE -include${CMAKE_CURRENT_LIST_DIR}/standins.hpp)

# A constructor cannot be added from outside its class. So this copies one of the library's headers,
# and for each further pair of arguments puts the second after the first.
function(batten_mend header)
  file(READ ${EMSCRIPTEN_SYSROOT}/include/c++/v1/${header} text)
  foreach(first RANGE 1 ${ARGC} 2)
    if(first LESS ARGC)
      math(EXPR second "${first} + 1")
      string(FIND "${text}" "${ARGV${first}}" place)
      if(place EQUAL -1)
        message(FATAL_ERROR "<${header}> is not that of Emscripten 3.1.6, which the page is built with")
      endif()
      string(REPLACE "${ARGV${first}}" "${ARGV${first}}\n${ARGV${second}}" text "${text}")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT ${mended}/${header} CONTENT "@text@" @ONLY)
endfunction()

# A view from two iterators, and a span of a range that names no value_type.
batten_mend(string_view
  "__size(_VSTD::__char_traits_length_checked<_Traits>(__s)) {}"
  "template <contiguous_iterator It, sized_sentinel_for<It> End>
   constexpr basic_string_view(It first, End last) : __data(to_address(first)), __size(last - first) {}")
batten_mend(span
  "__size{static_cast<size_t>(distance(__f, __l))} {}"
  "template <contiguous_iterator It, sized_sentinel_for<It> End>
   constexpr span(It first, End last) : __data(to_address(first)), __size(last - first) {}
   template <contiguous_iterator It>
   constexpr span(It first, size_type count) : __data(to_address(first)), __size(count) {}"
  "//  Deduction guides"
  "template <contiguous_iterator It, class EndOrSize>
   span(It, EndOrSize) -> span<remove_reference_t<iter_reference_t<It>>>;
   template <class Range> requires(!requires { typename Range::value_type; })
   span(Range& range) -> span<remove_pointer_t<decltype(range.data())>>;")
