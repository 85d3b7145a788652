// Miners put a silent transition in front of every skip, loop and parallel block, so the transitions that
// compete for a place are often all silent. Each is described by the first activities that can follow it, and
// the place by the last activities before it.
#include "formats/reports/activities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "formats/questions/node_names.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class SilentWalk {
 public:
  enum class Direction : std::uint8_t { forward, backward };

  SilentWalk(const Net& net, const std::vector<std::uint32_t>& activity_of, Direction direction)
      : net_(net),
        activity_of_(activity_of),
        forward_(direction == Direction::forward),
        beyond_(forward_ ? consumers_of(net) : producers_of(net)),
        recorders_(recorders_of(net)),
        seen_in_(net.place_count()) {}

  Neighbours from_transition(TransitionId transition) {
    ++walk_;
    enter(transition);
    return finish();
  }

  Neighbours from_places(const std::vector<PlaceId>& places) {
    ++walk_;
    for (const PlaceId place : places) reach(place);
    return finish();
  }

 private:
  void reach(PlaceId place) {
    if (!recorders_[place] && std::exchange(seen_in_[place], walk_) != walk_) pending_.push_back(place);
  }

  void enter(TransitionId transition) {
    if (activity_of_[transition] != kNone) return found_.activities.push_back(activity_of_[transition]);
    const auto arcs = forward_ ? net_.outputs(transition) : net_.inputs(transition);
    if (std::ranges::all_of(arcs, [&](const Arc& arc) { return recorders_[arc.place]; }))
      found_.has_boundary = true;
    for (const Arc& arc : arcs) reach(arc.place);
  }

  Neighbours finish() {
    while (!pending_.empty()) {
      const PlaceId place = pending_.back();
      pending_.pop_back();
      if (beyond_[place].empty() || (!forward_ && net_.tokens(place) > 0)) found_.has_boundary = true;
      for (const TransitionId transition : beyond_[place]) enter(transition);
    }
    sort_unique(found_.activities);
    return std::exchange(found_, {});
  }

  const Net& net_;
  const std::vector<std::uint32_t>& activity_of_;
  bool forward_;
  Rows<TransitionId> beyond_;
  std::vector<bool> recorders_;
  std::vector<std::size_t> seen_in_;  // the latest walk that reached the place
  std::size_t walk_ = 0;
  std::vector<PlaceId> pending_;
  Neighbours found_;
};

std::vector<ActivityChoice> choices_by_consumers(const Net& net) {
  const Rows<TransitionId> consumers = consumers_of(net);
  std::vector<ActivityChoice> choices;
  Interner<TransitionId> sets;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (consumers[place].size() < 2) continue;
    const auto set = sets.intern(consumers[place]);
    if (set.is_new) {
      choices.emplace_back();
      for (const TransitionId transition : consumers[place])
        choices.back().alternatives.push_back({transition, {}});
    }
    choices[set.index].places.push_back(place);
  }
  return choices;
}

std::vector<std::string> activity_names(const ActivityReport& report,
                                        const std::vector<std::uint32_t>& activities) {
  std::vector<std::string> names;
  for (const std::uint32_t activity : activities) names.push_back(report.activities[activity].name);
  return names;
}

std::vector<std::string> transition_ids(const Net& net, const std::vector<TransitionId>& transitions) {
  std::vector<std::string> ids;
  for (const TransitionId transition : transitions) ids.emplace_back(net.transition_id(transition));
  return ids;
}

std::vector<std::string> place_ids(const Net& net, const std::vector<PlaceId>& places) {
  std::vector<std::string> ids;
  for (const PlaceId place : places) ids.emplace_back(net.place_id(place));
  return ids;
}

std::string in_words(const ActivityReport& report, const Neighbours& neighbours, const char* boundary) {
  std::vector<std::string> names = activity_names(report, neighbours.activities);
  for (std::string& name : names) name = as_listed(name);
  if (neighbours.has_boundary) names.emplace_back(boundary);
  return names.empty() ? "no activity" : abridged_list(names);
}

