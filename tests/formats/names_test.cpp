// A name means what `info` lists under it, and one that could mean two things is reported.
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/io/strings.hpp"
#include "formats/questions/lists.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/questions/question.hpp"
#include "formats/reports/activities.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// One token, for which t1, t2 and t4 compete at the rates 1, 2 and 4. So a value in sevenths tells the set.
Net sevenths(const std::vector<NodeLook>& looks) {
  Net net = net_of("i", {"t1: i -> o", "t2@2: i -> o", "t4@4: i -> o"});
  NetLook look;
  look.transitions = looks;
  net.set_look(std::move(look));
  return net;
}

NodeLook activity(std::string label) { return {std::move(label), std::nullopt, false}; }
NodeLook silent_step(std::string label) { return {std::move(label), std::nullopt, true}; }

struct Reply {
  Rational value;
  std::string warnings;
};

Reply reply_to(Instance instance, const Question& question) {
  Reply reply;
  ReadOptions options;
  options.warn = [&](const Location& /*where*/, const std::string& text) { reply.warnings += text + '\n'; };
  ask(question, instance, options);
  reply.value = optimum_of(instance);
  return reply;
}

Question question_of(Question::Arguments Question::*flag, const std::string& argument,
                     const std::string& goal = {}) {
  Question question;
  if (!goal.empty()) question.goal = {goal};
  question.*flag = {argument};
  return question;
}

Reply reply_to_goal(const Net& net, const std::string& goal) {
  return reply_to(net, question_of(&Question::goal, goal));
}

bool is_quietly(const Reply& reply, const Rational& value) {
  return reply.value == value && reply.warnings.empty();
}

}  // namespace

TEST_CASE("a name of a place and of an activity means the place, with a warning, unless a prefix decides") {
  const Net net = sevenths({activity("o"), activity("place:i")});
  const Reply bare = reply_to_goal(net, "o | (o & t2)");
  CHECK(bare.value == 1);
  CHECK(bare.warnings ==
        "'o' is taken as the place 'o', and not as the transition 't1' with the label 'o'; put place: or "
        "transition: before it to say which\n");
  CHECK(is_quietly(reply_to_goal(net, "place:o"), 1));
  for (const char* goal : {"transition:o", "transition:'o' & place:o", "\"transition:o\" & i"})
    CHECK(is_quietly(reply_to_goal(net, goal), Rational(1, 7)));
  CHECK(is_quietly(reply_to(net, question_of(&Question::reward, "transition:o,place:o=7")), 1));
  CHECK(is_quietly(reply_to(net, question_of(&Question::control, "o", "t2")), Rational(1, 3)));

  // A label that looks like a prefix keeps its meaning.
  const Reply prefixed = reply_to_goal(net, "place:i");
  CHECK((prefixed.value == Rational(2, 7) && has(prefixed.warnings, "not as the place 'i'")));
  CHECK(
      has(error_of([&] { reply_to_goal(net, "place:t1"); }), "'t1' is a transition, and a place is needed"));
  CHECK(has(error_of([&] { reply_to(net, question_of(&Question::control, "place:o")); }),
            "is a place, and a transition is needed"));
  CHECK(has(error_of([&] { reply_to_goal(net, "transition:t3"); }), "no transition 't3'; did you mean"));
}

TEST_CASE("an id comes before a label, with a warning if they differ") {
  const Reply reply = reply_to_goal(sevenths({activity("t2")}), "t2");
  CHECK((reply.value == Rational(2, 7) && has(reply.warnings, "not as the transition 't1'")));
  CHECK(is_quietly(reply_to_goal(sevenths({activity("t1")}), "t1"), Rational(1, 7)));
}

TEST_CASE("a silent transition is not the activity whose name it kept") {
  const Net net = sevenths({activity("pay"), silent_step("pay"), silent_step("skip")});
  for (const Format format : {Format::pnml, Format::prom, Format::pipe, Format::slpn}) {
    INFO(name_of(format));
    CHECK(is_quietly(reply_to_goal(std::get<Net>(parse(write(net, format))), "pay"), Rational(1, 7)));
  }
  CHECK(is_quietly(reply_to(net, question_of(&Question::rate, "pay=6", "t2")), Rational(1, 6)));
  const Reply skipped = reply_to_goal(net, "skip");
  CHECK((skipped.value == Rational(4, 7) && has(skipped.warnings, "'skip' is no activity")));
}

