#include "cli/unordered.hpp"

#include <fmt/format.h>

#include <utility>

#include <batten/strands.hpp>

#include "read/text.hpp"

namespace batten::cli {

Input in_strands(Input input) {
  const std::vector<Trace> traces = std::exchange(input.data.traces, {});
  const std::vector<std::string> sources = std::exchange(input.sources, {});
  const std::vector<std::size_t> files = std::exchange(input.files, {});
  for (std::size_t i = 0; i < traces.size(); ++i) {
    std::vector<Strand> strands =
        in_context(sources[i], [&] { return find_strands(traces[i].points); });
    for (std::size_t k = 0; k < strands.size(); ++k) {
      Trace trace{.name = traces[i].name,
                  .points = std::move(strands[k].points),
                  .closed = strands[k].closed,
                  .pen = traces[i].pen};
      for (const std::vector<double>& column : traces[i].extras) {
        trace.extras.emplace_back();
        for (const std::size_t row : strands[k].rows) trace.extras.back().push_back(column[row]);
      }
      if (strands.size() > 1)
        trace.name += fmt::format("{}{}", trace.name.empty() ? "" : " ", k + 1);
      input.data.traces.push_back(std::move(trace));
      // The rows that a message names are counted along the strand.
      input.sources.push_back(fmt::format("{}, strand {}", sources[i], k + 1));
      input.files.push_back(files[i]);
    }
  }
  return input;
}

}  // namespace batten::cli
