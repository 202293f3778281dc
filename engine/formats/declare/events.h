// The symbols that describe an event: a proposition for each activity, a variable for each
// attribute.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/formats/declare/meaning.h"
#include "engine/formats/declare/model.h"
#include "engine/formats/input.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::declare {

/// A condition on a pair of events has a Bound for each attribute of the activation, and the
/// Variable itself for each of the target. So its traits say of which event it speaks.
inline bool mentions_activation(Term condition) { return condition.has(Trait::Bound); }
inline bool mentions_target(Term condition) { return condition.has(Trait::Variable); }

class Events {
 public:
  /// Declares the symbols. Requires one activity in each state, and each attribute in its domain.
  Events(process::Builder& builder, const Model& model);

  const Model& model() const { return model_; }
  Term activity(std::size_t index) const { return activities_[index]; }
  // These are for attributes that have a domain.
  Term variable(std::size_t attribute) const { return variables_[attribute]; }
  Term placeholder(std::size_t attribute) const { return placeholders_[attribute]; }
  const Domain& domain(std::size_t attribute) const;
  /// Nothing unless the term is a variable or a placeholder.
  std::optional<std::size_t> attribute_of(Term term) const;
  /// The constant for one of `Model::texts`.
  Term text(std::size_t index) const { return texts_[index]; }
  /// In a model for logs, every name and text is an Int.
  Term code(const std::string& text);
  /// The condition as a log has it: it holds only if it does whatever the missing values are.
  Term certainly(Term condition) const;

  void note_reading(std::size_t activity, std::size_t attribute) {
    readers_[attribute].insert(activity);
  }

  /// The attributes of the activation that the condition mentions.
  std::vector<std::size_t> activation_attributes(Term condition) const;

  using Replacement = std::function<Term(std::size_t attribute)>;
  /// Puts other terms for the attributes of the activation and of the target. Where a replacement
  /// is null, it puts those of the current state.
  Term instantiate(Term condition, const Replacement& activation = nullptr,
                   const Replacement& target = nullptr) const;

  /// Shows each event with its attributes, and those that it lacks if the property names them.
  WitnessView view(const std::optional<std::string>& property) const;
  LogForm log_form() const;
  /// Fills in all but the input and the constraints.
  void describe(Meaning& meaning) const;
  /// In a model for logs: gives each text a constant, so that a property can name it.
  void name_codes(Input& input);

 private:
  Sort declare_values();
  void declare_texts(Sort sort, Offset at);
  Term within_domain(std::size_t attribute) const;

  process::Builder& b_;
  const Model& model_;
  std::vector<Term> activities_;
  std::vector<Term> variables_;
  std::vector<Term> placeholders_;
  std::vector<Term> texts_;
  std::vector<std::string> coded_texts_;
  Index codes_;
  /// For each attribute, the activities of which a condition reads it.
  std::vector<std::set<std::size_t>> readers_;
  /// The attribute of each variable and each placeholder.
  std::unordered_map<Term, std::size_t> attributes_;
};

}  // namespace ltlrace::declare