Json choice_as_json(const Net& net, const ActivityReport& report, const ActivityChoice& choice) {
  std::vector<Json> alternatives;
  std::vector<std::uint32_t> competing;
  for (const auto& [transition, next] : choice.alternatives) {
    append(competing, next.activities);
    alternatives.push_back(
        Json::object({{"transition", net.transition_id(transition)},
                      {"silent", net.transition_look(transition).invisible},
                      {"rate", net.rate(transition)},
                      {"controllable", net.is_controllable(transition)},
                      {"activities", Json::strings(activity_names(report, next.activities))},
                      {"can_end", next.has_boundary}}));
  }
  sort_unique(competing);
  return Json::object({{"places", Json::strings(place_ids(net, choice.places))},
                       {"after", Json::strings(activity_names(report, choice.after.activities))},
                       {"at_start", choice.after.has_boundary},
                       {"activities", Json::strings(activity_names(report, competing))},
                       {"alternatives", Json::array(alternatives)}});
}

}  // namespace

ActivityReport activities_of(const Net& net, const Budget& budget) {
  ActivityReport report;
  std::vector<std::uint32_t> activity_of(net.transition_count(), kNone);
  report.activities = activities_in(net);
  for (std::uint32_t activity = 0; activity < report.activities.size(); ++activity) {
    for (const TransitionId transition : report.activities[activity].transitions)
      activity_of[transition] = activity;
  }
  report.silent = static_cast<std::size_t>(std::ranges::count(activity_of, kNone));

  report.choices = choices_by_consumers(net);
  SilentWalk forward(net, activity_of, SilentWalk::Direction::forward);
  SilentWalk backward(net, activity_of, SilentWalk::Direction::backward);
  std::size_t mentions = 0;
  for (ActivityChoice& choice : report.choices) {
    choice.after = backward.from_places(choice.places);
    mentions += choice.after.activities.size();
    for (Alternative& alternative : choice.alternatives) {
      budget.check();
      alternative.next = forward.from_transition(alternative.transition);
      mentions += alternative.next.activities.size();
    }
    budget.require_size(static_cast<double>(mentions), "the list of choices", "leave out --activities");
  }
  return report;
}

std::string activities_as_text(const Net& net, const ActivityReport& report) {
  std::size_t width = 0;
  for (const Activity& activity : report.activities) width = std::max(width, as_listed(activity.name).size());
  std::string text = fmt::format("\nactivities  {}, and {}\n", report.activities.size(),
                                 counted(report.silent, "silent transition"));
  for (const auto& [name, transitions] : report.activities)
    text += fmt::format("  {:<{}}  {}\n", as_listed(name), width,
                        abridged_list(transition_ids(net, transitions)));

  text += fmt::format("\nchoices     {}\n", report.choices.size());
  for (const ActivityChoice& choice : report.choices) {
    put(text, "  at ", abridged_list(place_ids(net, choice.places)), ", after ",
        in_words(report, choice.after, "the start"), '\n');
    for (const auto& [transition, next] : choice.alternatives) {
      put(text, "    ", net.transition_look(transition).invisible ? "silently on to " : "",
          in_words(report, next, "the end"), "  (", net.transition_id(transition),
          net.rate(transition) == 1 ? "" : ", rate " + abridged(net.rate(transition)),
          net.is_controllable(transition) ? ", controllable" : "", ")\n");
    }
  }
  return text;
}

Json::Members activities_as_json(const Net& net, const ActivityReport& report) {
  std::vector<Json> activities;
  for (const auto& [name, transitions] : report.activities) {
    activities.push_back(
        Json::object({{"name", name}, {"transitions", Json::strings(transition_ids(net, transitions))}}));
  }
  std::vector<Json> choices;
  for (const ActivityChoice& choice : report.choices) choices.push_back(choice_as_json(net, report, choice));
  return {
      {"activities", Json::array(activities)}, {"silent", report.silent}, {"choices", Json::array(choices)}};
}

}  // namespace sdpn
