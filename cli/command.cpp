#include "cli/command.hpp"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <limits>
#include <map>
#include <new>

#include "cli/arguments.hpp"
#include "read/numbers.hpp"

namespace batten::cli {
namespace {

constexpr int request_not_met = 1;
constexpr int bad_input = 2;

/// A number, read the same way in every locale.
double number_for(const std::string& option, const std::string& text) {
  const std::optional<double> value = parse_number(text);
  if (!value) throw CLI::ValidationError(option, fmt::format("\"{}\" is not a number", text));
  return *value;
}

template <class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target,
                        const std::string& help) {
  const auto set = [&target, name](const std::string& text) { target = number_for(name, text); };
  return command.add_option_function<std::string>(name, set, help)->type_name("NUMBER");
}

template <class Target>
CLI::Option* add_count(CLI::App& command, const std::string& name, Target& target,
                       const std::string& help) {
  const auto set = [&target, name](const std::string& text) {
    const double value = number_for(name, text);
    if (!(value >= 0 && value <= std::numeric_limits<int>::max()) ||
        value != static_cast<int>(value)) {
      throw CLI::ValidationError(name,
                                 fmt::format("{} is not a whole number from 0 to 2 billion", text));
    }
    target = static_cast<Target>(static_cast<int>(value));
  };
  return command.add_option_function<std::string>(name, set, help)->type_name("N");
}

CLI::Option* add_numbers(CLI::App& command, const std::string& name, std::vector<double>& target,
                         const std::string& help) {
  const auto set = [&target, name](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) target.push_back(number_for(name, text));
  };
  return command.add_option_function<std::vector<std::string>>(name, set, help)
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("A,B,...");
}

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Target, class Value>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const Choices<Value>& choices, const std::string& help) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
  const auto set = [=, &target](const std::string& text) {
    const auto found = std::ranges::find(choices, text, &Choices<Value>::value_type::first);
    if (found == choices.end())
      throw CLI::ValidationError(name, fmt::format("\"{}\" is not one of {}", text, names));
    target = found->second;
  };
  return command.add_option_function<std::string>(name, set, help)->type_name(names);
}

void add_input_options(CLI::App& command, InputArguments& input) {
  command.add_option("FILE", input.files, "Files of points; - is standard input")->required();
  command
      .add_option("--columns", input.read.columns, "The coordinates, by name or by number from 1")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("A,B[,C]");
  add_choice(command, "--decimal", input.read.decimal_mark,
             Choices<char>{{"point", '.'}, {"comma", ','}},
             "The decimal mark, where a table leaves it in doubt");
  command.add_flag("--function", input.function, "Rows are y = f(x), in any order");
}

void add_curve_options(CLI::App& command, Arguments& arguments) {
  InputArguments& input = arguments.input;
  command.add_flag_callback(
      "--closed", [&] { input.closed = true; },
      "A loop (default: if the file says so, or the last point repeats the first)");
  command.add_flag_callback(
             "--open", [&] { input.closed = false; }, "Not a loop")
      ->excludes("--closed");
  add_count(command, "--degree", arguments.fit.degree, "1 to 5 (default: 3)");
  add_count(command, "--threads", arguments.fit.threads,
            "Default: one for each core; the result is the same");
}

void add_output_options(CLI::App& command, Arguments& arguments) {
  OutputArguments& output = arguments.output;
  command
      .add_option("-o,--output", output.files,
                  "A file to write, in the format of its extension; may be repeated")
      ->allow_extra_args(false)
      ->type_name("OUT");
  command
      .add_option_function<std::string>(
          "--units", [&](const std::string& name) { output.unit = unit_named(name); },
          "What the coordinates measure")
      ->type_name("um|mm|cm|m|inch|foot");
  command.add_flag("--annotate", output.write.annotate,
                   "SVG: draw the data, control polygon, knots and curvature too");
  command.add_flag("-q,--quiet", arguments.quiet, "No summary and no progress bar");
}

