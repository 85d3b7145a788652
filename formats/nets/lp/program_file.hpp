#pragma once

#include <optional>
#include <string>

#include "formats/io/source.hpp"
#include "libsdpn/model/linear_program.hpp"

// The LP format of CPLEX, as far as HiGHS, CBC and GLPK read it alike. A program is no Instance, so it is
// read only to be checked.
namespace sdpn {

/// The version of the names and the order of the columns, on which a solver's answer depends.
inline constexpr int kProgramVersion = 1;

/// The significant digits that the program's numbers are written with.
int digits_for(const LinearProgram& program);
/// A solver numbers the columns as the program does, up to the last integer one.
std::string program_text(const LinearProgram& program, int digits, const Budget& budget);

/// A program that is minimised comes back with its objective negated. The columns are in the order of their
/// first mention.
LinearProgram read_program(const Source& source);

struct ProgramFile {
  LinearProgram program;
  std::string name;
};

/// The bytes may be compressed. Nothing if they are not in this format.
std::optional<ProgramFile> program_in(std::string bytes, const std::string& name, const ReadOptions& options,
                                      const Budget& budget);

}  // namespace sdpn
