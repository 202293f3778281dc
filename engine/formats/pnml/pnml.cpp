#include "engine/formats/pnml/pnml.h"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "engine/actions/action_system.h"
#include "engine/formats/pnml/data.h"
#include "engine/formats/pnml/enabled.h"
#include "engine/formats/pnml/final_markings.h"
#include "engine/formats/pnml/net.h"
#include "engine/formats/pnml/net_model.h"
#include "engine/formats/pnml/run_view.h"
#include "engine/formats/pnml/safety.h"
#include "engine/formats/pnml/tokens.h"
#include "engine/formats/pnml/unwritten.h"
#include "engine/logic/simplify.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::pnml {
namespace {

class NetEncoder {
 public:
  NetEncoder(process::Builder& builder, const Net& net, bool initial_zero)
      : b_(builder), net_(net), safety_(safety_of(net)), data_(builder, net, initial_zero) {
    for (const Transition& transition : net.transitions)
      accesses_.push_back(data_.access(transition));
    if (!initial_zero) warn_of_unwritten(builder, net, accesses_);
    check_never_zero(builder, net, accesses_, data_.never_zero());
    declare_nodes();
    data_.declare_strings();
  }

  void require_runs() {
    const Term some = b_.any(fires_);
    b_.require(net_.at,
               b_.always(b_.all({b_.at_most_one(fires_),
                                 b_.make(Kind::Iff, b_.make(Kind::Not, some), b_.last())})));
    std::vector<std::vector<Term>> movers(tokens_.size());
    std::vector<std::vector<Term>> writers(net_.variables.size());
    for (std::size_t t = 0; t < fires_.size(); ++t) {
      std::vector<Term> obligations{accesses_[t].guard};
      for (const auto& [place, arcs] : net_.transitions[t].arcs) {
        obligations.push_back(tokens_[place].enables(arcs));
        if (!arcs.reset && arcs.consumed == arcs.produced) continue;
        obligations.push_back(tokens_[place].effect(arcs));
        movers[place].push_back(fires_[t]);
      }
      for (const std::size_t variable : accesses_[t].written)
        writers[variable].push_back(fires_[t]);
      b_.require(net_.transitions[t].at, b_.whenever(fires_[t], b_.all(obligations)));
    }
    for (std::size_t p = 0; p < tokens_.size(); ++p) {
      const NetPlace& place = net_.places[p];
      b_.require(place.at, tokens_[p].exactly(place.initial));
      b_.require(place.at, b_.always(invariant(p)));
      if (place.capacity) {
        b_.require(place.at,
                   b_.always(b_.make(Kind::Not, tokens_[p].at_least(*place.capacity + 1))));
      }
      require_frame(place.at, tokens_[p].unchanged(), movers[p]);
    }
    for (std::size_t v = 0; v < writers.size(); ++v) {
      require_frame(net_.variables[v].at, b_.unchanged(data_.variables()[v]), writers[v]);
    }
  }

  Term is_final(const FinalMarkings& ends) const {
    std::vector<Term> markings;
    for (const Marking& marking : ends.markings) {
      std::vector<Term> counts;
      for (std::size_t p = 0; p < tokens_.size(); ++p) {
        const Number tokens = marking.contains(p) ? marking.at(p) : 0;
        counts.push_back(ends.at_least && !tokens.is_zero() ? tokens_[p].at_least(tokens)
                                                            : tokens_[p].exactly(tokens));
      }
      markings.push_back(b_.all(counts));
    }
    return b_.any(markings);
  }

  /// Lets a property say `enabled(t)`, `deadlock` and `final`. Without `final`, only the first two.
  void offer_state_words(Input& input, Term final, bool partial) const {
    StateWords words(b_.store(), final, partial);
    for (std::size_t t = 0; t < fires_.size(); ++t) {
      std::vector<Term> conditions{
          can_write(b_.store(), accesses_[t], data_.variables(), data_.domains())};
      for (const auto& [place, arcs] : net_.transitions[t].arcs)
        conditions.push_back(tokens_[place].allows(arcs, net_.places[place].capacity));
      words.add_transition(fires_[t].symbol(), b_.all(conditions));
    }
    for (const auto& [activity, firings] : activities_) words.add_label(activity, firings);
    words.offer(input);
  }

