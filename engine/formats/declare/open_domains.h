// Attributes that the file gives no domain, as in the models that Declare4Py exports.
#pragma once

#include "engine/formats/declare/model.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::declare {

/// Gives each such attribute of a condition every value of the type that the conditions use it at,
/// and says so in a note. A model that declares any attribute must declare them all, so that a
/// misspelt one stays an error.
void add_open_domains(process::Builder& builder, Model& model);

}  // namespace ltlrace::declare
