#include "engine/strategies/tree/drawing.h"

#include <fmt/format.h>

#include <array>

#include "engine/error.h"
#include "engine/syntax/print.h"
#include "support/unicode.h"

namespace ltlrace::tree {
namespace {

constexpr std::size_t max_nodes = 2000;
constexpr std::size_t max_bytes = std::size_t{4} << 20;

/// Graphviz reads backslashes and HTML entities in a label.
std::string escape(std::string_view text) {
  std::string escaped;
  for (const char byte : printable(text)) {
    if (byte == '"' || byte == '\\') escaped += '\\';
    escaped += byte;
    if (byte == '&') escaped += "amp;";
  }
  return escaped;
}

std::string claim_text(const Claim& claim, std::size_t now) {
  std::string text = print(claim.formula);
  const auto prefix = [&](const std::string& word, bool leaf) {
    text = leaf ? word + (word == "!" ? "" : " ") + text : word + "(" + text + ")";
  };
  const bool leaf = claim.formula.size() == 0;
  if (!claim.holds) prefix("!", leaf);
  if (claim.state > now) prefix(claim.weak ? "wX" : "X", leaf);
  return claim.state < now ? fmt::format("{}  in state {}", text, claim.state) : text;
}

}  // namespace

std::size_t Drawing::add(const Label& label, std::size_t parent, std::string_view rule) {
  std::string text;
  for (const Claim& claim : label.claims())
    text += escape(claim_text(claim, label.state())) + "\\l";
  statements_ += fmt::format("  n{} [label=\"state {}\\n{}\"{}];\n", ++nodes_, label.state(), text,
                             label.poised() && !label.clashes() ? ", peripheries=2" : "");
  if (parent != no_parent) {
    statements_ += fmt::format("  n{} -> n{} [label=\" {}\"{}];\n", parent, nodes_, rule,
                               rule == "Step" ? ", style=bold" : "");
  }
  if (nodes_ > max_nodes || statements_.size() > max_bytes) {
    throw Unsupported("the drawing is past the limit of 2,000 nodes or 4 MB: try a smaller -k");
  }
  return nodes_;
}

void Drawing::end(std::size_t node, End end) {
  constexpr std::array<std::pair<const char*, const char*>, 4> looks{
      {{"Empty: accepted", "darkgreen"},
       {"Contradiction", "red3"},
       {"Empty: the solver gave up", "darkorange3"},
       {"past the bound", "gray40"}}};
  const auto [text, colour] = looks.at(static_cast<std::size_t>(end));
  statements_ += fmt::format(
      "  n{0} -> end{0}_{1} [arrowhead=none, style=dotted];\n"
      "  end{0}_{1} [shape=plaintext, label=\"{2}\", fontcolor={3}];\n",
      node, static_cast<int>(end), text, colour);
}

std::string Drawing::graphviz() const {
  return "digraph tableau {\n  ordering=out;\n  node [shape=box, fontname=monospace];\n" +
         statements_ + "}\n";
}

}  // namespace ltlrace::tree
