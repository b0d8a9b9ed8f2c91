/* The machines of a Terraform file, as extracts. */
#include "form/writer.h"

#include "form/block.h"
#include "form/definition.h"

/* ---- Definitions ---- */

static void write_file(sc_writer *writer, sc_term written) {
  const sc_datum *place = sc_follow(&(sc_evaluation){.takes_defaults = true}, written).datum;
  sc_evaluation evaluation = {.takes_defaults = true};
  char *path = sc_path_of_term(&evaluation, written);
  writer->extract->is_relay |= evaluation.lacks_input;
  if (path)
    sc_write_file(writer, place, path);
  else if (evaluation.lacks_input)
    sc_refuse_definition(writer, place,
                         "only Terraform can work out this path, from a variable that has to be given");
  else
    sc_refuse_definition(writer, place, "only Terraform can work out this path");
  free(path);
}

/* Returns whether it has the look of a machine's, even if it cannot be read. */
static bool write_definition(sc_writer *writer, sc_term written) {
  sc_evaluation evaluation = {.takes_defaults = true};
  sc_definition definition = sc_definition_of(&evaluation, written);
  sc_term value = definition.value;
  const sc_datum *encoded = sc_term_argument(value, "Fn::jsonencode", 0).datum;
  writer->extract->is_relay = evaluation.asked && !evaluation.asked->caller;
  if (definition.is_template) writer->terraform = &definition.template;
  if (value.datum->text && sc_starts_as_json(value.datum->text))
    sc_write_template(writer, value.datum);
  else if (definition.path.datum)
    write_file(writer, definition.path);
  else if (encoded)
    sc_refuse_definition(writer, value.datum,
                         "jsonencode is run by Terraform (`terraform console` prints what it gives)");
  else if (writer->extract->is_relay)
    sc_refuse_definition(writer, written.datum,
                         "this is a variable, which a module call or a deployment has to give");
  else
    sc_refuse_definition(writer, value.datum, "this is no heredoc, file(), templatefile() or local");
  writer->terraform = NULL;
  return sc_datum_get(encoded, "StartAt") || strstr(sc_buffer_string(&writer->extract->json), "\"StartAt\"");
}

/* ---- Names ---- */

/* The names of the calls that lead to a machine, and its own. */
static void add_address(sc_buffer *address, const sc_module *module, const sc_datum *name) {
  if (module->caller) add_address(address, module->caller, module->name);
  sc_buffer_format(address, "%s%s", module->caller ? "." : "", name->text);
}

static bool takes_definition_of(sc_block block, const sc_made *machine) {
  sc_term given = {sc_datum_get(block.body, "definition"), block.module};
  return given.datum && sc_source_of(&(sc_evaluation){0}, given).datum ==
                            sc_source_of(&(sc_evaluation){0}, machine->definition).datum;
}

/* The one that goes by the block's own name; or NULL. */
static const sc_made *principal_of(sc_block block, const sc_making *making) {
  sc_each (machine, &making->machines)
    if (making->machines.count == 1 || takes_definition_of(block, machine)) return machine;
  return NULL;
}

static bool is_usual_resource(sc_block block) { return strcmp(block.kind, "aws_sfn_state_machine") == 0; }

/* Blocks of two kinds may have one name. */
static const sc_datum *name_of(sc_names *taken, sc_block block, const sc_made *machine, bool is_principal) {
  sc_buffer name = {0};
  bool is_taken = !is_usual_resource(block) && sc_names_find(taken, sc_slice_of(block.name->text));
  if (is_taken) sc_buffer_format(&name, "%s.", block.kind);
  add_address(&name, is_principal ? block.module : machine->block.module,
              is_principal ? block.name : machine->block.name);
  if (!is_principal && machine->input) sc_buffer_format(&name, ".%s", machine->input);
  const sc_datum *scalar = sc_scalar_new(block.module->reader, SC_OTHER_STRING, block.name->file,
                                         block.name->span, sc_buffer_slice(&name));
  sc_vector_free(&name);
  return scalar;
}

/* ---- Extracts ---- */

/* Notes the blocks in the called modules through which a machine is made. */
static void tie_to_modules(sc_extract *extract, const sc_made *machine) {
  extract->is_stand_in = machine->stands_for.name != NULL;
  sc_block block = extract->is_stand_in ? machine->stands_for : machine->block;
  const sc_module *author = sc_source_of(&(sc_evaluation){0}, machine->definition).module;
  const sc_datum *name = block.name;
  for (const sc_module *module = block.module; module->caller; name = module->name, module = module->caller) {
    sc_push(&extract->replaced, (sc_label){name->file, name->span});
    if (module != author) continue;
    extract->home = name->file;
    extract->home_name = sc_copy_string(name->text);
  }
}

static bool is_plainly_machine(sc_block block) {
  const char *source = sc_datum_text(sc_datum_get(block.body, "source"));
  return is_usual_resource(block) ||
         (source && strstr(source, "step-functions") && sc_datum_get(block.body, "definition"));
}

static void extract(sc_block block, const sc_made *machine, const sc_datum *name) {
  sc_reader *reader = block.module->reader;
  sc_writer writer = sc_start_extract(reader, name);
  const sc_datum *type = sc_follow(&(sc_evaluation){.takes_defaults = true}, machine->type).datum;
  sc_scope substitutions = {sc_follow(&(sc_evaluation){0}, machine->substitutions).datum, NULL};
  writer.scope = &substitutions;
  bool looks_right = machine->definition.datum && write_definition(&writer, machine->definition);
  if (!machine->definition.datum)
    sc_datum_error(reader, name, "missing-field", "this machine has no definition");
  writer.extract->is_optional = !is_plainly_machine(block);
  writer.extract->is_reserve = machine->input && sc_is_standard(type) && !writer.has_filled_collection;
  if (!looks_right && (writer.extract->is_optional || writer.extract->is_relay))
    sc_refuse_definition(&writer, name, "what stands in for this machine has no StartAt");
  tie_to_modules(writer.extract, machine);
  sc_finish_extract(&writer, type);
  if (!machine->is_sure && !looks_right) sc_extract_free(&sc_pop(&reader->form->extracts));
}

void sc_extract_from_terraform(sc_reader *reader, const sc_datum *root) {
  sc_module module = {.reader = reader, .folder = ".", .file = root};
  sc_blocks blocks = {0};
  sc_names taken = {0};
  sc_add_blocks(&blocks, &module, root);
  sc_each (block, &blocks)
    if (is_usual_resource(*block)) sc_intern(&taken, sc_slice_of(block->name->text));
  sc_each (block, &blocks) {
    sc_making making = sc_making_of(*block);
    const sc_made *principal = principal_of(*block, &making);
    sc_each (machine, &making.machines)
      extract(*block, machine, name_of(&taken, *block, machine, machine == principal));
    sc_making_free(&making);
  }
  sc_names_free(&taken);
  sc_vector_free(&blocks);
}
