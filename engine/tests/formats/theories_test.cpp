// Arrays and bit-vectors in Horn clauses and VMT.
#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

/// A query over the arrays a and seen, the bit-vectors w and v, and the Int i.
std::string theory_query(const std::string& constraint) {
  return "(set-logic HORN)\n(assert (forall ((a (Array Int Real)) (seen (Array (_ BitVec 4) Bool)) "
         "(w (_ BitVec 4)) (v (_ BitVec 4)) (i Int))\n(=> " +
         constraint + " false)))\n";
}

TEST(TheoryFormats, OperatorsHaveTheirMeaningAlsoOnceConverted) {
  for (const std::string fact :
       {"(= (bvadd #xF #x1 w) (bvsub w (_ bv0 4)))", "(= (bvudiv w #x0) (bvnot #b0000))",
        "(= (bvsgt w v) (bvugt (bvxor w #x8) (bvxor v #x8)))",
        "(= (concat ((_ extract 1 0) w) ((_ extract 3 2) w)) ((_ rotate_left 2) w))",
        "(= ((_ repeat 2) w) (bvmul ((_ zero_extend 4) w) #x11))",
        "(= (bvcomp w v) (ite (= (bvxnor w v) #xF) #b1 #b0))",
        "(=> (= i 17) (= (bv2nat ((_ int2bv 4) i)) 1))", "(= (select (store a i 2) i) 2.0)",
        "(= (select ((as const (Array Int Real)) 1) i) 1.0)",
        "(= (select (store seen w (< i 0)) w) (< i 0))",
        "(= (store seen w (select seen w)) seen)"}) {
    for (const auto& [constraint, verdict] :
         {std::pair{"(not " + fact + ")", unsat}, {fact, sat}}) {
      const std::string text = theory_query(constraint);
      EXPECT_EQ(verdict_of(text, "horn"), verdict) << constraint;
      EXPECT_EQ(verdict_of(converted(text, "horn", "ltlfmt"), "ltlfmt"), verdict) << constraint;
    }
  }
}

TEST(TheoryFormats, BadTermsAreRefusedWithTheirPlace) {
  for (const auto& [constraint, part] : std::vector<std::pair<std::string, std::string>>{
           {"(= (select i 1) 0)", ":3:16: error: expected an array"},
           {"(= (select a w) 0)", "expected a term of sort Int"},
           {"(= (store a 1) a)", "takes 3 arguments"},
           {"(= (bvadd w #b1) w)", "4 and 1 bits"},
           {"(= (bvadd w i) w)", "takes bit-vectors"},
           {"(= w #b1)", "Bits["},
           {"(< w v)", "Bits[4]"},
           {"(= ((_ extract 4 0) w) w)", "from 3 down to 0"},
           {"(= (extract w) w)", "two natural numbers"},
           {"(= (_ bv16 4) w)", "does not fit"},
           {"(= (_ bv0 0) w)", "from 1 to 65536 bits"},
           {"(= ((_ repeat 99999) w) w)", "from 1 to 65536"},
           {"(= ((as const Int) 0) i)", "expected a constant array"}}) {
    EXPECT_THAT(error_of(theory_query(constraint), "horn"), HasSubstr(part)) << constraint;
  }
  for (const auto& [command, part] : std::vector<std::pair<std::string, std::string>>{
           {"(declare-fun a () (Array (Array Int Int) Int))", "indices of an array"},
           {"(declare-fun a () (Array Int Int Int))", "one sort of indices"},
           {"(declare-fun f ((Array Int Int)) Int)", "cannot take or give an array"},
           {"(define-fun .i () Bool (! (exists ((a (Array Int Int))) (= (select a 0) 1)) :init "
            "true))",
            "quantifiers over arrays"}}) {
    EXPECT_THAT(error_of(command + "(define-fun .p () Bool (! true :invar-property 0))", "vmt"),
                HasSubstr(part));
  }
}

TEST(TheoryFormats, ARoundTripKeepsTheVerdict) {
  const std::string process =
      "enum Slot { A, B }; var bvadd : Bits[3]; var store : Array[Slot, Bits[3]]; var slot : Slot; "
      "bvadd = 6 & store[A] = 0 & G(wnext(bvadd) = bvadd + 2 & wnext(store) = store[slot := "
      "bvadd]) & ";
  for (const auto& [goal, verdict] :
       {std::pair{"F(store[A] = 2)", sat}, {"F(extract(0, 0, bvadd) = 1)", unsat}}) {
    for (const char* format : {"ltlfmt", "horn", "vmt"}) {
      const std::string there = converted(process + goal, "ltlfmt", format);
      EXPECT_EQ(verdict_of(there, format), verdict) << format;
      EXPECT_EQ(verdict_of(converted(there, format, "ltlfmt"), "ltlfmt"), verdict) << format;
    }
  }
}

TEST(TheoryFormats, WhatAFormatCannotSayIsRefused) {
  const std::string table =
      "sort Item; var s : Array[Item, Int]; var k : Item; s = [else 0] & F(s[k] = 1)";
  EXPECT_EQ(verdict_of(converted(table, "ltlfmt", "vmt"), "vmt"), sat);
  const auto why = [](const std::string& text, const char* to) {
    return error_in([&] { converted(text, "ltlfmt", to); });
  };
  EXPECT_THAT(why(table, "horn"), HasSubstr("cannot express uninterpreted sorts"));
  EXPECT_THAT(why("forall k . a[k] = 0", "horn"), HasSubstr("cannot express quantifiers"));
  EXPECT_THAT(why("var w : Bits[2]; w = 1", "spot"), HasSubstr("of sort Bits[2]"));
  EXPECT_THAT(why("[else p][q]", "spot"), HasSubstr("cannot express arrays"));
}

}  // namespace
}  // namespace ltlrace::test
