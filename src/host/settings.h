/* NAME=VALUE, as the command line and a feed have it. */
#ifndef SC_HOST_SETTINGS_H
#define SC_HOST_SETTINGS_H

#include "base/memory.h"

typedef struct sc_setting {
  char *name, *expression;
  bool is_used; /* by one of several workflows, as far as is known */
} sc_setting;

typedef SC_VECTOR(sc_setting) sc_settings;

/* Adds the settings of "NAME=VALUE[,...]". Returns false if the text is not of that form. */
bool sc_settings_read(sc_settings *settings, const char *text);

/* The same for one setting, whose value may have commas; and for "NAME[,...]". */
bool sc_setting_read(sc_settings *settings, const char *text);
bool sc_names_read(sc_strings *names, const char *text);

/* The name that a part of an argument stands for. The caller frees it. */
char *sc_name_between(const char *start, const char *end);

void sc_settings_free(sc_settings *settings);

#endif
