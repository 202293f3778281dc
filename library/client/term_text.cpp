// From terms to the text of a formula: declarations, a define for each large shared subterm, and
// the terms themselves.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>
#include <unordered_map>

#include "library/client/term_node.h"
#include "support/input_size.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::v1 {
namespace {

using library::name_text;
using library::type_text;
using TermNode = Access::Node;

/// A shared subterm of more nodes than this gets a define.
constexpr std::size_t largest_repeated = 16;

class Script {
 public:
  /// What `known` declares is not declared again.
  explicit Script(const std::vector<Term>& roots, const std::vector<Symbol>& known = {}) {
    for (const Symbol& symbol : known) note_symbol(symbol, true);
    declarations_.clear();
    for (const Term& root : roots) visit(Access::node(root));
    for (const TermNode* node : order_) measure(*node);
    std::set<std::string> free;
    for (const Term& root : roots) free.merge(std::set(facts_.at(&Access::node(root)).free));
    for (const TermNode* node : order_) {
      if (node->type) note_type(*node->type);
      if (node->named) claim(*node->named);
      for (const Symbol& symbol : node->symbols)
        note_symbol(symbol, !bound_.contains(symbol.name) || free.contains(symbol.name));
    }
    define_shared();
  }

  const std::string& declarations() const { return declarations_; }
  const std::string& defines() const { return defines_; }

  std::string text(const TermNode& root) const {
    std::string text;
    std::vector<std::pair<const TermNode*, std::size_t>> stack;
    const auto open = [&](const TermNode& node) {
      const std::string& define = facts_.at(&node).define;
      text += define.empty() ? node.open : define;
      if (define.empty()) stack.emplace_back(&node, 0);
    };
    for (open(root); !stack.empty();) {
      if (text.size() > max_formula_bytes)
        throw Error("the term's text is larger than the limit of 256 MB");
      const TermNode& node = *stack.back().first;
      const std::size_t position = stack.back().second++;
      if (position == node.operands.size()) {
        text += node.close;
        stack.pop_back();
        continue;
      }
      if (position > 0) text += node.between[std::min(position, node.between.size()) - 1];
      open(*node.operands[position]);
    }
    return text;
  }

 private:
  struct Facts {
    std::size_t uses = 0;
    /// The nodes of its text, but no more than one over `largest_repeated`.
    std::size_t size = 1;
    /// Of the names that any quantifier binds, those that are free in it.
    std::set<std::string> free = {};
    std::string define = {};
  };

  /// Adds the nodes to `order_`, each after its operands.
  void visit(const TermNode& root) {
    std::vector<std::pair<const TermNode*, std::size_t>> stack;
    const auto reach = [&](const TermNode& node) {
      if (facts_[&node].uses++ == 0) stack.emplace_back(&node, 0);
    };
    for (reach(root); !stack.empty();) {
      const TermNode& node = *stack.back().first;
      if (const std::size_t position = stack.back().second++; position < node.operands.size()) {
        reach(*node.operands[position]);
        continue;
      }
      for (const Symbol& symbol : node.symbols) {
        if (node.binds) bound_.insert(symbol.name);
      }
      order_.push_back(&node);
      stack.pop_back();
    }
  }

  void measure(const TermNode& node) {
    Facts& facts = facts_.at(&node);
    for (const auto& operand : node.operands) {
      const Facts& inner = facts_.at(operand.get());
      facts.size = std::min(facts.size + inner.size, largest_repeated + 1);
      facts.free.insert(inner.free.begin(), inner.free.end());
    }
    if (node.named && bound_.contains(*node.named)) facts.free.insert(*node.named);
    for (const Symbol& symbol : node.symbols) {
      if (node.binds) {
        facts.free.erase(symbol.name);
      } else if (bound_.contains(symbol.name)) {
        facts.free.insert(symbol.name);
      }
    }
  }

  // A define captures no variable, so a subterm with one that a quantifier may bind is written out.
  void define_shared() {
    std::size_t count = 0;
    for (const TermNode* node : order_) {
      Facts& facts = facts_.at(node);
      if (facts.uses < 2 || facts.size <= largest_repeated || !facts.free.empty()) continue;
      std::string name;
      do name = fmt::format("shared_{}", ++count);
      while (spellings_.contains(name));
      defines_ += fmt::format("define {} := {};\n", name, text(*node));
      facts.define = name;
    }
  }

