/* Work on another thread. If none can be had, it is done when it is waited for. */
#ifndef SC_BASE_THREAD_H
#define SC_BASE_THREAD_H

#include <pthread.h>
#include <stdbool.h>

typedef void *sc_work(void *argument);

typedef struct sc_thread {
  sc_work *work;
  void *argument;
  pthread_t id;
  bool is_running;
} sc_thread;

static inline sc_thread sc_no_thread(sc_work *work, void *argument) {
  return (sc_thread){.work = work, .argument = argument};
}

static inline sc_thread sc_thread_start(sc_work *work, void *argument) {
  sc_thread thread = sc_no_thread(work, argument);
  thread.is_running = pthread_create(&thread.id, NULL, work, argument) == 0;
  return thread;
}

static inline void sc_thread_wait(sc_thread thread) {
  if (thread.is_running)
    pthread_join(thread.id, NULL);
  else
    thread.work(thread.argument);
}

#endif
