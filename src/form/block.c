#include "form/block.h"

#include "base/words.h"
#include "form/definition.h"
#include "form/override.h"

/* What a call takes off the reader's allowance, since modules that each call the next twice would never end.
 */
enum { COST_OF_CALL = 256 };

typedef struct resource {
  const char *kind, *definition, *type, *substitutions; /* all but the first are the names of arguments */
} resource;

static const resource resources[] = {{"aws_sfn_state_machine", "definition", "type", ""},
                                     {"awscc_stepfunctions_state_machine", "definition_string",
                                      "state_machine_type", "definition_substitutions"}};

static const resource *resource_of(const char *kind) {
  for (size_t i = 0; kind && i < SC_COUNT(resources); i++)
    if (strcmp(resources[i].kind, kind) == 0) return &resources[i];
  return NULL;
}

/* ---- Blocks ---- */

static void add_block(sc_blocks *blocks, sc_block block) {
  bool is_call = strcmp(block.kind, "module") == 0;
  const char *kind = is_call ? "module" : "resource";
  char *name = is_call ? sc_copy_string(block.name->text) : sc_format("%s.%s", block.kind, block.name->text);
  if (!sc_is_named_as_override(block.name->file->name) || !sc_has_original(block.module, kind, name)) {
    block.body = sc_overridden(block.module, kind, name, block.body);
    sc_push(blocks, block);
  }
  free(name);
}

static void add_named(sc_blocks *blocks, const sc_module *module, const char *kind, const sc_datum *named) {
  for (size_t i = 0; i < sc_member_count(named); i++)
    if (sc_member_key(named, i)->text)
      add_block(blocks, (sc_block){kind, sc_member_key(named, i), sc_member_value(named, i), module});
}

void sc_add_blocks(sc_blocks *blocks, const sc_module *module, const sc_datum *file) {
  for (size_t i = 0; i < sc_member_count(file); i++) {
    const sc_datum *key = sc_member_key(file, i), *value = sc_member_value(file, i);
    if (sc_datum_says(key, "module")) add_named(blocks, module, "module", value);
    for (size_t k = 0; sc_datum_says(key, "resource") && k < SC_COUNT(resources); k++)
      add_named(blocks, module, resources[k].kind, sc_datum_get(value, resources[k].kind));
  }
}

static sc_term argument(sc_block block, const char *name) {
  return (sc_term){sc_datum_get(block.body, name), block.module};
}

/* ---- Types ---- */

/* NULL if it is not known. */
static const char *name_of_type(sc_term type, bool ignores_call) {
  const sc_datum *value =
      sc_follow(&(sc_evaluation){.takes_defaults = true, .ignores_call = ignores_call}, type).datum;
  return !value || sc_datum_is_null(value) ? "STANDARD" : value->text;
}

static sc_term unknown_type(sc_block call) {
  return (sc_term){sc_datum_new(call.module->reader, SC_SEQUENCE, call.name->file, call.name->span),
                   call.module};
}

static bool is_name_of_type(const char *name) { return name && sc_place_among(name, "STANDARD EXPRESS"); }

/* A module that does more to its type than can be followed is taken to mean its input "type". */
static sc_term type_in(const sc_module *module, sc_term type) {
  for (; module->caller && !name_of_type(type, false); module = module->caller) {
    sc_term input = {sc_datum_get(module->inputs, "type"), module->caller};
    if (input.datum && is_name_of_type(name_of_type(input, false))) return input;
  }
  return type;
}

static bool is_input_for_type(const char *name) {
  static const char *const endings[] = {"machine_type", "workflow_type", "sfn_type", "step_function_type"};
  for (size_t i = 0; name && i < SC_COUNT(endings); i++)
    if (sc_ends_with(name, endings[i])) return true;
  return false;
}

static bool hints_at_express(sc_block call, size_t index) {
  const char *name = sc_member_key(call.body, index)->text;
  const char *value = name_of_type((sc_term){sc_member_value(call.body, index), call.module}, false);
  if (!name || (value && sc_place_among(value, "STANDARD false"))) return false;
  if (strstr(name, "express") || is_input_for_type(name)) return true;
  return is_name_of_type(value) && (strstr(name, "type") || strstr(name, "kind") || strstr(name, "mode"));
}

/* Of a module that is not at hand. Its input is usually called "type", and there is no telling what another
 * does.
 */
static sc_term type_of_call(sc_block call) {
  sc_term type = argument(call, "type");
  for (size_t i = 0; !type.datum && i < sc_member_count(call.body); i++) {
    sc_term input = {sc_member_value(call.body, i), call.module};
    if (is_input_for_type(sc_member_key(call.body, i)->text) && is_name_of_type(name_of_type(input, false)))
      type = input;
  }
  for (size_t i = 0; !type.datum && i < sc_member_count(call.body); i++)
    if (hints_at_express(call, i)) type = unknown_type(call);
  return type;
}

/* ---- Machines ---- */

static void add_all(sc_making *making, sc_block block);

