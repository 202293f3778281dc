#include "engine/logs/xes.h"

#include <expat.h>

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <new>

#include "engine/logs/header.h"
#include "support/decode.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::logs {
namespace {

// Recent versions of expat deprecate these two, since a `long` may have 32 bits. Older ones lack
// their successors.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
std::int64_t bytes_parsed(XML_Parser parser) { return XML_GetCurrentByteIndex(parser); }
std::uint64_t current_line(XML_Parser parser) { return XML_GetCurrentLineNumber(parser); }
#pragma GCC diagnostic pop

constexpr std::size_t most_xes_depth = 1'000;
/// expat holds a tag or a comment until it ends.
constexpr std::int64_t longest_xes_tag = std::int64_t{4} << 20;
/// The names of other attributes are gathered, for suggestions, from so many.
constexpr std::uint64_t sampled_attributes = 10'000;

/// Most names are short, and differ in their first letter, so this is quicker than the library.
bool is_word(const XML_Char* name, std::string_view word) {
  for (const char letter : word) {
    if (*name++ != letter) return false;
  }
  return *name == '\0';
}

bool is_any_of(const XML_Char* name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_word(name, word); });
}

const XML_Char* without_prefix(const XML_Char* name) {
  for (const XML_Char* at = name; *at != '\0'; ++at) {
    if (*at == ':') return at + 1;
  }
  return name;
}

int describe_windows_1252(void* /*data*/, const XML_Char* name, XML_Encoding* encoding) {
  if (lower_case(name) != "windows-1252" && lower_case(name) != "cp1252") return XML_STATUS_ERROR;
  for (int byte = 0; byte < 256; ++byte) {
    const std::string text = to_utf8(std::string(1, static_cast<char>(byte)));
    encoding->map[byte] = byte < 128 ? byte : static_cast<int>(first_character(text).code);
  }
  encoding->convert = nullptr;
  encoding->release = nullptr;
  return XML_STATUS_OK;
}

class XesReader {
 public:
  XesReader(const LogOptions& options, EventDecoder& decoder, const CaseSink& sink)
      : decoder_(decoder), sink_(sink), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    const Schema& schema = decoder.schema();
    event_keys_[options.activity_column.value_or(std::string(name_key))].is_name = true;
    if (schema.needs_time)
      event_keys_[options.time_column.value_or(std::string(time_key))].is_time = true;
    std::string case_key = options.case_column.value_or(std::string(name_key));
    if (case_key.starts_with(case_prefix)) case_key.erase(0, case_prefix.size());
    trace_keys_[case_key].is_name = true;
    for (std::size_t i = 0; i < schema.fields.size(); ++i) {
      const std::string& name = schema.fields[i].name;
      event_keys_[name].field = i;
      if (name.starts_with(case_prefix)) trace_keys_[name.substr(case_prefix.size())].field = i;
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
    XML_SetUnknownEncodingHandler(parser_.get(), describe_windows_1252, nullptr);
  }

