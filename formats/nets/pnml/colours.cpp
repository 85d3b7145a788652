#include "formats/nets/pnml/colours.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace sdpn::pnml {
namespace {

Element only_child(const Audit& audit, Element element) {
  const Element child = element.first_child();
  if (!child) refuse(audit.source(), element, "coloured tokens");
  if (const Element second = child.next_sibling()) audit.refuse_element(second);
  return child;
}

Tokens checked_total(const Source& source, const Rational& total, Element where) {
  return source.count(total.to_string(), "a number of tokens", Net::kMaxTokens, where.at());
}

void require_black_token(const Audit& audit, Element value) {
  if (!value.is("value") || !only_child(audit, value).is("token"))
    refuse(audit.source(), value, "coloured tokens");
}

Tokens tokens_of_multiset(const Audit& audit, Element multiset) {
  audit.allow_only(multiset, {}, {"item"});
  Rational total;
  multiset.for_each_child([&](Element item) {
    audit.allow_only(item, {}, {"value", "multiplicity"});
    if (!item.child("value")) refuse(audit.source(), item, "coloured tokens");
    require_black_token(audit, item.child("value"));
    total += audit.source().count(audit.leaf_text(item.child("multiplicity")), "a multiplicity",
                                  Net::kMaxTokens, item.at());
  });
  return checked_total(audit.source(), total, multiset);
}

}  // namespace

DotSort::DotSort(const Audit& audit, const Survey& survey) : audit_(audit) {
  std::vector<Element> declared;
  for (const Element& declaration : survey.declarations) {
    declaration.child("structure").child("declarations").for_each_child([&](Element each) {
      declared.push_back(each);
    });
  }
  for (const Element& each : declared) {
    if (each.is("namedsort") && each.first_child().is("dot")) sorts_.insert(each.attribute("id"));
  }
  // TAPAAL has it built in.
  if (std::ranges::none_of(declared, [](Element each) { return each.attribute("id") == "dot"; }))
    sorts_.insert("dot");
  for (const Element& each : declared) {
    if (each.is("variabledecl") && is_sort(each.first_child())) variables_.insert(each.attribute("id"));
  }

  const std::string type = lowered(survey.net.attribute("type"));
  if (!has(type, "symmetricnet") && !has(type, "highlevelnet") && !has(type, "hlpng")) return;
  const auto is_plain = [&](Element place) { return is_type(place.child("type")); };
  if (survey.places.empty() || !std::ranges::all_of(survey.places, is_plain))
    refuse(audit.source(), survey.net, "the colours of high-level and symmetric nets");
}

bool DotSort::is_sort(Element sort) const {
  return sort.is("dot") || (sort.is("usersort") && sorts_.contains(sort.attribute("declaration")));
}

bool DotSort::is_type(Element label) const {
  if (const Element structure = label.child("structure")) return is_sort(only_child(audit_, structure));
  return sorts_.contains(label.child("text").text());
}

bool DotSort::is_one_token(Element term) const {
  return term.is("dotconstant") || (term.is("all") && is_sort(term.first_child())) ||
         (term.is("useroperator") && sorts_.contains(term.attribute("declaration"))) ||
         (term.is("variable") && variables_.contains(term.attribute("refvariable")));
}

// "2'dot", which counts only where the structure is left out.
Tokens DotSort::count_in_text(Element label) const {
  const std::string text = label.child("text").text();
  std::string_view colour = text;
  const std::string_view number = take_until(colour, '\'');
  if (!sorts_.contains(trimmed(colour))) refuse(audit_.source(), label, "coloured tokens");
  return audit_.source().count(trimmed(number), "a number of tokens", Net::kMaxTokens, label.at());
}

Tokens DotSort::count(Element label) const {
  const Source& source = audit_.source();
  audit_.allow_only(label, {}, {"text", "structure", "graphics"});
  const Element structure = label.child("structure");
  if (!structure) return count_in_text(label);
  Rational total;
  for (std::vector<std::pair<Element, Tokens>> pending = {{only_child(audit_, structure), 1}};
       !pending.empty();) {
    const Element term = pending.back().first;
    Tokens factor = pending.back().second;
    pending.pop_back();
    if (is_one_token(term)) {
      total += factor;
      continue;
    }
    if (!term.is("numberof") && !term.is("add") && !term.is("scalarproduct"))
      refuse(source, term, "coloured tokens");
    audit_.allow_only(term, {}, {"subterm"});
    Element operand = term.first_child();
    if (const Element number = operand.first_child(); !term.is("add") && number.is("numberconstant")) {
      const Tokens times =
          source.count(number.attribute("value"), "a number of tokens", Net::kMaxTokens, number.at());
      factor = checked_total(source, Rational(factor) * times, number);
      operand = operand.next_sibling();
    }
    if (!operand) refuse(source, term, "coloured tokens");
    for (; operand; operand = operand.next_sibling())
      pending.emplace_back(only_child(audit_, operand), factor);
  }
  return checked_total(source, total, label);
}

std::optional<Tokens> snakes_tokens(const Audit& audit, Element label) {
  const Source& source = audit.source();
  for (Element child = label.first_child(); child; child = child.next_sibling()) {
    if (child.is("text") || (child.is("value") && !child.first_child())) continue;
    if (is_one_of(child.name(), {"inhibitor", "test", "flush"}))
      refuse(source, child, lowered(child.name()) + " arcs");
    if (is_one_of(child.name(), {"variable", "expression", "tuple", "structure"}))
      refuse(source, child, "coloured tokens");
    if (!is_one_of(child.name(), {"value", "multiset", "multiarc"})) continue;
    audit.allow_only(label, {}, {child.name()});
    if (only_child(audit, label).is("multiset")) return tokens_of_multiset(audit, child);
    if (child.is("value")) {
      require_black_token(audit, child);
      return 1;
    }
    Tokens count = 0;
    for (Element part = child.first_child(); part; part = part.next_sibling(), ++count) {
      if (is_one_of(part.name(), {"inhibitor", "test", "flush"}))
        refuse(source, part, lowered(part.name()) + " arcs");
      require_black_token(audit, part);
    }
    return count;
  }
  return std::nullopt;
}

}  // namespace sdpn::pnml
