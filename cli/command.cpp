#include "cli/command.hpp"

#include <fmt/format.h>

#include <new>

#include "cli/options.hpp"

namespace batten::cli {
namespace {

constexpr int request_not_met = 1;
constexpr int bad_input = 2;

int complain(std::string_view message, int status) {
  fmt::print(stderr, "batten: {}\n", message);
  return status;
}

}  // namespace

int run(int argc, const char* const* argv) {
  try {
    Arguments arguments;
    Parser parser(
        "Turns points into the smallest B-spline that provably stays within a tolerance.");
    add_commands(parser, arguments);
    parser.run(argc, argv);
    return 0;
  } catch (const InvalidInput& error) {
    return complain(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return complain("there is not enough memory", request_not_met);
  } catch (const std::exception& error) {
    return complain(error.what(), request_not_met);
  }
}

}  // namespace batten::cli
