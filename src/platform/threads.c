#include "platform/threads.h"

#include "platform/native.h"

#include <stdatomic.h>

enum {
    MOST_WORKERS = 32
};

typedef struct task_queue {
    rtk_task *task;
    void *shared;
    size_t count;
    atomic_size_t next;
    atomic_bool stop;
} task_queue;

typedef struct worker {
    task_queue *queue;
    rtk_context *caller; /* set on the calling thread only */
    rtk_context context;
    uint32_t number;
    size_t failed_index;
    rtk_native_thread thread;
} worker;

uint32_t rtk_worker_count(const rtk_context *context) {
    return context->threads < MOST_WORKERS ? context->threads : MOST_WORKERS;
}

static void work(void *argument) {
    worker *self = argument;
    task_queue *queue = self->queue;
    while (!atomic_load(&queue->stop)) {
        size_t index = atomic_fetch_add(&queue->next, 1);
        if (index >= queue->count) {
            break;
        }
        if (!queue->task(&self->context, queue->shared, index, self->number)) {
            self->failed_index = index;
            atomic_store(&queue->stop, true);
        } else if (self->caller && !rtk_keep_going(self->caller)) {
            atomic_store(&queue->stop, true);
        }
    }
}

static worker make_worker(const rtk_context *context, task_queue *queue, uint32_t number) {
    worker made = {.queue = queue, .context = *context, .number = number, .failed_index = SIZE_MAX};
    made.context.threads = 1;
    made.context.host.log = NULL;
    made.context.host.progress = NULL;
    return made;
}

bool rtk_parallel_for(rtk_context *context, size_t count, rtk_task *task, void *shared) {
    task_queue queue = {.task = task, .shared = shared, .count = count};
    worker workers[MOST_WORKERS];
    workers[0] = make_worker(context, &queue, 0);
    workers[0].caller = context;
    uint32_t started = 1;
    for (; started < rtk_worker_count(context) && started < count; started++) {
        workers[started] = make_worker(context, &queue, started);
        workers[started].thread = (rtk_native_thread){.run = work, .argument = &workers[started]};
        if (!rtk_native_thread_start(&workers[started].thread)) {
            break;
        }
    }
    work(&workers[0]);
    const worker *first_failed = &workers[0];
    for (uint32_t i = 1; i < started; i++) {
        rtk_native_thread_join(&workers[i].thread);
        if (workers[i].failed_index < first_failed->failed_index) {
            first_failed = &workers[i];
        }
    }
    if (first_failed->failed_index != SIZE_MAX && context->error.status == RTK_OK) {
        context->error = first_failed->context.error;
    }
    return !atomic_load(&queue.stop);
}
