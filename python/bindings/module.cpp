// batten._core. It is private: the package wraps it in documented, typed Python.
#include <batten/error.hpp>

#include "python/bindings/arrays.hpp"

#ifdef BATTEN_WITH_COMMAND
#include "cli/command.hpp"
#endif

namespace batten::python {
namespace {

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* name, const std::exception& error, const auto&... more) {
    // A file's name may hold any bytes.
    const nb::object message = nb::bytes(error.what()).attr("decode")("utf-8", "replace");
    const nb::object type = nb::module_::import_("batten._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(message, more...).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InvalidInput& error) {
    raise("InvalidInput", error);
  } catch (const GaveUp& error) {
    raise("GaveUp", error, error.least_tolerance());
  } catch (const Infeasible& error) {
    raise("Infeasible", error, error.least_tolerance());
  } catch (const Cancelled& error) {
    raise("Cancelled", error);
  }
}

int run_command([[maybe_unused]] const std::vector<nb::bytes>& words) {
#ifdef BATTEN_WITH_COMMAND
  std::vector<const char*> argv{"batten"};
  for (const nb::bytes& word : words) argv.push_back(word.c_str());
  return cli::run(static_cast<int>(argv.size()), argv.data());
#else
  PySys_WriteStderr(
      "batten: this build has no command; install CLI11 (Debian: libcli11-dev), and then install "
      "batten again with pip's --no-cache-dir\n");
  return 2;
#endif
}

}  // namespace
}  // namespace batten::python

NB_MODULE(_core, module) {  // NOLINT: the macro is nanobind's.
  using namespace batten::python;
  nb::register_exception_translator(translate_error);
  module.attr("version") = BATTEN_VERSION;
  bind_values(module);
  bind_paths(module);
  bind_patches(module);
  bind_fitting(module);
  bind_files(module);
  module.def("run_command", run_command);
}
