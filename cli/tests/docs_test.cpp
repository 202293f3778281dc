// Runs the ```console blocks of the README and of docs/, each page in a folder of its own.
//
// A command follows `$ `, and goes on after a backslash or through a here-document. It must exit
// with 0, or with N if it ends in `# exit N`. The lines shown under it must appear in its output,
// in order, where `...` stands for any text. After `<!-- output varies -->` they need not.
//
// The last tests check the manual's links, and that its reference keeps up with the code.
#include <glob.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "cli/tests/program.h"
#include "results/file/columns.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

using Lines = std::vector<std::string>;

struct Example {
  std::string command;
  Lines shown = {};
};

/// The word that ends the here-document that this line opens, if it opens one.
std::string here_document_end(const std::string& line) {
  const auto mark = line.find("<<");
  if (mark == std::string::npos || line.compare(mark, 3, "<<<") == 0) return "";
  const auto start = line.find_first_not_of("< '\"", mark);
  return line.substr(start, line.find_first_of(" '\"", start) - start);
}

std::string read_command(std::string line, std::istream& page) {
  std::string command = line;
  while (line.ends_with('\\') && std::getline(page, line)) command += '\n' + line;
  const std::string end = here_document_end(command);
  while (!end.empty() && line != end && std::getline(page, line)) command += '\n' + line;
  return command;
}

void read_block(std::istream& page, bool varies, std::vector<Example>& examples) {
  for (std::string line; std::getline(page, line) && line != "```";) {
    if (line.starts_with("$ ")) {
      examples.push_back({read_command(line.substr(2), page)});
    } else if (!varies && !examples.empty()) {
      examples.back().shown.push_back(line);
    }
  }
}

std::vector<Example> examples_in(std::istream&& page) {
  std::vector<Example> examples;
  std::string previous;
  for (std::string line; std::getline(page, line);) {
    if (line == "```console") read_block(page, previous == "<!-- output varies -->", examples);
    if (!line.empty()) previous = line;
  }
  return examples;
}

std::string squeezed(const std::string& line) {
  std::istringstream words(line);
  std::string text;
  for (std::string word; words >> word;) text += (text.empty() ? "" : " ") + word;
  return text;
}

bool matches(std::string_view shown, std::string_view line) {
  for (bool anchored = true;; anchored = false) {
    const auto gap = shown.find("...");
    if (gap == std::string_view::npos) return anchored ? line == shown : line.ends_with(shown);
    const auto at = line.find(shown.substr(0, gap));
    if (at == std::string_view::npos || (anchored && at != 0)) return false;
    line.remove_prefix(at + gap);
    shown.remove_prefix(gap + 3);
  }
}

/// Empty if the example does what its page says.
std::string fault_of(const Example& example, const Sandbox& folder) {
  const Outcome outcome = folder.shell("exec 2>&1\n" + example.command);
  const std::string context = "\n$ " + example.command + '\n' + outcome.out.substr(0, 4000);
  const auto mark = example.command.rfind("# exit ");
  const int status = mark == std::string::npos ? 0 : std::stoi(example.command.substr(mark + 7));
  if (outcome.status != status) return "exit status " + std::to_string(outcome.status) + context;
  std::istringstream output(outcome.out);
  for (const std::string& shown : example.shown) {
    const std::string wanted = squeezed(shown);
    bool found = wanted.empty() || wanted == "...";
    for (std::string line; !found && std::getline(output, line);) {
      found = matches(wanted, squeezed(line));
    }
    if (!found) return ("no line '" + shown).append("'").append(context);
  }
  return "";
}

Lines pages() {
  glob_t found{};
  glob((source_dir() + "/{README,docs/*,docs/*/*}.md").c_str(), GLOB_BRACE, nullptr, &found);
  Lines paths;
  for (std::size_t i = 0; i < found.gl_pathc; ++i) {
    const std::string path = found.gl_pathv[i];
    if (!examples_in(std::ifstream(path)).empty()) {
      paths.push_back(path.substr(source_dir().size() + 1));
    }
  }
  globfree(&found);
  return paths;
}

