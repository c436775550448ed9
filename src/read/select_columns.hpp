// For formats that are read whole before the options choose among their columns.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <batten/read.hpp>

namespace batten {

/// The points of `dataset` have a coordinate for each of `names`, with NaN where one is missing.
/// This leaves them those that `options` choose, as in a table.
void select_columns(std::span<const std::string> names, const ReadOptions& options,
                    Dataset& dataset);

/// The same for longitude, latitude and more. Unless `options` say otherwise it takes those two,
/// since no one tolerance suits both degrees and a height.
void select_map_columns(std::span<const std::string> names, const ReadOptions& options,
                        Dataset& dataset);

/// The end of the message for a row that lacks a value.
inline constexpr std::string_view skip_missing_advice = "; --skip-missing leaves such rows out";

/// The note for the `rows` that `ReadOptions::skip_missing` left out, counted from 1.
std::string note_on_missing(std::span<const std::size_t> rows);

}  // namespace batten
