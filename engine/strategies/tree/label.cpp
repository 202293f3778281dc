#include "engine/strategies/tree/label.h"

#include <algorithm>

#include "engine/logic/bounded.h"

namespace ltlrace::tree {
namespace {

using Claims = std::vector<Claim>;

bool is_one_of(Kind kind, std::initializer_list<Kind> kinds) {
  return std::ranges::find(kinds, kind) != kinds.end();
}

/// The rules for one claim, on a branch whose latest state is `now`.
class Rules {
 public:
  Rules(TermStore& store, const Claim& claim, std::size_t now)
      : store_(store), claim_(claim), formula_(claim.formula), kind_(formula_.kind()), now_(now) {}

  Expansion apply() const {
    switch (kind_) {
      case Kind::And:
      case Kind::Or:
      case Kind::Implies: return junction();
      case Kind::Iff:
        return {"Equivalence",
                {{{formula_[0], true, claim_.state}, operand(1)},
                 {{formula_[0], false, claim_.state}, operand(1, false)}}};
      case Kind::Ite:
        return {"Conditional",
                {{{formula_[0], true, claim_.state}, operand(1)},
                 {{formula_[0], false, claim_.state}, operand(2)}}};
      case Kind::Tomorrow:
      case Kind::WeakTomorrow:
      case Kind::Yesterday:
      case Kind::WeakYesterday: {
        Expansion result{past() ? "Yesterday" : "Tomorrow", {}};
        add_with_neighbour(result, {}, formula_[0]);
        return result;
      }
      case LTLRACE_FIXPOINT_KINDS: return fixpoint();
      case LTLRACE_BOUNDED_KINDS: return window();
      case LTLRACE_TERM_KINDS:
      case Kind::Not:
      case LTLRACE_QUANTIFIER_KINDS: break;
    }
    unexpected_operator(kind_);
  }

 private:
  bool past() const { return category(kind_) == Category::Past; }

  Claim operand(std::size_t i, bool same_sign = true) const {
    return {formula_[i], claim_.holds == same_sign, claim_.state};
  }

  Expansion junction() const {
    const bool all = (kind_ == Kind::And) == claim_.holds;
    Expansion result{all ? "Conjunction" : "Disjunction", {}};
    for (std::size_t i = 0; i < formula_.size(); ++i) {
      if (i == 0 || !all) result.children.emplace_back();
      result.children.back().push_back(operand(i, kind_ != Kind::Implies || i == 1));
    }
    return result;
  }

  /// `a U b` is `b | (a & X(a U b))`, and `a R b` is `(a & b) | (b & wX(a R b))`. The others differ
  /// in direction, in strength, or in having no `a`. Negation turns each kind into the other.
  Expansion fixpoint() const {
    const bool until = claim_.holds == is_one_of(kind_, {Kind::Eventually, Kind::Until,
                                                         Kind::WeakUntil, Kind::Once, Kind::Since});
    const bool binary = formula_.size() == 2;
    const Claim b = operand(formula_.size() - 1);
    Expansion result{past() ? (until ? "Since" : "Triggered") : (until ? "Until" : "Release"), {}};
    if (until) {
      result.children.push_back({b});
      add_with_neighbour(result, binary ? Claims{operand(0)} : Claims{}, formula_);
    } else {
      if (binary) result.children.push_back({operand(0), b});
      add_with_neighbour(result, {b}, formula_);
    }
    return result;
  }

  /// `a U[m,n] b` is `a & X(a U[m-1,n-1] b)` until its window opens. From then on `b` will do too,
  /// and when the window closes, only `b` will. The others differ as their unbounded forms do.
  Expansion window() const {
    const TimeWindow window = window_of(formula_);
    const bool until = claim_.holds != window.universal;
    const Claims a = window.guard ? Claims{operand(2)} : Claims{};
    const Claims b = window.low == 0 ? Claims{operand(formula_.size() - 1)} : Claims{};
    Expansion result{"Window", {}};
    if (window.high == 0) return {result.rule, {b}};
    std::vector<Term> children(formula_.children().begin(), formula_.children().end());
    children[0] = store_.numeral(std::max<std::int64_t>(window.low - 1, 0), Sort::integer());
    children[1] = store_.numeral(window.high - 1, Sort::integer());
    if (until && !b.empty()) result.children.push_back(b);
    if (!until && !a.empty()) result.children.emplace_back(b).push_back(a[0]);
    add_with_neighbour(result, until ? a : b, store_.rebuild(formula_, children));
    return result;
  }

  /// Adds the child that has `claims`, and `formula` in the neighbouring state, if there can be
  /// one.
  void add_with_neighbour(Expansion& result, Claims claims, Term formula) const {
    const bool weak =
        claim_.holds ==
        is_one_of(kind_, {Kind::WeakTomorrow, Kind::Always, Kind::Release, Kind::WeakUntil,
                          Kind::WeakYesterday, Kind::Historically, Kind::Triggered,
                          Kind::BoundedAlways, Kind::BoundedHistorically});
    if (!past()) {
      claims.push_back({formula, claim_.holds, claim_.state + 1, weak && claim_.state == now_});
    } else if (claim_.state > 0) {
      claims.push_back({formula, claim_.holds, claim_.state - 1});
    } else if (!weak) {
      return;
    }
    result.children.push_back(std::move(claims));
  }

  TermStore& store_;
  Claim claim_;
  Term formula_;
  Kind kind_;
  std::size_t now_;
};

}  // namespace

void Label::add(const Claims& claims) {
  for (Claim claim : claims) {
    for (; claim.formula.is(Kind::Not); claim.holds = !claim.holds)
      claim.formula = claim.formula[0];
    if (!made_.insert(claim).second) continue;
    if (claim.state > state_) {
      requests_.push_back(claim);
      continue;
    }
    clashes_ |= claim.formula.is(claim.holds ? Kind::False : Kind::True) ||
                made_.contains({claim.formula, !claim.holds, claim.state});
    if (!claim.formula.has(Trait::Temporal) ||
        category(claim.formula.kind()) == Category::Quantifier) {
      first_order_.push_back(claim);
    } else {
      (Rules(*store_, claim, state_).apply().children.size() > 1 ? branching_ : single_)
          .push_back(claim);
    }
  }
}

Expansion Label::expand() {
  Claims& source = single_.empty() ? branching_ : single_;
  Expansion expansion = Rules(*store_, source.back(), state_).apply();
  source.pop_back();
  // If one child adds nothing to the label, the others can only lose models.
  const auto met = std::ranges::find_if(expansion.children, [&](const Claims& child) {
    return std::ranges::all_of(child, [&](const Claim& claim) { return made_.contains(claim); });
  });
  if (met != expansion.children.end()) expansion.children.assign(1, Claims());
  return expansion;
}

Claims Label::claims() const {
  Claims all;
  for (const Claims* part : {&first_order_, &single_, &branching_, &requests_}) {
    all.insert(all.end(), part->begin(), part->end());
  }
  return all;
}

}  // namespace ltlrace::tree
