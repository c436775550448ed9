#include "cli/options.hpp"

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace batten::cli {
namespace {

void add_input(Command& command, InputArguments& input) {
  command.files("FILE", input.files, true, "Files of points; - is standard input");
  command.group("Input");
  command.option(
      "--columns", "A,B[,C]",
      [&](const std::string& text) { input.read.columns = split_list(text); },
      "The coordinates, by name or by number from 1");
  command.choice("--decimal", decimal_names, input.read.decimal_mark,
                 "The decimal mark, where a table leaves it in doubt");
  command.option(
      "--layers", "A,B", [&](const std::string& text) { input.read.layers = split_list(text); },
      "DXF, SVG: the layers to read (default: all that are shown)");
  command.flag("--skip-missing", input.read.skip_missing,
               "Leave out the rows that lack a value, with a note");
  command.flag("--function", input.function, "Rows are y = f(x), in any order");
}

void add_surface(Command& command, InputArguments& input) {
  command.flag("--surface", input.surface, "Rows are z = f(x, y), gridded or scattered");
  command.exclusive({"--function", "--surface"});
}

void add_unordered(Command& command, InputArguments& input) {
  command.flag("--unordered", input.unordered, "Rows lie along one or more curves, in any order");
  for (const char* other : {"--function", "--surface"}) command.exclusive({"--unordered", other});
}

/// What a patch or unordered rows cannot honour is refused, rather than passed over.
void exclude_curve_options(Command& fit) {
  for (const char* other :
       {"--parameter", "--start-tangent", "--end-tangent", "--corner-rows", "--pin"}) {
    for (const char* kind : {"--patch", "--unordered"}) fit.exclusive({kind, other});
  }
  for (const char* other :
       {"--function", "--surface",      "--unordered", "--rms",      "--tolerances",
        "--weights",  "--parameters",   "--polyline",  "--corners",  "--smoothing",
        "--period",   "--monotone",     "--convex",    "--concave",  "--min",
        "--max",      "--non-negative", "--method",    "--segments", "--log"})
    fit.exclusive({"--patch", other});
}

void add_shape(Command& command, Arguments& arguments) {
  InputArguments& input = arguments.input;
  FitOptions& fit = arguments.fit;
  command.group("Shape");
  command.flag(
      "--closed", [&] { input.closed = true; },
      "A loop, or a tube (default: if the file says so, or the last point repeats the first)");
  command.flag("--open", [&] { input.closed = false; }, "Not a loop");
  command.exclusive({"--closed", "--open"});
  command.count("--degree", fit.degree, "1 to 5 (default: 3)");
  command.numbers("--start-tangent", "X,Y", fit.start_tangent, "The direction at the start");
  command.numbers("--end-tangent", "X,Y", fit.end_tangent, "The direction at the end");
  command.choice("--monotone", monotone_names, fit.monotone,
                 "A function that never falls, or never rises");
  command.text("--parameter", "COL", input.parameter_column,
               "Keep the parameters (time stamps) in this column");
  command.choice("--parameters", spacing_names, fit.start.spacing,
                 "How the points get their parameters; a fit starts from them");
  command.number("--exponent", "E", fit.start.exponent,
                 "centripetal: the power of the chords (default: 0.5)");
  command.number("--min-exponent", "E", fit.start.min_exponent,
                 "dynamic: that of the longest chord (default: 0.35)");
  command.number("--max-exponent", "E", fit.start.max_exponent,
                 "dynamic: that of the shortest chord (default: 0.65)");
}

void add_log(Command& command, FitOptions& fit) {
  command.choice("--log", log_names, fit.log,
                 "A function on logarithmic axes; errors in such a y are relative");
}

void set_tolerance(std::string_view text, Arguments& arguments) {
  std::size_t end = text.size();
  while (end > 0 && is_letter(text[end - 1])) --end;
  std::string unit = to_lower(text.substr(end));
  if (unit == "in") unit = "inch";
  if (unit == "ft") unit = "foot";
  if (is_one_of(unit, {"um", "mm", "cm", "m", "inch", "foot"})) {
    arguments.tolerance_unit = unit_named(unit);
    text = trim(text.substr(0, end));
  } else if (end > 0 && !unit.empty() && !is_one_of(unit, {"inf", "infinity", "nan"})) {
    throw InvalidInput(
        fmt::format("--tol is {}; its unit must be um, mm, cm, m, in or ft", in_quotes(text)));
  }
  arguments.fit.tolerance = number_for("--tol", text);
}

void add_goal(Command& command, Arguments& arguments) {
  FitOptions& fit = arguments.fit;
  command.group("Goal (with none, the noise is estimated)");
  command.option(
      "--tol", "T", [&](const std::string& text) { set_tolerance(text, arguments); },
      "The largest distance allowed from any point; bare, or with a unit as in 0.1mm");
  command.text("--tolerances", "COL", arguments.input.tolerance_column,
               "A tolerance for each row, from this column");
  const auto set_controls = [&](const std::string& text) {
    for (const std::string& item : split_list(text))
      arguments.controls.push_back(count_for("--controls", item));
  };
  command.option("--controls", "N|NX,NY", set_controls,
                 "The least squared error for this many control points");
  command.number("--rms", "R", fit.rms, "The largest RMS error allowed");
  command.number("--reserve", "SHARE", fit.reserve,
                 "The share of the tolerance to leave for a later conversion");
  command.exclusive({"--tol", "--controls", "--rms"});
}

void add_knowledge(Command& command, Arguments& arguments) {
  FitOptions& fit = arguments.fit;
  command.group("What is known about the data");
  command.flag("--polyline", fit.polyline,
               "Stay within the tolerance of the segments between the points too");
  const auto set_corners = [&](const std::string& text) {
    fit.corners = text != "none";
    if (text != "none" && text != "auto") fit.corner_angle = number_for("--corners", text);
  };
  command.option("--corners", "auto|none|DEGREES", set_corners, "Which turns become exact corners");
  command.rows("--corner-rows", fit.corner_rows,
               "Rows that are corners in any case, such as 1,5,10-12");
  command.rows("--pin", fit.pins, "Rows to pass exactly through");
  command.text("--weights", "COL", arguments.input.weight_column,
               "A weight for each row; 0 leaves it out");
  command.flag("--robust", fit.robust, "Find outliers, leave them out and list them");
  const auto set_smoothing = [&](const std::string& text) {
    fit.smoothing =
        text == "auto" || text == "gcv" ? Smoothing{} : Smoothing{number_for("--smoothing", text)};
  };
  command.option("--smoothing", "EPS|auto", set_smoothing,
                 "The weight of the bending energy; auto is by cross-validation");
  command.number("--period", "P", fit.period, "The period of a function");
  command.flag("--convex", fit.convex, "A function whose slope never falls");
  command.flag("--concave", fit.concave, "A function whose slope never rises");
  command.number("--min", "Y", fit.lower_bound, "A function that is nowhere below this");
  command.number("--max", "Y", fit.upper_bound, "A function that is nowhere above this");
  command.flag("--non-negative", [&] { fit.lower_bound = 0; }, "The same as --min 0");
  command.exclusive({"--min", "--non-negative"});
}

void add_methods(Command& command, FitOptions& fit, bool choose) {
  command.group("Method");
  if (choose) command.choice("--method", method_names, fit.method, "How the knots are placed");
  command.choice("--effort", effort_names, fit.effort,
                 "auto: how hard to search for a smaller spline");
  command.flag(
      "--no-repair", [&] { fit.repair = false; }, "A paper's own result, with its true error");
  command.number("--max-angle", "DEGREES", fit.curvature.max_angle,
                 "curvature: the most turn between knots (default: 30)");
  command.flag(
      "--no-readjust", [&] { fit.curvature.readjust = false; },
      "curvature: leave the knots around a new one");
  command.choice("--split", split_names, fit.bisect.parallel, "bisect: how the pieces are found");
  command.number("--kink-angle", "DEGREES", fit.bisect.kink_angle,
                 "bisect: the least kink at a repeated knot (default: 0.002)");
  command.count("--population", fit.genetic.population, "genetic (default: 80)");
  command.count("--generations", fit.genetic.generations, "genetic (default: 200)");
  command.number("--pareto-fraction", "F", fit.genetic.pareto_fraction, "genetic (default: 0.4)");
  command.count("--seed", fit.genetic.seed, "genetic (default: 1)");
}

void add_virtual_knots(Command& command, Arguments& arguments) {
  command.group("Virtual knots");
  command.choice("--virtual-knots", density_names, arguments.density,
                 "Uniform knots, shared among the gaps by chord or by arc");
  command.count("--total", arguments.virtual_knots.total,
                "About how many in all (default: 4 for each point)");
  command.number("--beta", "B", arguments.virtual_knots.beta,
                 "Approximate, with this weight on the points");
}

void add_output(Command& command, Arguments& arguments) {
  OutputArguments& output = arguments.output;
  command.group("Output");
  command.paths("-o,--output", output.files,
                "A file to write, in the format of its extension; may be repeated");
  command.option(
      "--units", "um|mm|cm|m|inch|foot",
      [&](const std::string& name) { output.unit = unit_named(name); },
      "What the coordinates measure");
  command.flag("--annotate", output.write.annotate,
               "SVG: draw the data, control polygon, knots and curvature too");
  command.count("--samples", output.write.samples,
                "CSV, STL, OBJ: points along a spline, or along each side");
  command.flag("--arcs", output.write.arcs, "G-code: lines and arcs, for controllers without G5");
  output.write.feed_unit = Unit::mm;
  const auto set_feed = [&](const std::string& text) {
    output.write.feed = number_for("--feed", text);
    output.write.feed_unit.reset();
  };
  command.option("--feed", "F", set_feed, "G-code: the feed rate (default: 600 mm a minute)");
  command.number("--safe-z", "Z", output.write.safe_z,
                 "G-code: the height of travel (default: 5 mm above curves in space)");
  command.number("--plunge-feed", "F", output.write.plunge_feed,
                 "G-code: the feed rate on the way down (default: a third of the feed)");
  command.flag("-q,--quiet", arguments.quiet, "No summary and no progress bar");
  command.count("--threads", arguments.fit.threads,
                "Default: one for each core; the result is the same");
}

void add_fitting(Command& command, Arguments& arguments, bool choose_method) {
  add_shape(command, arguments);
  add_knowledge(command, arguments);
  add_methods(command, arguments.fit, choose_method);
  add_output(command, arguments);
}

void add_front(Command& command, TradeoffArguments& tradeoff) {
  command.group("Front");
  command.choice("--error", measure_names, tradeoff.limits.measure,
                 "The error that is traded against size");
  command.count("--max-controls", tradeoff.limits.max_controls, "The largest size");
  command.paths("--save", tradeoff.save, "Write one spline of the front, as fit would");
  const auto set_pick = [&](const std::string& text) {
    if (text != "knee") tradeoff.pick = count_for("--pick", text);
  };
  command.option("--pick", "knee|N", set_pick,
                 "Which: the knee, or the largest with at most N control points");
}

void add_eval(Command& command, EvalArguments& eval) {
  command.numbers(
      "--at", "A,B,...", eval.at,
      "At these parameters (default: those of the fitted points); for a surface, pairs x,y");
  command.count("--even", eval.even,
                "At this many points, evenly spaced in arc length; for a surface, along each side");
  command.number("--spacing", "S", eval.spacing,
                 "At even steps of arc length, no longer than this");
  command.text("--closest", "FILE", eval.closest, "A patch: at its nearest point to each of these");
  command.exclusive({"--at", "--even", "--spacing", "--closest"});
  command.flag("--normals", eval.normals, "A patch: add its unit normal");
  command.choice("--beyond", beyond_names, eval.beyond,
                 "How the spline goes on, for --at past its ends");
  command.count("--derivatives", eval.derivatives, "Add the derivatives up to this order");
  command.flag("--curvature", eval.curvature, "Add the curvature");
  command.flag("--standard-error", eval.standard_error, "Add that of a function fitted to noise");
}

}  // namespace

void add_commands(Parser& parser, Arguments& arguments) {
  const auto add = [&](const std::string& name, void (*action)(const Arguments&),
                       const std::string& help) {
    return parser.command(name, [&arguments, action] { action(arguments); }, help);
  };
  InputArguments& input = arguments.input;
  const std::string stored = "A JSON file from batten; - is standard input";
  const std::string table = "A CSV file (default: standard output)";

  Command fit = add("fit", run_fit, "Fit the smallest spline that stays within a tolerance");
  add_input(fit, input);
  add_surface(fit, input);
  fit.flag("--patch", input.patch, "A mesh, a cloud or sections, for a free-form surface");
  add_unordered(fit, input);
  add_log(fit, arguments.fit);
  add_goal(fit, arguments);
  fit.choice("--segments", segments_names, arguments.fit.segments,
             "What a curve is made of; all but spline need a tolerance");
  add_fitting(fit, arguments, true);
  exclude_curve_options(fit);

  Command interpolate =
      add("interpolate", run_interpolate, "Pass a spline exactly through sparse points");
  add_input(interpolate, input);
  add_log(interpolate, arguments.fit);
  add_shape(interpolate, arguments);
  add_virtual_knots(interpolate, arguments);
  add_output(interpolate, arguments);

  Command tradeoff =
      add("tradeoff", run_tradeoff, "Show error against size; -o takes CSV, JSON, SVG or HTML");
  add_input(tradeoff, input);
  add_surface(tradeoff, input);
  add_front(tradeoff, arguments.tradeoff);
  add_fitting(tradeoff, arguments, true);

  Command compare =
      add("compare", run_compare, "Try every method on the same points; -o x.html draws them");
  add_input(compare, input);
  compare.flag("--interpolate", arguments.compare_interpolations,
               "Compare the ways to interpolate instead");
  add_goal(compare, arguments);
  add_virtual_knots(compare, arguments);
  add_fitting(compare, arguments, false);

  Command eval =
      add("eval", run_eval, "Print points, derivatives and curvature of a spline as CSV");
  eval.files("SPLINE", input.files, false, stored);
  add_eval(eval, arguments.eval);
  eval.paths("-o,--output", arguments.output.files, table);

  Command convert = add("convert", run_convert, "Write a stored spline in another format");
  convert.files("SPLINE", input.files, false, stored);
  convert.number("--allowance", "A", arguments.output.write.allowance,
                 "The error that a format may add where it must approximate");
  add_output(convert, arguments);

  Command points = add("points", run_points, "Print what was read from files of points, as CSV");
  add_input(points, input);
  add_surface(points, input);
  add_unordered(points, input);
  points.group("Output");
  points.paths("-o,--output", arguments.output.files, table);
}

}  // namespace batten::cli
