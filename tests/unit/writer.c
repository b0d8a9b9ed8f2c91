#include "writer.h"

enum { MOST_CHOICES = 24, MOST_DEPTH = 7 };

/* The first choice of each kind leads to the shortest text. */
static const struct kind {
  const char *name, *choices[MOST_CHOICES];
} kinds[] = {
    {"p",
     {"0.5", "0.25", "p", "q", "3 of 4", "1 - p", "10%", "(p * q)", "a.reliability", "0.9", "0.75",
      "<certain>"}},
    {"certain", {"0", "1", "0.125"}},
    {"n", {"1", "2", "0", "3"}},
    {"mode", {"slow", "error", "down", "\"very slow\""}},
    {"modes", {"<mode>", "<mode> | <mode>"}},
    {"call", {"a();", "b();", "c();", "\"d e\"();"}},
    {"statement",
     {"<call>",
      "<call>",
      "<call>",
      "<call>",
      "<call>",
      "<call>",
      "work();",
      "skip;",
      "<call> // note\n",
      "if (<p>) then <body> endif;",
      "if <p> then <body> else <body> endif;",
      "if (0.125) then fail <mode>; <body> endif;",
      "choose case 0.25: <body> case 0.5: <body> endchoose;",
      "choose case 0.5: <body> else <body> endchoose;",
      "while (<p>) do <body> endwhile;",
      "repeat <body> until (<p>);",
      "for <n> do <body> endfor;",
      "try <block> catch <modes>: <body> catch <body> endtry;",
      "retry <n> do <body> endretry;",
      "retry <n> on <modes> do <body> endretry;",
      "retry while (<p>) do <body> endretry;",
      "par <block> and <block> endpar;",
      "par any <block> and <block> and <call> endpar;"}},
    {"block", {"<call>", "<statement>", "<statement>\n<statement>"}},
    {"body", {"", "<block>", "<block>", "<block>"}},
    {"calls", {"<call> <call> <call> <call> <call> <call> <call> <call> <call>\n"}},
    {"part", {"<statement>\n", "<statement>\n<statement>\n", "<calls>", "<calls><calls><calls><calls>"}},
    {"declaration",
     {"param p = 0.75;", "param q = p / 2;", "op a { reliability: 0.75 };", "op b { fail slow: 0.25, };",
      "op c { cost: 2 * a.cost };", "param \"b.time\" = <n>;", "require reliability >= <p>;",
      "param spare = <p>;", "require cost + failure.slow < b.time;", "proc work do <call> endproc;",
      "op A { fail Busy: 0.25, time: <n> };", "op B { reliability: 0.5 };", "param \"M.items\" = <n>;",
      "param \"C -> A\" = <p>;", "param express = 1;", "op N { fail error: 0.5 };", "param limit = <n>;"}},
    {"state", {"A", "B", "C", "M", "P", "W", "Z"}},
    {"errors", {"[\"States.ALL\"]", "[\"Busy\"]", "[\"error\", \"States.Timeout\"]"}},
    {"rules",
     {"", "\"Retry\": [{\"ErrorEquals\": <errors>, \"MaxAttempts\": <n>}],\n",
      "\"Catch\": [{\"ErrorEquals\": <errors>, \"Next\": \"Z\"}],\n",
      "\"Retry\": [{\"ErrorEquals\": [\"Busy\"]}, {\"ErrorEquals\": <errors>, \"MaxDelaySeconds\": 3}],\n"}},
    {"member",
     {"\"Comment\": [1, -2.5e3, true, null, {}, []],", "\"MaxConcurrency\": \"${limit}\",",
      "\"Default\": \"Z\",", "\"ToleratedFailureCount\": <n>,", "\"TimeoutSeconds\": 0,",
      "\"Spare<n>\": {\"Type\": \"Pass\", \"Next\": \"<state>\"},",
      "\"Other<n>\": {\"Type\": \"Task\", \"End\": true},", "<rules>"}},
};

static const struct kind *kind_at(const char *text) {
  for (size_t i = 0; *text == '<' && i < SC_COUNT(kinds); i++)
    if (sc_starts_with(text + 1, kinds[i].name) && text[1 + strlen(kinds[i].name)] == '>') return &kinds[i];
  return NULL;
}

