// The extension sdpn._core. This is the only file that knows of Python; sdpn/_core.pyi has its types.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <future>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "converters/python/answers.hpp"
#include "converters/python/model.hpp"
#include "converters/python/reductions.hpp"
#include "formats/questions/lists.hpp"

namespace sdpn::python {
namespace {

namespace py = pybind11;

// Python handles a signal only when its main thread asks. So the work gets a thread of its own, and the
// caller waits without the interpreter's lock, and asks now and then.
template <class Work>
auto interruptibly(Call& call, const Work& work) {
  constexpr std::chrono::milliseconds kPoll(20);
  auto result = std::async(std::launch::async, work);
  const auto is_over = [&] {
    const py::gil_scoped_release released;
    return result.wait_for(kPoll) == std::future_status::ready;
  };
  while (!is_over()) {
    if (PyErr_CheckSignals() == 0) continue;
    const std::exception_ptr interruption = std::make_exception_ptr(py::error_already_set());
    call.cancel();
    while (!is_over()) continue;
    std::rethrow_exception(interruption);
  }
  return result.get();
}

template <class Result, class... Arguments>
auto long_call(Result (*function)(Call&, Arguments...)) {
  return [function](Call& call, Arguments... arguments) {
    return interruptibly(call, [&] { return function(call, arguments...); });
  };
}

// The same, with each error placed in the model's file.
template <class Result, class... Arguments>
auto long_call_on(Result (*function)(Call&, const Model&, Arguments...)) {
  return [function](Call& call, const Model& model, Arguments... arguments) {
    try {
      return interruptibly(call, [&] { return function(call, model, arguments...); });
    } catch (const InputError& error) {
      throw InputError(error.what(), model.place(error));
    }
  };
}

// A message may quote bytes that are not UTF-8.
py::object as_text(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

py::tuple with_position(const std::string& text, const Location& location) {
  return py::make_tuple(as_text(text), as_text(location.file), location.line, location.column);
}

void raise_ours(std::exception_ptr failure) {
  const auto raise = [](const char* name, const py::tuple& arguments) {
    PyErr_SetObject(py::module_::import("sdpn._errors").attr(name).ptr(), arguments.ptr());
  };
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const InputError& error) {
    raise("InputError", with_position(error.what(), error.location()));
  } catch (const LimitError& error) {
    raise("LimitError", py::make_tuple(as_text(error.what())));
  }
}

void add_enumerations(py::module_& module) {
  py::enum_<Engine> engines(module, "Engine");
  for (const Engine engine : {Engine::automatic, Engine::reference, Engine::rewrite, Engine::smt,
                              Engine::elimination, Engine::graph})
    engines.value(std::string(name_of(engine)).c_str(), engine);
  py::enum_<PolicyKind>(module, "Policy")
      .value("constant", PolicyKind::constant)
      .value("positional", PolicyKind::positional);
  py::enum_<Encoding>(module, "Encoding")
      .value("auto", Encoding::automatic)
      .value("linear", Encoding::linear)
      .value("paper", Encoding::paper);
  py::enum_<Goal>(module, "Goal")
      .value("net", Goal::net)
      .value("bayes", Goal::bayes)
      .value("cnf", Goal::cnf)
      .value("smt", Goal::smt)
      .value("diagram", Goal::diagram)
      .value("safc", Goal::safc)
      .value("split", Goal::split);
}

void add_options(py::module_& module) {
  py::class_<ReadOptions>(module, "ReadOptions")
      .def(py::init<>())
      .def_readwrite("normalize", &ReadOptions::normalize)
      .def_readwrite("lenient", &ReadOptions::lenient)
      .def_readwrite("ignore_priorities", &ReadOptions::ignore_priorities)
      .def_readwrite("net", &ReadOptions::net_id)
      .def_readwrite("charset", &ReadOptions::charset)
      .def_readwrite("as_factors", &ReadOptions::as_factors)
      .def_readwrite("sets_rates", &ReadOptions::sets_rates)
      .def_readwrite("no_forgetting", &ReadOptions::no_forgetting);
  py::class_<WriteOptions>(module, "WriteOptions").def(py::init([](bool ask_for_model, bool shift) {
    return WriteOptions{.ask_for_model = ask_for_model, .shift_rewards = shift};
  }));
  py::class_<SolveOptions>(module, "SolveOptions")
      .def(py::init([](Engine engine, PolicyKind policy, bool decide, bool approximate, unsigned threads) {
        return SolveOptions{.engine = engine,
                            .policy = policy,
                            .decide = decide,
                            .approximate = approximate,
                            .threads = threads};
      }));
  py::class_<ReduceOptions>(module, "ReduceOptions")
      .def(py::init<bool, Encoding, bool, bool, bool, std::uint32_t>());
  py::class_<GivenWitness>(module, "GivenWitness")
      .def(py::init<std::vector<std::string>, std::vector<std::string>, std::optional<std::string>>());
  py::class_<Origin>(module, "Origin")
      .def(py::init<std::optional<std::string>, std::optional<std::string>, const Model*, ReduceOptions>(),
           py::keep_alive<1, 4>());
}

void add_calls(py::module_& module) {
  py::class_<Call>(module, "Call")
      .def(py::init<std::optional<double>, std::optional<std::size_t>, std::optional<std::size_t>>())
      .def("take_messages", [](Call& call) {
        py::list messages;
        for (const auto& [location, text, is_warning] : call.take_messages())
          messages.append(py::make_tuple(is_warning, with_position(text, location)));
        return messages;
      });
  module.def("as_list_item", &as_list_item);
  module.def("read", long_call(read_model));
  module.def("generate", long_call(generate_model));
  module.def("ask", long_call_on(ask_model));
  module.def("write", long_call_on(write_model));
  module.def("draw", long_call_on(draw_model));
  module.def("sizes", long_call_on(model_sizes));
  module.def("question", long_call_on(network_question));
  module.def("nodes", long_call_on(model_nodes));
  module.def("info", long_call_on(model_info));
  module.def("value", long_call_on(model_value));
  module.def("solve", long_call_on(solve_model));
  module.def("explain", long_call_on(explain_model));
  module.def("reduce", long_call_on(reduce_model));
  module.def("lift", long_call_on(lift_to_model));
  module.def("verify", long_call_on(verify_model));
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = SDPN_VERSION;
  py::register_local_exception_translator(raise_ours);
  py::class_<Model>(module, "Model").def_property_readonly("problem", &Model::problem);
  add_enumerations(module);
  add_options(module);
  add_calls(module);
}

}  // namespace sdpn::python