  void read(const ByteSource& bytes) {
    std::int64_t fed = 0;
    std::int64_t parsed = 0;
    for (bool last = false; !last;) {
      const std::string piece = bytes();
      last = piece.empty();
      const XML_Status status =
          XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK) fail_as_xml(last);
      fed += std::ssize(piece);
      parsed = std::max(parsed, bytes_parsed(parser_.get()));
      if (fed - parsed > longest_xes_tag)
        fail("a tag or a comment is longer than the limit of 4 MB");
    }
  }

 private:
  /// What an attribute of that key gives.
  struct Key {
    bool is_name = false;
    bool is_time = false;
    std::optional<std::size_t> field = {};
    /// The number of the trace or event that had it last.
    std::uint64_t owner = 0;
  };
  /// By their lengths, which tell most keys apart.
  class Keys {
   public:
    Key& operator[](const std::string& name) {
      if (Key* known = find(name)) return *known;
      return buckets_[name.size() % buckets_.size()].emplace_back(name, Key()).second;
    }
    Key* find(std::string_view name) {
      for (auto& [own, key] : buckets_[name.size() % buckets_.size()]) {
        if (own == name) return &key;
      }
      return nullptr;
    }

   private:
    std::array<std::vector<std::pair<std::string, Key>>, 64> buckets_;
  };

  /// No exception may pass through expat.
  template <class Work>
  static void guarded(void* data, const Work& work) {
    XesReader& self = *static_cast<XesReader*>(data);
    if (self.failure_) return;
    try {
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }
  static void on_start(void* data, const XML_Char* name, const XML_Char** attributes) {
    guarded(data, [&](XesReader& self) { self.open(name, attributes); });
  }
  static void on_end(void* data, const XML_Char* /*name*/) {
    guarded(data, [](XesReader& self) { self.close(); });
  }
  static void on_doctype(void* data, const XML_Char* /*name*/, const XML_Char* system,
                         const XML_Char* /*public_id*/, int has_declarations) {
    if (system == nullptr && has_declarations == 0) return;
    guarded(data, [](XesReader& self) {
      self.fail("a DOCTYPE that declares anything, such as entities, is not read; delete it");
    });
  }

  std::uint64_t line() const { return current_line(parser_.get()); }
  [[noreturn]] void fail(const std::string& why) const { decoder_.fail(line(), why); }

  [[noreturn]] void fail_as_xml(bool at_end) const {
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (at_end) fail(depth_ == 0 ? "the file has no <log>" : "the file ends before its </log>");
    fail(std::string("this is not well-formed XML: ") + XML_ErrorString(error) +
         (error == XML_ERROR_INVALID_TOKEN
              ? "; look for a bare '&' or '<', or a letter that is not in the declared encoding"
              : ""));
  }

  void open(const XML_Char* element, const XML_Char** attributes) {
    if (++depth_ > most_xes_depth) fail("elements are nested deeper than the limit of 1,000");
    if (skipped_from_ != 0) return;
    element = without_prefix(element);
    if (depth_ == 1) {
      if (!is_word(element, "log")) fail("an XES file is one <log>, but this is " + quote(element));
    } else if (depth_ == 2 && is_word(element, "trace")) {
      trace_line_ = line();
      ++traces_;
    } else if (depth_ == 3 && is_word(element, "event")) {
      if (case_.events.size() == max_case_events)
        fail("the trace has more events than the limit of 5,000,000");
      case_.events.push_back(decoder_.start(line()));
      ++events_;
    } else {
      skipped_from_ = depth_;
      const bool declaration =
          depth_ == 2 && is_any_of(element, {"extension", "global", "classifier"});
      if (declaration) return;
      if (is_word(element, "event") && depth_ == 2)
        fail("this event is in no trace, so it has no case");
      if (!is_any_of(element,
                     {"string", "boolean", "date", "float", "int", "id", "list", "container"}))
        fail("XES has no element " + quote(element) + " here");
      if (depth_ > 2) read_attribute(element, attributes);
    }
  }

  void read_attribute(const XML_Char* type, const XML_Char** attributes) {
    const XML_Char* key = nullptr;
    const XML_Char* text = nullptr;
    for (; *attributes != nullptr; attributes += 2) {
      if (is_word(attributes[0], "key")) key = attributes[1];
      if (is_word(attributes[0], "value")) text = attributes[1];
    }
    if (key == nullptr) fail("this attribute has no key");
    const bool of_trace = depth_ == 3;
    Key* const wanted = find_key(of_trace ? trace_keys_ : event_keys_, key);
    if (wanted == nullptr) {
      if (++other_attributes_ < sampled_attributes)
        decoder_.note_other_attribute(std::string(of_trace ? case_prefix : "") + key);
      return;
    }
    if (text == nullptr) fail("the attribute " + quote(key) + " has no single value");
    const std::uint64_t owner = of_trace ? traces_ : events_;
    if (std::exchange(wanted->owner, owner) == owner)
      fail("the attribute " + quote(key) + " is given twice");
    // pm4py writes this for a value of any type that its table lacked.
    if (is_word(type, "float") && lower_case(text) == "nan") return;
    if (wanted->is_name && of_trace) case_.name = text;
    if (wanted->is_name && !of_trace) decoder_.set_activity(case_.events.back(), text);
    if (wanted->is_time) decoder_.set_time(case_.events.back(), text);
    if (!wanted->field) return;
    const std::size_t field = *wanted->field;
    decoder_.note_field(field);
    std::optional<Value> value = decoder_.read(
        line(), field, text, is_word(type, "date") ? Notation::Date : Notation::Plain, case_);
    if (!of_trace) {
      case_.events.back().values[field] = std::move(value);
    } else if (value) {
      shared_.emplace_back(field, *std::move(value));
    }
  }

  /// The model's names are trimmed, and have their accents composed.
  static Key* find_key(Keys& keys, std::string_view key) {
    if (Key* const found = keys.find(key)) return found;
    const bool plain = !key.starts_with(' ') && !key.ends_with(' ') &&
                       std::ranges::none_of(key, [](char byte) { return (byte & 0x80) != 0; });
    return plain ? nullptr : keys.find(witness::cell_text(key));
  }

  void close() {
    const std::size_t depth = depth_--;
    if (skipped_from_ == 0 && depth == 2) finish_trace();
    if (skipped_from_ == depth) skipped_from_ = 0;
  }

  void finish_trace() {
    const Event* previous = nullptr;
    for (Event& event : case_.events) {
      for (const auto& [field, value] : shared_) {
        if (!event.values[field]) event.values[field] = value;
      }
      decoder_.finish(event, case_);
      if (previous != nullptr && previous->time) decoder_.require_order(*previous->time, event);
      previous = &event;
    }
    if (case_.name.empty()) case_.name = "trace in line " + std::to_string(trace_line_);
    sink_(case_);
    case_ = {};
    shared_.clear();
  }

  EventDecoder& decoder_;
  const CaseSink& sink_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  Keys trace_keys_;
  Keys event_keys_;
  std::size_t depth_ = 0;
  /// The depth of the open element whose children mean nothing to us, or 0.
  std::size_t skipped_from_ = 0;
  std::uint64_t traces_ = 0;
  std::uint64_t events_ = 0;
  std::uint64_t other_attributes_ = 0;
  std::uint64_t trace_line_ = 0;
  Case case_;
  /// The trace's own attributes.
  std::vector<std::pair<std::size_t, Value>> shared_;
};

}  // namespace

void read_xes(const ByteSource& bytes, const LogOptions& options, EventDecoder& decoder,
              const CaseSink& sink) {
  XesReader(options, decoder, sink).read(bytes);
}

}  // namespace ltlrace::logs
