#pragma once

#include <string>
#include <vector>

#include <sdpn/formats.hpp>

// UAI's evidence and query files, which name variables and states by their positions.
namespace sdpn {

std::vector<Observation> read_evidence_file(const std::string& path, const BayesNet& network,
                                            const ReadOptions& options);
std::vector<VariableId> read_query_file(const std::string& path, const BayesNet& network,
                                        const ReadOptions& options);

/// Takes the question from `x.uai.evid` or `x.evid`, and `x.uai.query` or `x.query`, where they exist.
void read_question_beside(const std::string& path, BayesNet& network, const ReadOptions& options);

}  // namespace sdpn