static void add_those_inside(sc_making *making, sc_block call) {
  sc_reader *reader = call.module->reader;
  sc_module *module = sc_module_call(call.module, call.name, call.body);
  if (!module) return;
  sc_push(&making->modules, module);
  sc_blocks blocks = {0};
  sc_each (name, &sc_directory_of(reader, module->folder)->makers)
    sc_add_blocks(&blocks, module, sc_module_file(module, *name));
  if (!blocks.count) sc_module_await(module);
  sc_each (block, &blocks)
    if (sc_reader_spend(reader, COST_OF_CALL, call.name)) add_all(making, *block);
  sc_vector_free(&blocks);
}

static sc_made machine_of_call(sc_block call, sc_term type) {
  const char *source = sc_datum_text(argument(call, "source").datum);
  return (sc_made){call, argument(call, "definition"), type_in(call.module, type),
                   .is_sure = source && strstr(source, "step-functions")};
}

/* Takes the call for a machine with the definition that it gives, if any. */
static void add_call(sc_making *making, sc_block call, sc_term type) {
  sc_made machine = machine_of_call(call, type);
  if (machine.definition.datum) sc_push(&making->machines, machine);
}

/* The same for each input that is plainly a definition. */
static void add_inputs(sc_making *making, sc_block call) {
  sc_term type = {0};
  for (size_t i = 0; i < sc_member_count(call.body); i++) {
    const char *name = sc_member_key(call.body, i)->text;
    sc_term input = {sc_member_value(call.body, i), call.module};
    if (!name || input.datum != argument(call, name).datum || !sc_looks_like_machine(input)) continue;
    if (!type.module) type = type_in(call.module, type_of_call(call));
    sc_push(&making->machines, (sc_made){call, input, type, .input = name, .is_sure = true});
  }
}

static bool is_remote(sc_block call) {
  const char *source = sc_datum_text(argument(call, "source").datum);
  return source && *source != '.';
}

static void add_resource(sc_making *making, sc_block block, const resource *kind) {
  sc_made machine = {block, argument(block, kind->definition),
                     type_in(block.module, argument(block, kind->type)), argument(block, kind->substitutions),
                     .is_sure = true};
  if (!machine.definition.datum) machine.definition = argument(block, "definition");
  if (!machine.definition.datum) machine.definition = argument(block, "definition_s3_location");
  sc_push(&making->machines, machine);
}

static void add_all(sc_making *making, sc_block block) {
  const resource *kind = resource_of(block.kind);
  size_t known = making->machines.count;
  if (kind)
    add_resource(making, block, kind);
  else
    add_those_inside(making, block);
  if (making->machines.count == known) add_call(making, block, type_of_call(block));
  if (making->machines.count == known && is_remote(block)) add_inputs(making, block);
}

/* ---- What belongs under a call ---- */

static bool has_type_from_call(const sc_made *machine) {
  const char *given = name_of_type(machine->type, false), *usual = name_of_type(machine->type, true);
  return given && usual && strcasecmp(given, usual) != 0;
}

static sc_say say_in(const sc_made *machine) {
  if (!machine->block.module->caller) return SC_GIVES_IT;
  sc_say say = machine->definition.datum ? sc_say_of_call(machine->definition) : SC_HAS_NO_SAY;
  return say == SC_HAS_NO_SAY && has_type_from_call(machine) ? SC_COMPLETES_IT : say;
}

/* The only machine whose definition cannot be followed; or NULL. */
static sc_made *obscure_one(const sc_making *making) {
  sc_made *found = NULL;
  sc_each (machine, &making->machines) {
    if (!machine->definition.datum || sc_looks_like_machine(machine->definition)) continue;
    if (found) return NULL;
    found = machine;
  }
  return found;
}

/* A module may do more to its "definition" than can be followed. The call then stands in for the machine. */
static void stand_in(sc_making *making, sc_block call) {
  sc_made *obscure = obscure_one(making);
  if (obscure) {
    sc_block hidden = obscure->block;
    *obscure = machine_of_call(call, obscure->type);
    obscure->stands_for = hidden;
  } else {
    sc_term type = making->machines.count == 1 ? making->machines.items->type : unknown_type(call);
    add_call(making, call, type);
  }
}

static bool is_any_given(const sc_making *making) {
  sc_each (machine, &making->machines)
    if (say_in(machine) == SC_GIVES_IT) return true;
  return false;
}

sc_making sc_making_of(sc_block block) {
  sc_making making = {0};
  add_all(&making, block);
  if (making.machines.count && argument(block, "definition").datum && !is_any_given(&making))
    stand_in(&making, block);
  size_t kept = 0;
  sc_each (machine, &making.machines)
    if (say_in(machine) != SC_HAS_NO_SAY) making.machines.items[kept++] = *machine;
  making.machines.count = kept;
  return making;
}

void sc_making_free(sc_making *making) {
  sc_each (module, &making->modules) sc_module_free(*module);
  sc_vector_free(&making->modules);
  sc_vector_free(&making->machines);
}