  /// The transitions as guarded actions, but for their `dynamics`. Nothing if the net has data.
  std::optional<ActionSystem> actions() const {
    if (!net_.variables.empty() || !data_.string_constants().empty()) return std::nullopt;
    TermStore& store = b_.store();
    // An UNSAT of a search over actions has no recheck, so for a net that is left to the provers.
    ActionSystem system;
    system.exact = false;
    system.labels = fires_;
    std::map<Symbol, Term> activity_of;
    for (const auto& [activity, firings] : activities_) {
      system.labels.push_back(store.leaf(activity));
      for (const Symbol firing : firings) activity_of.emplace(firing, system.labels.back());
    }
    std::ranges::sort(system.labels);
    for (std::size_t p = 0; p < tokens_.size(); ++p) {
      system.initial.push_back(
          {tokens_[p].count(), store.numeral(net_.places[p].initial, Sort::integer())});
    }
    for (std::size_t t = 0; t < fires_.size(); ++t) {
      Action& action = system.actions.emplace_back();
      std::vector<Term> guards{accesses_[t].guard};
      for (const auto& [place, arcs] : net_.transitions[t].arcs) {
        guards.push_back(tokens_[place].allows(arcs, net_.places[place].capacity));
        if (arcs.reset || arcs.consumed != arcs.produced)
          action.updates.push_back({tokens_[place].count(), tokens_[place].count_after(arcs)});
      }
      action.guard = b_.all(guards);
      action.labels.push_back({fires_[t], store.boolean(true)});
      if (const auto shared = activity_of.find(fires_[t].symbol()); shared != activity_of.end())
        action.labels.push_back({shared->second, store.boolean(true)});
    }
    return system;
  }

  void describe(NetModel& model) const {
    model.variables = data_.variables();
    model.domains = data_.domains();
    model.starts = data_.starts();
    model.accesses = accesses_;
    model.view = view();
    model.labels = activities_;
    model.strings = data_.string_constants();
  }

  LogForm log_form() const {
    LogForm form;
    data_.describe_strings(form);
    for (const auto& [activity, firings] : activities_) form.columns[activity].any_of = firings;
    return form;
  }

  PropertyFilter property_filter() const { return data_.string_filter(); }

  RunView view() const {
    RunView view;
    for (const Tokens& place : tokens_) view.places.push_back(place.symbol());
    for (std::size_t t = 0; t < fires_.size(); ++t) {
      const Transition& transition = net_.transitions[t];
      const Symbol symbol = fires_[t].symbol();
      std::string caption = transition.label;
      if (symbol.name() != caption) caption += " [" + symbol.name() + "]";
      if (transition.silent) caption += " (silent)";
      view.transitions.push_back({symbol, caption, accesses_[t].written});
    }
    for (std::size_t v = 0; v < net_.variables.size(); ++v) {
      view.variables.push_back(
          {data_.variables()[v].symbol(), net_.variables[v].type == Type::String});
    }
    view.strings = data_.strings();
    return view;
  }

 private:
  /// A node goes by its label if nothing else has that, and otherwise by its id. Labels are handed
  /// out first, so that an id never takes one away.
  void declare_nodes() {
    std::unordered_map<std::string, std::size_t> uses;
    std::map<std::string, std::vector<std::size_t>> labelled;
    for (const Term variable : data_.variables()) ++uses[variable.symbol().name()];
    for (const NetPlace& place : net_.places) ++uses[place.label];
    for (std::size_t t = 0; t < net_.transitions.size(); ++t) {
      ++uses[net_.transitions[t].label];
      labelled[net_.transitions[t].label].push_back(t);
    }
    const auto declare = [&](const auto& nodes, std::vector<Term>& terms, Sort sort,
                             bool by_label) {
      terms.resize(nodes.size());
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if ((uses[nodes[i].label] == 1) != by_label) continue;
        terms[i] = b_.variable(by_label ? nodes[i].label : nodes[i].id, sort);
        if (by_label) b_.add_alias(nodes[i].former_label, terms[i].symbol());
      }
    };
    std::vector<Term> counts;
    for (const bool by_label : {true, false}) {
      declare(net_.places, counts, Sort::integer(), by_label);
      declare(net_.transitions, fires_, Sort::boolean(), by_label);
    }

    for (std::size_t p = 0; p < counts.size(); ++p)
      tokens_.emplace_back(b_, counts[p], safety_.safe[p]);

