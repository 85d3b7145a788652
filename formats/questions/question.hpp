#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/diagram.hpp>
#include <sdpn/formats.hpp>

// The question flags, which every tool and every corpus applies to the instance that it reads.
namespace sdpn {

/// A question as the user typed it: for each flag, its arguments in order.
struct Question {
  using Arguments = std::vector<std::string>;

  Arguments threshold;
  Arguments control;
  Arguments rate;
  Arguments reward;
  Arguments goal;
  Arguments mark;
  Arguments evidence;
  Arguments map;
  Arguments objective;
  Arguments evid;
  Arguments query;
  /// Maximise over every variable that is not observed.
  bool mpe = false;
  Arguments cost = {};
  Arguments final_marking = {};
  bool must_finish = false;
};

struct QuestionFlag {
  std::string_view name;
  Question::Arguments Question::*arguments;
  std::optional<Problem> only_for;
  std::string_view example;
  std::string_view help;
};

inline constexpr std::array kQuestionFlags = {
    QuestionFlag{"threshold", &Question::threshold, std::nullopt, "Q",
                 "ask whether the best value is above Q"},
    QuestionFlag{"control", &Question::control, Problem::net, "t1,t5",
                 "the controllable transitions or labels"},
    QuestionFlag{"rate", &Question::rate, Problem::net, "t1=1/3", "change a transition's rate"},
    QuestionFlag{"reward", &Question::reward, Problem::net, "p5,p6=-1",
                 "pay once these were all marked or fired"},
    QuestionFlag{"goal", &Question::goal, Problem::net, "'(p5|p6)&!p7'",
                 "pay 1 if what was marked or fired fits"},
    QuestionFlag{"mark", &Question::mark, Problem::net, "p1,p2=3", "the initial marking"},
    QuestionFlag{"cost", &Question::cost, Problem::net, "t1=3", "pay this each time that it fires"},
    QuestionFlag{"final", &Question::final_marking, Problem::net, "p1,p2=2",
                 "the marking in which a run is finished"},
    QuestionFlag{"evidence", &Question::evidence, Problem::bayes, "c=0,d=1", "the observed states"},
    QuestionFlag{"map", &Question::map, Problem::bayes, "a,b", "the variables to maximise over"},
    QuestionFlag{"objective", &Question::objective, Problem::bayes, "joint|conditional",
                 "P(f, e) or P(e given f)"},
    QuestionFlag{"evid", &Question::evid, Problem::bayes, "FILE", "evidence from a UAI file"},
    QuestionFlag{"query", &Question::query, Problem::bayes, "FILE", "MAP variables from a UAI file"},
};

/// A reward or goal on transitions adds places to a net.
/// A flag replaces all of its kind in the instance, except that a rate replaces only that rate.
void ask(const Question& question, Instance& instance, const ReadOptions& options = {},
         const Budget& budget = Budget::standard());
/// The same, and refuses what the file says beyond the model if that now matters to policies of this kind.
void ask(const Question& question, Document& document, PolicyKind kind, const ReadOptions& options,
         const Budget& budget);
/// A diagram takes only a threshold.
void ask(const Question& question, Diagram& diagram);

}  // namespace sdpn
