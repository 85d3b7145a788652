#include "formats/logic/smtlib/frame.hpp"

#include "formats/io/strings.hpp"

namespace sdpn::smtlib {

std::string opening(std::string_view logic, const WriteOptions& options) {
  std::string out;
  put(out, "(set-info :smt-lib-version 2.6)\n",
      options.ask_for_model ? "(set-option :produce-models true)\n" : "", "(set-logic ", logic, ")\n");
  for (const auto& [keyword, value] : options.script_info)
    put(out, "(set-info :", keyword, ' ', value, ")\n");
  return out;
}

std::string closing(std::string_view asked, const WriteOptions& options) {
  std::string out = "(check-sat)\n";
  if (options.ask_for_model && !asked.empty()) put(out, "(get-value (", trimmed(asked), "))\n");
  return out + "(exit)\n";
}

}  // namespace sdpn::smtlib
