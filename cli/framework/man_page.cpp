#include <fmt/format.h>

#include "cli/framework/help.h"

namespace ltlrace::cli {
namespace {

// One line of text, none of which roff takes for markup or turns into typographic signs.
std::string roff(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\': line += "\\e"; break;
      case '-': line += "\\-"; break;
      case '\'': line += "\\(aq"; break;
      case '`': line += "\\(ga"; break;
      case '\n': line += ' '; break;
      default: line += c;
    }
  }
  return line;
}

std::string section(const Command& command) {
  std::string text = fmt::format(".SS {}\n{}\n.PP\n\\fB{}\\fR\n", command.name,
                                 roff(command.summary), roff(synopsis(command)));
  for (const Option& option : command.options) {
    text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(signature(option)), roff(option.help));
  }
  text += ".PP\nExamples:\n.RS\n.EX\n";
  for (const std::string& example : command.examples) text += roff(example) + '\n';
  return text + ".EE\n.RE\n";
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string text = fmt::format(
      ".TH LTLRACE 1 \"\" \"ltlrace {}\" \"User Commands\"\n.nh\n.ad l\n"
      ".SH NAME\nltlrace \\- {}\n.SH SYNOPSIS\n.nf\n",
      LTLRACE_VERSION, program_description);
  for (const Command& command : commands) text += roff(synopsis(command)) + '\n';
  text += roff("ltlrace --help | --version") + "\n.fi\n.SH COMMANDS\n";
  for (const Command& command : commands) text += section(command);
  return text + fmt::format(".SH EXIT STATUS\n{}\n.SH SEE ALSO\n{}\n", roff(exit_statuses),
                            "The manual, which is installed in share/doc/ltlrace.");
}

}  // namespace ltlrace::cli
