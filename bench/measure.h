/* Timing, and the table of measures. */
#ifndef SC_BENCH_MEASURE_H
#define SC_BENCH_MEASURE_H

#include "base/buffer.h"
#include "sidecar.h"

typedef SC_VECTOR(double) samples;

double seconds_now(void);

/* The value that this share of the samples does not exceed. */
double quantile(samples *all, double share);

/* The bytes that malloc has handed out. */
double heap_bytes(void);

/* From 0 to sides - 1, the same in every run. */
size_t roll(size_t sides);

/* Prints a line for a set of times, and returns their median. Frees them. */
double show_times(const char *what, samples *times);

/* Prints a ratio against the most or the least that it should be. */
void show_at_most(const char *what, double ratio, double most);
void show_at_least(const char *what, double ratio, double least);

/* Ends the program if what was timed did not give the right answer. */
_Noreturn void give_up(const char *what);

#define insist(holds, what) ((holds) ? (void)0 : give_up(what))

/* `shrink` divides every size, for a run that only shows that the benchmark works. */
void bench_mini(size_t shrink);
void bench_json(size_t shrink, const char *program);
void bench_process(size_t shrink, const char *program);

void bench_diff(size_t shrink, const char *program);
void bench_server(size_t shrink, const char *program);
void bench_mini_formulas(size_t shrink);
void bench_sweep(size_t shrink, const char *program, const char *python, const char *root);
void bench_confidence(size_t shrink, const char *program, const char *root);
void bench_plan(size_t shrink);

/* Runs a program to its end, with its output in a file, and returns how long that took. */
double run_program(const char *output, const char *const arguments[]);

void save(const char *path, sc_buffer *text);

void bench_cold_parse(sc_buffer *text, const char *program, size_t shrink);

enum { OPS = 50 };

/* Adds a Mini workflow, and the offsets of its calls. */
void write_mini(sc_buffer *text, sc_indices *calls, size_t statements, int ops);

/* Changes a call that is drawn from a workflow of OPS ops. Returns the two digits that have changed. */
char *call_another_op(sc_buffer *text, const sc_indices *calls);

/* Adds a Task that is followed by the state whose number is `next`, or by none if that is 0. */
void write_task(sc_buffer *to, size_t number, size_t next, int indent);

#endif