void add_fit_options(CLI::App& command, Arguments& arguments) {
  FitOptions& fit = arguments.fit;
  add_number(command, "--tol", fit.tolerance, "The largest distance allowed from any point");
  add_count(command, "--controls", fit.controls,
            "The least squared error for this many control points")
      ->excludes("--tol");
  command.add_flag("--polyline", fit.polyline,
                   "Stay within the tolerance of the segments between the points too");
  const auto set_corners = [&](const std::string& text) {
    fit.corners = text != "none";
    if (text != "none" && text != "auto") fit.corner_angle = number_for("--corners", text);
  };
  command
      .add_option_function<std::string>("--corners", set_corners,
                                        "Which turns become exact corners")
      ->type_name("auto|none|DEGREES");
  add_choice(
      command, "--effort", fit.effort,
      Choices<Effort>{{"fast", Effort::fast}, {"default", Effort::normal}, {"best", Effort::best}},
      "How hard to search for a smaller spline");
  command
      .add_option("--parameter", arguments.input.parameter_column,
                  "Keep the parameters (time stamps) in this column")
      ->type_name("COL");
}

void add_eval_options(CLI::App& command, Arguments& arguments) {
  EvalArguments& eval = arguments.eval;
  add_numbers(command, "--at", eval.at,
              "At these parameters (default: those of the fitted points)");
  add_count(command, "--even", eval.even, "At this many points, evenly spaced in arc length")
      ->excludes("--at");
  add_number(command, "--spacing", eval.spacing, "At even steps of arc length, no longer than this")
      ->excludes("--at")
      ->excludes("--even");
  add_count(command, "--derivatives", eval.derivatives, "Add the derivatives up to this order");
  command.add_flag("--curvature", eval.curvature, "Add the curvature");
}

void add_commands(CLI::App& app, Arguments& arguments) {
  const auto add = [&](const std::string& name, void (*action)(const Arguments&),
                       const std::string& help) -> CLI::App& {
    return *app.add_subcommand(name, help)->final_callback([&arguments, action] {
      action(arguments);
    });
  };
  const auto add_spline_file = [&](CLI::App& command) {
    command
        .add_option("SPLINE", arguments.input.files, "A JSON file from batten; - is standard input")
        ->required()
        ->expected(1);
  };
  const auto add_table_output = [&](CLI::App& command) {
    command
        .add_option("-o,--output", arguments.output.files, "A CSV file (default: standard output)")
        ->allow_extra_args(false)
        ->type_name("OUT");
  };

  CLI::App& fit = add("fit", run_fit, "Fit the smallest spline that stays within a tolerance");
  add_input_options(fit, arguments.input);
  add_fit_options(fit, arguments);
  add_curve_options(fit, arguments);
  add_output_options(fit, arguments);

  CLI::App& eval =
      add("eval", run_eval, "Print points, derivatives and curvature of a spline as CSV");
  add_spline_file(eval);
  add_eval_options(eval, arguments);
  add_table_output(eval);

  CLI::App& points = add("points", run_points, "Print what was read from files of points, as CSV");
  add_input_options(points, arguments.input);
  add_table_output(points);
}

int complain(std::string_view message, int status) {
  fmt::print(stderr, "batten: {}\n", message);
  return status;
}

}  // namespace

int run(int argc, const char* const* argv) {
  CLI::App app("Turns points into the smallest B-spline that provably stays within a tolerance.",
               "batten");
  app.set_version_flag("--version", "batten " BATTEN_VERSION);
  app.require_subcommand(0, 1);
  Arguments arguments;
  try {
    add_commands(app, arguments);
    app.parse(argc, argv);
    if (!app.get_subcommands().empty()) return 0;
    fmt::print(stderr, "{}", app.help());
    return bad_input;
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    return complain(fmt::format("{} (see --help)", error.what()), bad_input);
  } catch (const InvalidInput& error) {
    return complain(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return complain("there is not enough memory", request_not_met);
  } catch (const std::exception& error) {
    return complain(error.what(), request_not_met);
  }
}

}  // namespace batten::cli
