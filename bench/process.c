/* The whole of `sidecar check`, beside a program that does nothing. */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "measure.h"

enum { STATES = 30, RUNS = 500 };

static void save(const char *path, sc_buffer *text) {
  FILE *file = fopen(path, "w");
  insist(file && fputs(sc_buffer_string(text), file) >= 0 && fclose(file) == 0, "a file can be written here");
  sc_vector_free(text);
}

static void write_files(void) {
  sc_buffer machine = {0}, profile = {0};
  sc_buffer_add_string(&machine, "{\n  \"StartAt\": \"Step 1\",\n  \"States\": {\n");
  for (size_t i = 1; i <= STATES; i++) {
    write_task(&machine, i, i < STATES ? i + 1 : 0, 4);
    sc_buffer_format(
        &profile,
        "op \"Step %zu\" { fail \"States.Timeout\": 0.01, fail error: %zue-5, cost: 0.0002, time: 0.3 };\n",
        i, i);
  }
  sc_buffer_add_string(&machine, "  }\n}\n");
  save("thirty.asl.json", &machine);
  save("thirty.profile", &profile);
}

double run_program(const char *output, const char *const arguments[]) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  pid_t child;
  int status = -1;
  double start = seconds_now();
  if (posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ) == 0)
    waitpid(child, &status, 0);
  double taken = seconds_now() - start;
  posix_spawn_file_actions_destroy(&actions);
  insist(status == 0, "the program ends well");
  return taken;
}

void bench_process(size_t shrink, const char *program) {
  printf("A definition of %d states, with its profile\n", STATES);
  write_files();
  samples ours = {0}, nothing = {0};
  for (size_t i = 0; i < RUNS / shrink; i++) {
    sc_push(&ours, run_program("/dev/null", (const char *[]){program, "check", "thirty.asl.json", NULL}));
    sc_push(&nothing, run_program("/dev/null", (const char *[]){"/bin/true", NULL}));
  }
  double our_time = show_times("sidecar check", &ours);
  show_at_most("whole process: sidecar check against /bin/true", our_time / show_times("/bin/true", &nothing),
               10);
}
