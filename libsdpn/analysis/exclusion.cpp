// Level by level, cells that need outcomes of the same earlier groups are packed into one group, as long as
// no two need the same outcomes. Since each earlier group has one outcome in a run, at most one cell of the
// new group is enabled, which is the invariant.
#include "libsdpn/analysis/exclusion.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/random.hpp"

namespace sdpn {
namespace {

struct CellRange {
  CellId begin;
  CellId end;
};

std::vector<CellRange> levels_of(const Cells& cells) {
  std::vector<CellRange> levels;
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    if (levels.empty() || cells.level(cell) != cells.level(cell - 1)) levels.push_back({cell, cell});
    ++levels.back().end;
  }
  return levels;
}

// A guess at which cells belong in one group, so that the result does not depend on the order of the file.
// Cells are kin if they feed one place, or feed the only input in which two kindred cells differ. A wrong
// guess costs speed only: Packer proves every exclusion.
DisjointSets kinship(const Cells& cells, const std::vector<CellRange>& levels) {
  DisjointSets kin(cells.size());
  for (PlaceId place = 0; place < cells.net().place_count(); ++place) {
    const auto producers = cells.producers(place);
    for (const TransitionId producer : producers)
      kin.unite(cells.cell_of(producers.front()), cells.cell_of(producer));
  }
  const auto source = [&](const Arc& arc) { return cells.producers(arc.place).front(); };
  const auto produced = [&](const Arc& arc) { return !cells.producers(arc.place).empty(); };
  const auto scramble = [](std::uint64_t value) { return Random(value).next(); };
  std::vector<std::uint32_t> kin_count(cells.size());
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    for (CellId cell = level->begin; cell < level->end; ++cell) ++kin_count[kin.find(cell)];
    std::unordered_map<std::uint64_t, CellId> feeder_beside;
    for (CellId cell = level->begin; cell < level->end; ++cell) {
      if (kin_count[kin.find(cell)] < 2) continue;
      std::uint64_t all_inputs = scramble(~std::uint64_t{kin.find(cell)});
      for (const Arc& arc : cells.inputs(cell)) all_inputs += produced(arc) ? scramble(source(arc)) : 0;
      for (const Arc& arc : cells.inputs(cell)) {
        if (!produced(arc)) continue;
        const CellId feeder = cells.cell_of(source(arc));
        kin.unite(feeder,
                  feeder_beside.try_emplace(all_inputs - scramble(source(arc)), feeder).first->second);
      }
    }
  }
  return kin;
}

class Packer {
 public:
  explicit Packer(const Cells& cells)
      : cells_(cells), group_of_(cells.size(), kNone), outcome_of_(cells.net().transition_count(), kNone) {}

  std::vector<std::uint32_t> run() && {
    const std::vector<CellRange> levels = levels_of(cells_);
    DisjointSets kin = kinship(cells_, levels);
    for (const CellRange& level : levels) {
      pack(level, kin);
      number_outcomes(level);
    }
    return std::move(group_of_);
  }

 private:
  // A cell that needs exactly one outcome from each of some groups: its scope and its row in that scope.
  struct Candidate {
    std::uint32_t kin;
    std::uint32_t scope;
    CellId cell;
    std::uint32_t row;

    auto operator<=>(const Candidate&) const = default;
  };

  // Fills needs_ with (group, outcome) pairs; false if some input place can come from several outcomes.
  bool collect_needs(CellId cell) {
    needs_.clear();
    for (const Arc& arc : cells_.inputs(cell)) {
      if (cells_.net().tokens(arc.place) > 0) continue;
      const auto producers = cells_.producers(arc.place);
      const std::uint32_t outcome = outcome_of_[producers.front()];
      if (std::ranges::any_of(producers, [&](TransitionId other) { return outcome_of_[other] != outcome; }))
        return false;
      needs_.emplace_back(group_of_[cells_.cell_of(producers.front())], outcome);
    }
    sort_unique(needs_);
    return !needs_.empty() && std::ranges::adjacent_find(needs_, {}, &Edge::first) == needs_.end();
  }

  std::uint32_t intern_needs(Interner<std::uint32_t>& table, std::uint32_t Edge::*part) {
    key_.clear();
    for (const Edge& need : needs_) key_.push_back(need.*part);
    return table.intern(key_).index;
  }

  void pack(CellRange level, DisjointSets& kin) {
    std::vector<Candidate> candidates;
    for (CellId cell = level.begin; cell < level.end; ++cell) {
      if (level.end - level.begin > 1 && collect_needs(cell)) {
        candidates.push_back(
            {kin.find(cell), intern_needs(scopes_, &Edge::first), cell, intern_needs(rows_, &Edge::second)});
      } else {
        group_of_[cell] = group_count_++;
      }
    }
    std::sort(candidates.begin(), candidates.end());
    open_group_.resize(scopes_.size(), kNone);
    row_owner_.resize(rows_.size(), kNone);
    for (auto unit = candidates.begin(); unit != candidates.end();) {
      const auto end = std::find_if(unit, candidates.end(), [&](const Candidate& other) {
        return other.kin != unit->kin || other.scope != unit->scope;
      });
      std::uint32_t& group = open_group_[unit->scope];
      const auto clashes = [&](const Candidate& candidate) { return row_owner_[candidate.row] == group; };
      if (group == kNone || std::any_of(unit, end, clashes)) group = group_count_++;
      for (; unit != end; ++unit) {
        if (clashes(*unit)) group = group_count_++;
        row_owner_[unit->row] = group;
        group_of_[unit->cell] = group;
      }
    }
  }

  void number_outcomes(CellRange level) {
    for (CellId cell = level.begin; cell < level.end; ++cell) {
      for (const TransitionId transition : cells_.transitions(cell)) {
        key_.assign(1, group_of_[cell]);
        for (const Arc& arc : cells_.net().outputs(transition)) key_.push_back(arc.place);
        outcome_of_[transition] = outcomes_.intern(key_).index;
      }
    }
  }

  const Cells& cells_;
  std::vector<std::uint32_t> group_of_;
  std::vector<std::uint32_t> outcome_of_;  // per transition; distinct across groups
  std::uint32_t group_count_ = 0;
  Interner<std::uint32_t> outcomes_;
  Interner<std::uint32_t> scopes_;
  Interner<std::uint32_t> rows_;
  std::vector<std::uint32_t> open_group_;  // per scope, the one group that still takes cells
  std::vector<std::uint32_t> row_owner_;   // per row, the last group that took it
  std::vector<Edge> needs_;
  std::vector<std::uint32_t> key_;
};

}  // namespace

ExclusiveGroups::ExclusiveGroups(const Cells& cells) : group_of_(Packer(cells).run()) {
  std::vector<Edge> membership;
  std::uint32_t count = 0;
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    membership.emplace_back(group_of_[cell], cell);
    count = std::max(count, group_of_[cell] + 1);
  }
  members_ = Rows<CellId>::grouped(count, membership);
}

}  // namespace sdpn