class Docs : public testing::TestWithParam<std::string> {};

TEST_P(Docs, CommandsDoWhatThePageShows) {
  const Sandbox folder;
  const char* furnish = R"(mkdir build && ln -s "$2" build/ltlrace && here=$PWD && cd "$1" &&
    for part in examples benchmarks/suites results/reference; do
      [[ ! -d $part ]] || cp -r --parents "$part" "$here"
    done)";
  ASSERT_EQ(folder.execute({"bash", "-c", furnish, "bash", source_dir(), program()}).status, 0);
  for (const Example& example : examples_in(std::ifstream(source_dir() + '/' + GetParam()))) {
    const std::string fault = fault_of(example, folder);
    EXPECT_TRUE(fault.empty()) << GetParam() << ": " << fault;
  }
}

std::string page_name(const testing::TestParamInfo<std::string>& page) {
  std::string name = page.param.substr(0, page.param.size() - 3);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Pages, Docs, testing::ValuesIn(pages()), page_name);

TEST(DocsTest, CatchesStaleCommandsAndOutput) {
  const auto examples = examples_in(std::istringstream(
      "```console\n$ cat > f <<'EOF'\none  two\nEOF\n$ cat \\\n  f\none ...\n$ false  # exit 1\n"
      "$ cat f\none\n$ ltlrace solve --stale\n```\n```sh\n$ false\n```\n"));
  const Sandbox folder;
  std::vector<bool> good;
  good.reserve(examples.size());
  for (const Example& example : examples) good.push_back(fault_of(example, folder).empty());
  EXPECT_EQ(good, (std::vector{true, true, true, false, false}));
}

TEST(DocsTest, LinksLeadSomewhere) {
  const Outcome outcome = Sandbox().execute({source_dir() + "/scripts/check-links"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST(DocsTest, CatchesBrokenLinks) {
  const Sandbox folder;
  const char* furnish = R"sh(mkdir docs cli && cd docs && echo '# A `b`' | tee a.md >alone.md &&
    echo "// $(basename "$PWD")/moved.md" >../cli/main.cpp &&
    echo '[1](./docs/a.md#a-b) [2](./docs/a.md#c) [3](gone.md) `[4](code)`' >../README.md)sh";
  ASSERT_EQ(folder.shell(furnish).status, 0);
  const Outcome outcome = folder.execute({source_dir() + "/scripts/check-links", "."});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 4) << outcome.err;
  for (const char* fault : {"a.md#c: there is no such heading", "gone.md: there is no such file",
                            "alone.md: no page links to it", "moved.md: there is no such page"}) {
    EXPECT_NE(outcome.err.find(fault), std::string::npos) << outcome.err;
  }
}

TEST(DocsTest, GeneratedPagesAreCurrent) {
  const Outcome outcome =
      Sandbox().execute({source_dir() + "/scripts/renew-reference", "--check", program()});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

TEST(DocsTest, CatchesAStaleGeneratedPage) {
  const Sandbox folder;
  const std::string renew = source_dir() + "/scripts/renew-reference";
  ASSERT_EQ(folder.execute({renew, program(), "."}).status, 0);
  EXPECT_EQ(folder.execute({renew, "--check", program(), "."}).status, 0);
  ASSERT_EQ(folder.shell("sed -i /--shortest/d commands.md").status, 0);
  EXPECT_EQ(folder.execute({renew, "--check", program(), "."}).status, 1);
}

TEST(DocsTest, DescribesEveryColumnOfAResultFile) {
  std::ostringstream page;
  page << std::ifstream(source_dir() + "/docs/reference/results.md").rdbuf();
  for (const results::Column& column : results::columns()) {
    EXPECT_NE(page.str().find('`' + std::string(column.name) + '`'), std::string::npos)
        << column.name;
  }
}

}  // namespace
}  // namespace ltlrace::test
