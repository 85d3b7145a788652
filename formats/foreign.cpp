#include "formats/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "formats/io/compression.hpp"
#include "formats/io/strings.hpp"
#include "formats/io/xml/document.hpp"

namespace sdpn {
namespace {

struct Foreign {
  std::string_view name;
  std::string_view remedy;
  std::string_view extensions;  // separated by commas, as are the next two
  std::string_view openings;    // in lower case; `<x` is the root element x
  std::string_view marks = {};  // the text must also hold one of these
};

constexpr std::string_view kAsPnml = "export the net as PNML";
constexpr std::string_view kFromGreatSpn =
    "export the net as PNML, and give its rates again with --rate, since that export drops them";
constexpr std::string_view kAsHugin = "save the network in Hugin's .net format, or as BIF or XMLBIF";
constexpr std::string_view kByNdrio = "convert the net to PNML with TINA's ndrio";
constexpr std::string_view kByMining = "convert it to a Petri net in PNML, for instance with pm4py or ProM";
constexpr std::string_view kByEbi = "convert it to .slpn or PNML with Ebi";
constexpr std::string_view kFromNet = "start from the net that it was made of, as PNML";

constexpr std::array kForeign = {
    Foreign{"Netica's DNE", "open it in GeNIe, and save it as XDSL", "dne,dnet", "bnet", "{"},
    Foreign{"Netica's binary NETA", "save it as .dne, and from GeNIe as XDSL", "neta", ""},
    Foreign{"Hugin's binary HKB", "save the network from Hugin as a .net file", "hkb", ""},
    Foreign{"OpenMarkov's ProbModelXML", kAsHugin, "pgmx", "<probmodelxml"},
    Foreign{"MSBN's XBN", kAsHugin, "xbn", "<analysisnotebook"},
    Foreign{"MSBN's DSC", kAsHugin, "dsc", "belief network", "\nnode "},
    Foreign{"PMML", kAsHugin, "pmml", "<pmml"},
    Foreign{"GreatSPN's PNPRO", kFromGreatSpn, "pnpro", "<project", "<gspn"},
    Foreign{"GreatSPN's net/def", kFromGreatSpn, "def", "|0|,|256"},
    Foreign{"TINA's .net", kByNdrio, "tpn", "net,tr,pl", "\ntr ,\npl "},
    Foreign{"TINA's .ndr", kByNdrio, "ndr", "p,t,h", "\nt ,\ne "},
    Foreign{"LoLA", kAsPnml, "lola,owfn", "place,{", "CONSUME"},
    Foreign{"CPN Tools' CPN", "unfold the colours, and export the net as PNML", "cpn", "<workspaceelements"},
    Foreign{"Snoopy's XML", kAsPnml, "spn,spped,spstochpn", "<snoopy"},
    Foreign{"ANDL", kAsPnml, "andl", "pn,spn,gspn,xpn,xspn", "places:"},
    Foreign{"APNN", kAsPnml, "apnn", "\\beginnet"},
    Foreign{"Romeo's XML", kAsPnml, "", "<tpn"},
    Foreign{"CADP's NUPN", kAsPnml, "nupn", "!creator,!unit_safe,places", "root unit"},
    Foreign{"BPMN", kByMining, "bpmn", "<definitions", "BPMN,bpmn"},
    Foreign{"PTML (a process tree)", kByMining, "ptml", "<ptml"},
    Foreign{"EPML", kByMining, "epml", "<epml"},
    Foreign{"YAWL", kByMining, "yawl", "<specificationset"},
    Foreign{"XES (an event log)", "mine a net from it, and export that as PNML or .slpn", "xes", "<log",
            "trace"},
    Foreign{"one of Ebi's formats other than .slpn", kByEbi, "lpn,slang,sdfa,sptree,sdfm,ptree,dfm",
            "labelled petri net,finite stochastic language,finite language,process tree,"
            "stochastic process tree,directly follows model,stochastic directly follows model"},
    Foreign{"JANI", kFromNet, "jani", "{", "\"jani-version\""},
    Foreign{"the PRISM language", kFromNet, "pm,sm", "mdp,dtmc,ctmc,pta,pomdp,stochastic,const,module",
            "endmodule"},
    Foreign{"Storm's DRN", kFromNet, "", "@type"},
    Foreign{"Graphviz's DOT", "it is a picture, so start from the model", "dot,gv", "digraph", "{"},
};

template <class Test>
bool any_part(std::string_view list, const Test& test) {
  return !list.empty() && std::ranges::any_of(split(list, ','), test);
}

bool opens_like(const Foreign& format, std::string_view start) {
  return any_part(format.openings, [&](std::string_view opening) {
    if (!start.starts_with(opening)) return false;
    return start.size() == opening.size() || !is_word_character(opening.back()) ||
           !is_word_character(start[opening.size()]);
  });
}

constexpr Foreign kDcSsat = {"DC-SSAT's format of stochastic SAT",
                             "write it as SDIMACS, with a 'p cnf' header and 'e' and 'r' lines", "", ""};

// The numbers of variables and of clauses, and then a line such as `1 x1 E` for each variable.
bool opens_like_dc_ssat(std::string_view content) {
  for (int number = 0; number < 3; ++number) {
    if (!parse_as<std::uint64_t>(take_word(content))) return false;
  }
  take_word(content);
  const std::string_view quantifier = take_word(content);
  return quantifier == "E" || quantifier == "R" || quantifier == "A";
}

std::string refusal_of(const Foreign& format) {
  return fmt::format("this is {}, which sdpn does not read; {}", format.name, format.remedy);
}

}  // namespace

std::optional<std::string> refusal_by_content(std::string_view content) {
  constexpr std::size_t kLongestOpening = 40;
  std::string start = lowered(content.substr(0, kLongestOpening));
  if (start.starts_with('<')) start = '<' + lowered(xml::root_name(content));
  if (opens_like_dc_ssat(content)) return refusal_of(kDcSsat);
  // DIMACS and Hugin open with the same words as TINA's formats, where a position follows the `p`.
  std::string_view words = start;
  const std::string_view first = take_word(words);
  const std::string_view second = take_word(words);
  const bool is_header = first == "p" && !second.empty() && is_letter(second.front());
  if (is_header || second.ends_with("cnf") || (first == "net" && has(content, "potential")))
    return std::nullopt;
  for (const Foreign& format : kForeign) {
    if (!opens_like(format, start)) continue;
    if (format.marks.empty() ||
        any_part(format.marks, [&](std::string_view mark) { return has(content, mark); }))
      return refusal_of(format);
  }
  return std::nullopt;
}

std::optional<std::string> refusal_by_extension(std::string_view path) {
  path = without_compression_extension(path);
  if (!has(path, ".")) return std::nullopt;
  const std::string extension = lowered(path.substr(path.rfind('.') + 1));
  for (const Foreign& format : kForeign) {
    if (any_part(format.extensions, [&](std::string_view each) { return each == extension; }))
      return refusal_of(format);
  }
  return std::nullopt;
}

}  // namespace sdpn
