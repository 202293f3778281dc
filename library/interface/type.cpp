#include <fmt/format.h>

#include <algorithm>

#include "engine/logic/symbol.h"
#include "ltlrace/error.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

struct Type::Data {
  Kind kind;
  std::string name;
  std::vector<std::string> elements = {};
  std::uint32_t width = 0;
  /// Of an array: the types of its indices and its elements, and how many arrays nest.
  std::vector<Type> parts = {};
  std::size_t depth = 0;
};

Type::Type(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

Type Type::boolean() { return {}; }
Type Type::integer() { return Type(Data{Kind::Int, "Int"}); }
Type Type::real() { return Type(Data{Kind::Real, "Real"}); }
Type Type::uninterpreted(std::string name) {
  return Type(Data{Kind::Uninterpreted, std::move(name)});
}

Type Type::enumeration(std::string name, std::vector<std::string> elements) {
  if (elements.empty()) throw Error("the enumeration '" + name + "' needs an element");
  return Type(Data{Kind::Enumeration, std::move(name), std::move(elements)});
}

Type Type::bits(std::uint32_t width) {
  if (width == 0 || width > max_bit_width)
    throw Error(fmt::format("a bit-vector has 1 to {} bits, not {}", max_bit_width, width));
  return Type(Data{.kind = Kind::Bits, .name = fmt::format("Bits[{}]", width), .width = width});
}

Type Type::array(Type index, Type element) {
  const std::size_t depth = 1 + (element.data_ ? element.data_->depth : 0);
  if (index.kind() == Kind::Array) throw Error("the indices of an array cannot be arrays");
  if (depth > max_array_depth)
    throw Error(fmt::format("arrays nest at most {} deep", max_array_depth));
  std::string name = fmt::format("Array[{}, {}]", index.name(), element.name());
  return Type(
      Data{Kind::Array, std::move(name), {}, 0, {std::move(index), std::move(element)}, depth});
}

const Type::Data& Type::data(Kind expected) const {
  if (kind() == expected) return *data_;
  throw Error(fmt::format("the type {} is no {}", name(),
                          expected == Kind::Array  ? "array"
                          : expected == Kind::Bits ? "bit-vector"
                                                   : "enumeration"));
}

Type::Kind Type::kind() const { return data_ ? data_->kind : Kind::Bool; }
std::string Type::name() const { return data_ ? data_->name : "Bool"; }
const std::vector<std::string>& Type::elements() const { return data(Kind::Enumeration).elements; }
std::uint32_t Type::width() const { return data(Kind::Bits).width; }
const Type& Type::index() const { return data(Kind::Array).parts[0]; }
const Type& Type::element() const { return data(Kind::Array).parts[1]; }

bool Type::operator==(const Type& other) const {
  const auto alike = [](const Type& a, const Type& b) {
    return a.kind() == b.kind() && a.name() == b.name() &&
           (a.kind() != Kind::Enumeration || a.elements() == b.elements());
  };
  const Type* a = this;
  const Type* b = &other;
  for (; alike(*a, *b); a = &a->element(), b = &b->element()) {
    if (a->kind() != Kind::Array) return true;
    if (!alike(a->index(), b->index())) break;
  }
  return false;
}

}  // namespace ltlrace::v1