  /// The parser reads names that look the same as one. Returns the name's text.
  std::string claim(const std::string& name) {
    std::string text = name_text(name);
    auto& spelt = spellings_[normalized(name)];
    if (order_.empty()) return text;  // It is a known symbol's, and not the terms'.
    if (spelt.empty()) spelt = name;
    if (spelt == name) return text;
    throw Error(
        fmt::format("the names {} and {} differ only in their accents' encoding or their "
                    "kinds of space, and would be one",
                    quote(spelt), quote(name)));
  }

  void note_type(const Type& outer) {
    const Type* inner = &outer;
    for (; inner->kind() == Type::Kind::Array; inner = &inner->element())
      note_scalar(inner->index());
    note_scalar(*inner);
  }

  void note_scalar(const Type& type) {
    const bool listed = type.kind() == Type::Kind::Enumeration;
    if (!listed && type.kind() != Type::Kind::Uninterpreted) return;
    std::vector<std::string> elements;
    for (std::size_t i = 0; listed && i < type.elements().size(); ++i)
      elements.push_back(claim(type.elements()[i]));
    const std::string name = claim(type.name());
    declare(types_, type.name(),
            listed ? fmt::format("enum {} {{ {} }};\n", name, fmt::join(elements, ", "))
                   : "sort " + name + ";\n",
            true);
  }

  void note_symbol(const Symbol& symbol, bool is_free) {
    note_type(symbol.type);
    std::vector<std::string> parameters;
    for (const Type& type : symbol.parameters) {
      note_type(type);
      parameters.push_back(type_text(type));
    }
    const std::string name = claim(symbol.name);
    const std::string head = fmt::format("{}({})", name, fmt::join(parameters, ", "));
    const std::string result = " : " + type_text(symbol.type);
    const std::string line =
        parameters.empty()
            ? (symbol.role == Symbol::Role::Variable ? "var " : "const ") + name + result
        : symbol.type.kind() == Type::Kind::Bool ? "pred " + head
                                                 : "fun " + head + result;
    if (is_free)
      declare(symbols_, symbol.name, line + ";\n", true);
    else
      declare(bound_symbols_, symbol.name, result, false);
  }

  void declare(std::map<std::string, std::string>& lines, const std::string& name,
               const std::string& line, bool is_written) {
    const auto [entry, is_new] = lines.try_emplace(normalized(name), normalized(line));
    if (is_new && is_written) declarations_ += line;
    if (entry->second == normalized(line)) return;
    throw Error(fmt::format("the name {} has two meanings: {} and {}", quote(name),
                            quote(trim(entry->second)), quote(trim(line))));
  }

  std::unordered_map<const TermNode*, Facts> facts_;
  std::vector<const TermNode*> order_;
  std::set<std::string> bound_;
  // By the name as the parser reads it: how the terms spell it, and how it is declared.
  std::map<std::string, std::string> spellings_;
  std::map<std::string, std::string> types_, symbols_, bound_symbols_;
  std::string declarations_;
  std::string defines_;
};

std::string whole_text(const Term& term, const std::vector<Symbol>& known = {}) {
  const Script script({term}, known);
  return script.declarations() + script.defines() + script.text(Access::node(term));
}

Formula parse_built(const std::string& text, ParseOptions options) {
  options.format = "ltlfmt";
  return parse(text + '\n', options);
}

}  // namespace

std::string Term::str() const {
  const Script script({*this});
  return script.defines() + script.text(*node_);
}

Formula build(const Term& formula, const ParseOptions& options) {
  return parse_built(whole_text(formula), options);
}

Formula build_requirements(const std::vector<std::pair<std::string, Term>>& requirements,
                           const ParseOptions& options) {
  std::vector<Term> roots;
  roots.reserve(requirements.size());
  for (const auto& requirement : requirements) roots.push_back(requirement.second);
  const Script script(roots);
  std::string text = script.declarations() + script.defines();
  for (const auto& [name, term] : requirements)
    text += fmt::format("require {} := {};\n", name_text(name), script.text(Access::node(term)));
  return parse_built(requirements.empty() ? "True" : text, options);
}

std::string property_text(const Term& property, const Formula& subject) {
  return whole_text(property, subject.symbols());
}

}  // namespace ltlrace::v1