TEST_CASE("every label works in every flag as it is listed") {
  for (const std::string& label :
       std::vector<std::string>{"Lift, dock area", "a,b,,c,", "Check (5 min)", "R&D | QA!", "Close\\nperiod",
                                "a\\\\b", "a\\,b", "end\\", "two\nlines", "a,\tb\\", "it's", "'a' & 'b'",
                                "say \"no\"", "x=1", "x=1,y=2", " padded ", std::string(200, 'a')}) {
    const Net net = sevenths({activity(label), activity("other")});
    const std::string listed = as_listed(label);
    INFO(listed);
    CHECK(has(activities_as_text(net, activities_of(net, Budget::standard())), "  " + listed + "  "));
    // A shell takes the outer quotes away.
    for (const std::string& typed : {label, listed, listed.substr(1, listed.size() - 2)}) {
      CHECK(is_quietly(reply_to_goal(net, typed), Rational(1, 7)));
      CHECK(is_quietly(reply_to(net, question_of(&Question::reward, typed + "=14")), 2));
      CHECK(is_quietly(reply_to(net, question_of(&Question::control, typed, "t2")), Rational(1, 3)));
      CHECK(is_quietly(reply_to(net, question_of(&Question::rate, typed + "=6", "t1")), Rational(1, 2)));
    }
    CHECK(is_quietly(reply_to_goal(net, "!(" + listed + " | 'other')"), Rational(4, 7)));
    for (const std::string& item : {listed, as_list_item(label)}) {
      CHECK(is_quietly(reply_to(net, question_of(&Question::control, item + ",other", "t4")), 1));
      CHECK(is_quietly(reply_to(net, question_of(&Question::rate, "other=1," + item + "=5", "t1")),
                       Rational(1, 2)));
    }
  }
}

TEST_CASE("an argument that is a name and also a list or a formula is the latter, with a warning") {
  const Reply list = reply_to(sevenths({activity("t2,t4")}), question_of(&Question::control, "t2,t4", "t1"));
  CHECK((list.value == 1 && has(list.warnings, "is taken as a list")));
  const Net net = sevenths({activity("t2 | t4")});
  const Reply formula = reply_to_goal(net, "t2 | t4");
  CHECK((formula.value == Rational(6, 7) && has(formula.warnings, "is taken as a formula")));
  CHECK(is_quietly(reply_to_goal(net, "'t2 | t4'"), Rational(1, 7)));

  const Net overlapping = sevenths({activity("t1,x"), activity("x,t2")});
  CHECK(has(error_of([&] { reply_to(overlapping, question_of(&Question::control, "t1,x,t2")); }),
            "in several ways"));
  CHECK(has(error_of([&] { reply_to(overlapping, question_of(&Question::control, "t1,x,t3")); }),
            "no transition 't3'"));
  CHECK(has(error_of([] { reply_to_goal(sevenths({activity("Check (5 min)")}), "Check (5 min) & t2"); }),
            "did you mean 'Check (5 min)'? Put it in quotes"));
}

TEST_CASE("several values in one reward get the right form") {
  CHECK(error_of([] {
          reply_to(sevenths({}), question_of(&Question::reward, "i,t1=1,o=-2"));
        }).ends_with("repeat it: --reward i,t1=1 --reward o=-2"));
}

TEST_CASE("a state may contain commas") {
  const Instance network = parse(
      "<BIF VERSION='0.3'><NETWORK><NAME>n</NAME><VARIABLE><NAME>age, in "
      "years</NAME><OUTCOME>(0,18]</OUTCOME>"
      "<OUTCOME>(18,99]</OUTCOME></VARIABLE><DEFINITION><FOR>age, in years</FOR><TABLE>0.25 0.75</TABLE>"
      "</DEFINITION></NETWORK></BIF>");
  CHECK(is_quietly(reply_to(network, question_of(&Question::evidence, "age, in years=(0,18]")),
                   Rational(1, 4)));
  CHECK(is_quietly(reply_to(network, question_of(&Question::map, "age, in years")), Rational(3, 4)));
}

}  // namespace sdpn::test