    // A label that only transitions share is an activity, which occurs when any of them fires.
    for (const auto& [label, transitions] : labelled) {
      if (transitions.size() == 1 || transitions.size() < uses[label]) continue;
      std::vector<Term> firings;
      for (const std::size_t t : transitions) firings.push_back(fires_[t]);
      const Term activity = b_.variable(label, Sort::boolean());
      b_.add_alias(net_.transitions[transitions[0]].former_label, activity.symbol());
      for (const Term firing : firings) activities_[activity.symbol()].push_back(firing.symbol());
      b_.require(net_.transitions[transitions[0]].at,
                 b_.always(b_.make(Kind::Iff, activity, b_.any(firings))));
    }
  }

  /// This follows from the firing rule, but a solver would have to find it out.
  Term invariant(std::size_t place) const {
    std::vector<Term> empty;
    for (const std::size_t other : safety_.excluded[place])
      empty.push_back(tokens_[other].exactly(0));
    return b_.all({tokens_[place].invariant(), b_.any({tokens_[place].exactly(0), b_.all(empty)})});
  }

  /// Something is unchanged unless one of these transitions fires.
  void require_frame(Offset at, Term unchanged, std::vector<Term> changers) {
    changers.push_back(unchanged);
    b_.require(at, b_.always(b_.any(std::move(changers))));
  }

  process::Builder& b_;
  const Net& net_;
  Safety safety_;
  Data data_;
  std::vector<Access> accesses_;  // For each transition.
  std::vector<Term> fires_;       // For each transition.
  std::vector<Tokens> tokens_;    // For each place.
  /// Each label that transitions share, with those transitions.
  std::map<Symbol, std::vector<Symbol>> activities_;
};

bool mentions(const ReadOptions& options, std::string_view word) {
  return options.property && options.property->find(word) != std::string::npos;
}

/// With `partial`, a net need not have any, and only a property may ask for them.
std::optional<FinalMarkings> needed_final_markings(process::Builder& builder, const Net& net,
                                                   const ReadOptions& options) {
  if (!options.partial) return final_markings(builder, net);
  if (!mentions(options, "final") && !mentions(options, "deadlock")) return std::nullopt;
  const auto is_empty = [](const Marking& marking) { return marking.empty(); };
  try {
    return final_markings(builder, net);
  } catch (const InputError&) {
    if (!std::ranges::all_of(net.listed_markings, is_empty)) throw;  // They contradict each other.
    return std::nullopt;
  }
}

}  // namespace

NetModel read_net_model(const Source& source, bool initial_zero) {
  process::Builder builder(source);
  NetModel model;
  model.net = parse_net(builder);
  NetEncoder encoder(builder, model.net, initial_zero);
  encoder.require_runs();
  model.finals = final_markings(builder, model.net);
  encoder.describe(model);
  model.runs = builder.finish();
  return model;
}

}  // namespace ltlrace::pnml

namespace ltlrace {

bool recognise_pnml(std::string_view text) {
  constexpr std::size_t longest_prologue = 1 << 16;
  const std::string start = lower_case(trim(text).substr(0, longest_prologue));
  return start.starts_with('<') &&
         (start.find("<pnml") != std::string::npos || start.find(":pnml") != std::string::npos);
}

Input read_pnml(const Source& source, const ReadOptions& options) {
  process::Builder builder(source);
  const pnml::Net net = pnml::parse_net(builder);
  pnml::NetEncoder encoder(builder, net, options.initial_zero);
  encoder.require_runs();
  const auto ends = pnml::needed_final_markings(builder, net, options);
  const Term final = ends ? encoder.is_final(*ends) : Term();
  const Term ending = options.partial ? Term() : builder.whenever(builder.last(), final);
  if (ending) builder.require(net.final_at, ending);
  std::optional<ActionSystem> actions = encoder.actions();
  WitnessView view = encoder.view();
  Input input{.problem = {},
              .view = std::move(view),
              .log = encoder.log_form(),
              .filter = encoder.property_filter()};
  // Saying when each transition is enabled takes time, which few properties need.
  const auto in_property = [&](const char* word) { return pnml::mentions(options, word); };
  if (std::ranges::any_of(std::array{"enabled", "deadlock", "final"}, in_property))
    encoder.offer_state_words(input, final, options.partial);
  // This takes the terms' store from the builder, so it comes last.
  input.problem = builder.finish();
  if (actions) {
    actions->dynamics = operands(input.problem.formula, Kind::And);
    std::erase(actions->dynamics, ending);
    input.problem.actions = std::make_shared<const ActionSystem>(std::move(*actions));
  }
  return input;
}

}  // namespace ltlrace