static void expand(dice *random, const char *template, unsigned depth, sc_buffer *to) {
  for (const char *at = template; *at; at++) {
    const struct kind *kind = kind_at(at);
    if (!kind) {
      sc_push(to, *at);
      continue;
    }
    size_t count = 1;
    while (count < MOST_CHOICES && kind->choices[count]) count++;
    expand(random, kind->choices[depth < MOST_DEPTH ? roll(random, count) : 0], depth + 1, to);
    at = strchr(at, '>');
  }
}

char *write_random(dice *random, const char *template) {
  sc_buffer text = {0};
  expand(random, template, 0, &text);
  return sc_buffer_take(&text);
}

static const char *const mini_scraps[] = {"if",
                                          "then",
                                          "else",
                                          "endif",
                                          "while",
                                          "do",
                                          "endwhile",
                                          "endif;",
                                          "try",
                                          "catch",
                                          "endtry",
                                          "par",
                                          "and",
                                          "case",
                                          "begin",
                                          "end",
                                          "proc",
                                          "op",
                                          "param",
                                          "require",
                                          "fail",
                                          ";",
                                          ":",
                                          ",",
                                          "(",
                                          ")",
                                          "{",
                                          "}",
                                          "|",
                                          "-",
                                          "<",
                                          "=",
                                          " ",
                                          "\n",
                                          "\r\n",
                                          "\r",
                                          "//",
                                          "/",
                                          "\"",
                                          "\\",
                                          "1",
                                          ".",
                                          "e",
                                          "%",
                                          "a",
                                          "p",
                                          "é",
                                          "\xFF",
                                          "“",
                                          "#",
                                          "work();",
                                          "if (p) then ",
                                          "while (p) do ",
                                          NULL};

static const char *const json_scraps[] = {
    "{", "}",    "[",   "]", ",",     ":",       "\"", "\\",   " ",  "\n", "1",        "-", ".",
    "e", "true", "nul", "s", "\"A\"", "\"x\": ", "é",  "\xFF", "//", "},", "{\"k\": ", NULL};

const writer mini_writer = {
    SC_MINI,
    "param p = 0.5;\nparam q = 1 of 4;\n"
    "op a { reliability: 0.5, cost: 1, time: 2 };\nop b { fail slow: 0.25, fail down: 0.125, time: 1 };\n"
    "op c { cost: 3 };\nop \"d e\" { fail \"very slow\": q, fail error: 0.5 };\nrequire failure < p;\n"
    "proc work do <call> <call> endproc;\nbegin\n<part><part><part>end\n",
    "op a { time: 3 };\n",
    " <statement>",
    ";",
    mini_scraps};

const writer machine_writer = {
    SC_STEP_FUNCTIONS,
    "{\"StartAt\": \"A\",\n\"States\": {\n"
    "\"A\": {\"Type\": \"Task\",\n<rules>\"Next\": \"B\"},\n"
    "\"B\": {\"Type\": \"Task\",\n<rules>\"Next\": \"C\"},\n"
    "\"C\": {\"Type\": \"Choice\",\n\"Choices\": [{\"Next\": \"A\"}, {\"Next\": \"M\"}, {\"Next\": "
    "\"<state>\"}]},\n"
    "\"M\": {\"Type\": \"Map\",\n<rules>\"Next\": \"P\",\n\"ItemProcessor\": {\"StartAt\": "
    "\"N\",\n\"States\": {\n"
    "  \"N\": {\"Type\": \"Task\",\n<rules>\"Next\": \"O\"},\n  \"O\": {\"Type\": \"Succeed\"}}}},\n"
    "\"P\": {\"Type\": \"Parallel\",\n<rules>\"Next\": \"W\",\n\"Branches\": [\n"
    "  {\"StartAt\": \"Q\",\n\"States\": {\"Q\": {\"Type\": \"Task\",\n\"End\": true}}},\n"
    "  {\"StartAt\": \"R\",\n\"States\": {\"R\": {\"Type\": \"Wait\",\n\"Seconds\": <n>, \"End\": "
    "true}}}]},\n"
    "\"W\": {\"Type\": \"Wait\",\n\"Next\": \"X\"},\n\"X\": {\"Type\": \"Pass\",\n\"End\": true},\n"
    "\"Y\": {\"Type\": \"Succeed\"},\n\"Z\": {\"Type\": \"Fail\",\n\"Error\": \"Gave up\"}}}\n",
    "op A { fail Busy: 0.25, fail error: 0.125 };\nop Q { time: 2 };\nparam \"M.items\" = 2;\n",
    "<member>\n",
    ",\n",
    json_scraps};

const writer profile_writer = {SC_MINI, NULL, NULL, "\n<declaration>", ";", mini_scraps};
