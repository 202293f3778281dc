ltlrace_component(engine
  FOLDERS logic syntax syntax/* witness witness/* formats formats/* smt smt/*
          certificate system transform analysis analysis/* strategies strategies/*
  UNITS "logic|syntax|witness" formats smt
  PUBLIC ltlrace_support ltlrace_dep::gmp
  PRIVATE ltlrace_dep::cadical ltlrace_dep::z3 ltlrace_dep::cvc5 ltlrace_dep::utf8proc
          ltlrace_dep::pugixml nlohmann_json::nlohmann_json)

ltlrace_tests(engine LIBRARIES ltlrace_engine nlohmann_json::nlohmann_json)
ltlrace_tests(property FOLDER tests/properties LIBRARIES ltlrace_engine rapidcheck)
ltlrace_tests(formats FOLDER tests/formats LIBRARIES ltlrace_engine)
