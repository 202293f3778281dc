// Gates and word-level circuits as clauses (Tseitin), with constants folded and equal gates shared.
#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

namespace ltlrace {

/// A literal is a variable's number, or its negative, as in DIMACS.
class ClauseSink {
 public:
  virtual ~ClauseSink() = default;
  virtual int new_variable() = 0;
  virtual void add_clause(std::span<const int> literals) = 0;
};

/// Each literal that it gives is equivalent to its gate. Two words of one call have one width.
class ClauseCircuit {
 public:
  /// The lowest bit comes first.
  using Word = std::vector<int>;

  explicit ClauseCircuit(ClauseSink& sink);

  int constant(bool value) const { return value ? true_ : -true_; }
  int all(std::vector<int> inputs);
  int differ(int a, int b);
  int choose(int condition, int then, int otherwise);

  Word choose(int condition, const Word& then, const Word& otherwise);
  int equal(const Word& a, const Word& b);
  /// Unsigned.
  int less(const Word& a, const Word& b, bool or_equal);
  Word sum(const Word& a, const Word& b, int carry);
  Word negated_if(int condition, const Word& word);
  Word product(Word a, Word b);
  /// The unsigned quotient and remainder. By zero, they are all ones and the dividend.
  std::pair<Word, Word> divide(const Word& dividend, const Word& divisor);
  /// Towards the lowest bit, with `fill` coming in.
  Word shifted_down(Word word, const Word& distance, int fill);

  static Word inverted(Word word);

 private:
  int majority(int a, int b, int c);
  bool is_constant(int literal) const { return literal == true_ || literal == -true_; }
  /// The gate's variable, and whether it is new.
  std::pair<int, bool> gate(char kind, std::vector<int> inputs);
  void add(std::initializer_list<int> clause) { sink_.add_clause({clause.begin(), clause.size()}); }

  ClauseSink& sink_;
  int true_;
  std::map<std::pair<char, std::vector<int>>, int> gates_;
};

}  // namespace ltlrace
