#include "converters/cli/graphviz.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <limits>
#include <utility>

#include <sdpn/error.hpp>

#include "corpus/processes.hpp"
#include "formats/drawings/drawings.hpp"
#include "formats/io/files.hpp"

namespace sdpn::cli {

std::string rendered(std::string_view graph, std::string_view format, const Budget& budget) {
  const Descriptor input(memfd_create("graph", 0));  // which dot inherits
  const std::string path = fmt::format("/proc/self/fd/{}", input.get());
  replace_file(path, graph);
  corpus::JobResult result =
      corpus::run_program({"dot", fmt::format("-T{}", format), path},
                          {std::numeric_limits<double>::infinity(), budget.free_bytes()}, budget);
  if (!result.succeeded()) {
    throw InputError(
        fmt::format(
            "Graphviz failed ({}); install the package graphviz, or write a .dot file, which needs nothing",
            result.describe()),
        {"dot"});
  }
  return std::move(result.output);
}

Net laid_out(Net net, const Budget& budget) {
  set_positions(net, rendered(skeleton_of(net), "plain", budget));
  return net;
}

}  // namespace sdpn::cli
