#include "portfolio/worker/protocol.h"

#include <gtest/gtest.h>

#include <numeric>

#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

TEST(Protocol, NoPartOfMessageIsTakenForWhole) {
  const Message message = {{.status = Status::Sat, .detail = "a\n\"}\n", .witness = "x\n\xFF"}};
  const std::string bytes = encode_header(message) + message.reply.witness;
  EXPECT_EQ(decode_message(bytes).value().reply.detail, message.reply.detail);
  EXPECT_EQ(decode_message(bytes).value().reply.witness, message.reply.witness);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(decode_message(bytes.substr(0, size))) << size;
  }
  EXPECT_FALSE(decode_message(bytes + "more"));
  EXPECT_FALSE(decode_message("[1]\n"));
}

TEST(Protocol, RequestKeepsNamesThatAreNotUnicodeAndFitsOneArgument) {
  Request request = {"unravel/z3", {.parse = {"caf\xE9.ltl", Sort::real()}, .bound = 0}};
  request.query.conjuncts.resize(1'000'000);
  std::iota(request.query.conjuncts.begin() + 1, request.query.conjuncts.end(), 5);
  const std::string word = encode_request(request);
  EXPECT_LT(word.size(), 1000U);
  const Query query = decode_request({word}).query;
  EXPECT_EQ(query.parse.name, "caf\xE9.ltl");
  EXPECT_EQ(query.parse.default_sort, Sort::real());
  EXPECT_EQ(query.bound, 0U);
  EXPECT_TRUE(query.conjuncts == request.query.conjuncts);
}

TEST(Protocol, RequestOfAnotherBuildIsRefused) {
  const std::string longer = "{\"added\":true," + encode_request({}).substr(1);
  for (const std::string& word : {longer, std::string("config=a"), std::string("{}")}) {
    EXPECT_THROW(decode_request({word}), InputError) << word;
  }
}

}  // namespace
}  // namespace ltlrace::portfolio
