#include "host/errands.h"

#include "base/thread.h"

enum { MOST_THREADS = 16, WAITING_FOR_EACH = 4 };

typedef struct pigeonhole {
  void *result;
  bool is_full;
} pigeonhole;

typedef struct office {
  sc_errands errands;
  pthread_mutex_t lock;
  pthread_cond_t has_room;
  size_t started, handed_in, room;
  bool is_handing_in;
  pigeonhole holes[MOST_THREADS * WAITING_FOR_EACH];
} office;

/* Whoever finds nobody at it hands in all that is due. */
static void hand_in_what_is_due(office *self) {
  if (self->is_handing_in) return;
  self->is_handing_in = true;
  for (pigeonhole *hole; (hole = &self->holes[self->handed_in % self->room])->is_full;) {
    pthread_mutex_unlock(&self->lock);
    self->errands.hand_in(self->errands.context, self->handed_in, hole->result);
    pthread_mutex_lock(&self->lock);
    hole->is_full = false;
    self->handed_in++;
    pthread_cond_broadcast(&self->has_room);
  }
  self->is_handing_in = false;
}

static void *work(void *argument) {
  office *self = argument;
  pthread_mutex_lock(&self->lock);
  while (self->started < self->errands.count) {
    if (self->started - self->handed_in == self->room) {
      pthread_cond_wait(&self->has_room, &self->lock);
      continue;
    }
    size_t index = self->started++;
    pthread_mutex_unlock(&self->lock);
    void *result = self->errands.run(self->errands.context, index);
    pthread_mutex_lock(&self->lock);
    self->holes[index % self->room] = (pigeonhole){result, true};
    hand_in_what_is_due(self);
  }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

void sc_do_errands(sc_errands errands, size_t threads) {
  threads = SC_MAX(SC_MIN(SC_MIN(threads, errands.count), MOST_THREADS), 1);
  office self = {errands, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                 .room = threads * WAITING_FOR_EACH};
  sc_thread others[MOST_THREADS];
  for (size_t i = 1; i < threads; i++) others[i] = sc_thread_start(work, &self);
  work(&self);
  for (size_t i = 1; i < threads; i++) sc_thread_wait(others[i]);
}
