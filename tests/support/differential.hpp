#pragma once

#include <cstdint>
#include <string_view>

#include <sdpn/formats.hpp>

// Checks of everything against the reference engine. Each throws std::logic_error at the first disagreement.
namespace sdpn::test {

void expect(bool holds, std::string_view what, std::string_view where);
bool encloses(const Interval& interval, const Rational& value);
bool is_safc(const Instance& instance);

/// A SAFC net, a network or a formula, by turns. Its threshold is the optimum, or just below it.
Instance random_question(std::uint64_t seed);

/// The same with a net that is rarely SAFC. Every third one is numerically hard.
Instance random_looping_question(std::uint64_t seed);

/// z3 is slow to start, so a caller may leave it out of most rounds.
enum class WithZ3 : std::uint8_t { no, yes };

/// Every engine, in every mode, gives the reference's optimum and a witness that attains it.
void check_engines(const Instance& instance, WithZ3 z3);
/// Every reduction, alone and chained, keeps values, thresholds and witnesses, and passes verify().
void check_reductions(const Instance& instance, WithZ3 z3);
/// The format gives the instance back, as far as it can hold it, and then the same bytes again.
void check_round_trip(const Instance& instance, Format format);
void check_round_trips(const Instance& instance);

}  // namespace sdpn::test
