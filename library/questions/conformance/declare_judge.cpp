#include "engine/formats/declare/declare.h"
#include "engine/logs/declare_tracker.h"
#include "library/questions/conformance/event_formula.h"
#include "support/text.h"

namespace ltlrace::conformance {
namespace {

class DeclareJudge final : public Judge {
 public:
  explicit DeclareJudge(declare::Meaning meaning)
      : meaning_(std::move(meaning)), tracker_(meaning_) {
    for (const declare::ConstraintMeaning& constraint : meaning_.constraints) {
      counts_.push_back({constraint.name});
      if (constraint.activation) counts_.back().activations = 0;
    }
    if (const Term property = meaning_.input.property) {
      property_ = std::make_unique<FormulaCounter>(
          meaning_.input.problem, bind(property),
          std::vector<FormulaCounter::Part>{{{"--property"}, property}});
    }
  }

  const logs::Schema& schema() const override { return tracker_.schema(); }

  void judge(const logs::Case& record, Findings& findings) override {
    logs::DeclareState state = tracker_.start();
    for (const logs::Event& event : record.events) tracker_.advance(state, event);
    for (std::size_t c = 0; c < counts_.size(); ++c) {
      ConstraintCounts& own = counts_[c];
      const std::uint64_t activations = state.constraints[c].activations;
      if (own.activations) *own.activations += activations;
      const std::optional<logs::Breach> breach = tracker_.breach(state, c);
      ++(breach ? own.violated : own.activations && activations == 0 ? own.vacuous : own.satisfied);
      if (!breach) continue;
      findings.add(findings.explain ? Fault{breach->event, breach->evident, own.name,
                                            std::string(breach->reason)}
                                    : Fault());
    }
    if (property_) property_->judge(record, findings);
  }

  std::vector<ConstraintCounts> counts() const override {
    std::vector<ConstraintCounts> all = counts_;
    if (property_) property_->append_counts(all);
    return all;
  }

 private:
  std::vector<Binding> bind(Term property) const {
    std::map<Symbol, Binding> known;
    const auto offer = [&](Symbol symbol, Binding::Origin origin, std::size_t index) {
      known.emplace(symbol, Binding{symbol, origin, index});
    };
    for (std::size_t i = 0; i < schema().fields.size(); ++i) {
      offer(tracker_.attribute(i).variable.symbol(), Binding::Origin::Field, i);
      offer(tracker_.attribute(i).given.symbol(), Binding::Origin::Given, i);
    }
    for (std::size_t i = 0; i < meaning_.activities.size(); ++i)
      offer(meaning_.activities[i].second.symbol(), Binding::Origin::Activity, i);
    const std::vector<Symbol>& texts = meaning_.input.log.text_constants;
    for (std::size_t i = 0; i < texts.size(); ++i) offer(texts[i], Binding::Origin::Code, i);
    if (meaning_.time) offer(meaning_.time.symbol(), Binding::Origin::Elapsed, 0);
    std::vector<Binding> bindings;
    for (const Term term : subterms(property)) {
      if (!term.is(Kind::Variable) && !term.is(Kind::Constant) && !term.is(Kind::Apply)) continue;
      if (!known.contains(term.symbol())) {
        throw InputError("--property: error: " + quote(term.symbol().name()) +
                         " is no activity or attribute of the model, so no log gives it");
      }
      bindings.push_back(known.at(term.symbol()));
    }
    return bindings;
  }

  declare::Meaning meaning_;
  logs::DeclareTracker tracker_;
  std::vector<ConstraintCounts> counts_;
  std::unique_ptr<FormulaCounter> property_;
};

}  // namespace

std::unique_ptr<Judge> declare_judge(std::string_view text, const ReadOptions& options,
                                     const logs::WarningSink& warn) {
  declare::Meaning meaning = read_declare_for_logs(Source(options.name, text), options);
  for (const std::string& warning : meaning.input.problem.warnings) warn(warning);
  return std::make_unique<DeclareJudge>(std::move(meaning));
}

}  // namespace ltlrace::conformance
