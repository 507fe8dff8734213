#include "cli/batch.h"

#include "cli/announce.h"
#include "cli/console.h"
#include "cli/depfile.h"
#include "cli/files.h"
#include "cli/outcome.h"
#include "cli/summary.h"
#include "platform/program.h"
#include "platform/threads.h"
#include "text/json.h"
#include "text/print.h"

/* What outlasts a file's import. */
typedef struct file_state {
    rtk_buffer report, rule;
    double progress;
    bool is_finished;
    bool needs_depfile; /* as an input, so it must not be replaced */
} file_state;

typedef struct batch {
    rtk_invocation *call;
    const rtk_plan *plan;
    uint32_t threads_each;
    bool is_json;
    const char *depfile;
    FILE *stream;
    /* The rest is guarded by the lock on the streams. */
    file_state *files;
    size_t finished, failed, reported;
    double progress; /* summed over the files */
    rtk_buffer rules;
} batch;

typedef struct file_job {
    rtk_log log; /* first, since the host has one user for both callbacks */
    batch *all;
    const rtk_planned_file *file;
    file_state *state;
    rtk_context context; /* names the output */
    rtk_result *result;
} file_job;

static bool show_progress(void *user, double fraction) {
    file_job *job = user;
    batch *all = job->all;
    if (fraction == job->state->progress && fraction > 0) {
        return true;
    }
    rtk_program_lock_streams();
    all->progress += fraction - job->state->progress;
    job->state->progress = fraction;
    size_t count = all->plan->files.count;
    char label[512];
    (void)snprintf(label, sizeof label, "[%zu/%zu] %s", all->finished, count, job->file->input);
    rtk_console_progress(all->call, all->progress / (double)count, count > 1 ? label : job->file->input);
    rtk_program_unlock_streams();
    return true;
}

static bool import_and_write(file_job *job) {
    const batch *all = job->all;
    const rtk_planned_file *file = job->file;
    rtk_context *context = &job->context;
    if (file->error) {
        context->error = *file->error;
        return false;
    }
    rtk_import_options options = all->call->settings.options;
    options.threads = all->threads_each;
    options.host.user = job;
    options.host.log = rtk_log_add;
    options.host.progress = show_progress;
    rtk_error error;
    if (rtk_import_file(file->input, &options, &job->result, &error) != RTK_OK) {
        context->error = error;
        return false;
    }
    const rtk_result *result = job->result;
    if (all->depfile && rtk_result_depends_on(result, all->depfile)) {
        job->state->needs_depfile = true;
        return rtk_fail(context, RTK_ERROR_IO, "the source needs the file %s; choose another depfile",
                        all->depfile);
    }
    if (all->depfile &&
        !rtk_depfile_add(&job->state->rule, file->output, file->input, all->call->settings_path, result)) {
        return false;
    }
    return (!all->plan->has_output_folder || rtk_folder_make_parents(context, file->output)) &&
           rtk_output_replace(context, file->output, result->data, result->size, result);
}

static void write_report(const file_job *job, const rtk_result *result) {
    rtk_buffer *out = &job->state->report;
    if (job->all->is_json) {
        rtk_json_open(out, NULL, '{');
        rtk_json_string(out, "source", job->file->input);
        rtk_json_string(out, "output", job->file->output);
        rtk_json_integer(out, "bytes", result ? (int64_t)result->size : 0);
        rtk_print_outcome_json(out, &job->context.error, &job->log, result);
        /* Whole lines, since messages and progress may share the terminal or the log. */
        bool is_last = job->state == &job->all->files[job->all->plan->files.count - 1];
        rtk_print_text(out, is_last ? "}\n" : "},\n");
    } else if (result && !job->all->call->is_quiet) {
        rtk_print_announcement(out, job->file->input, job->file->output, result->node_count,
                               result->clip_count, result->size);
        rtk_print_import_summary(out, result);
    }
}

static void finish_file(batch *all, file_state *state, bool is_imported) {
    rtk_program_lock_streams();
    state->report.context = state->rule.context = &all->call->context;
    state->is_finished = true;
    all->finished++;
    all->failed += !is_imported;
    all->progress += 1 - state->progress;
    if (!is_imported) {
        rtk_buffer_release(&state->rule);
    }
    for (; all->reported < all->plan->files.count && all->files[all->reported].is_finished; all->reported++) {
        file_state *next = &all->files[all->reported];
        rtk_console_write(all->stream, &next->report);
        rtk_buffer_write(&all->rules, next->rule.data, next->rule.size);
        rtk_buffer_release(&next->report);
        rtk_buffer_release(&next->rule);
    }
    rtk_program_unlock_streams();
}

/* Always true, so that a bad file does not stop the rest. */
static bool run_file(rtk_context *worker_context, void *shared, size_t index, uint32_t worker) {
    (void)worker_context;
    (void)worker;
    batch *all = shared;
    file_job job = {.all = all, .file = &all->plan->files.items[index], .state = &all->files[index]};
    job.context = rtk_file_context(all->call, job.file->output);
    job.log = rtk_log_start(all->call, &job.context);
    job.state->report.context = job.state->rule.context = &job.context;
    bool is_imported = import_and_write(&job);
    if (!is_imported) {
        rtk_console_error("%s", job.context.error.message);
    }
    write_report(&job, is_imported ? job.result : NULL);
    rtk_result_free(job.result);
    rtk_log_release(&job.log);
    finish_file(all, job.state, is_imported);
    return true;
}

/* The files share the threads out among them. */
static void run_files(batch *all, uint32_t jobs) {
    rtk_context pool = rtk_file_context(all->call, NULL);
    uint32_t threads = pool.threads;
    size_t count = all->plan->files.count;
    pool.threads = jobs ? jobs : threads;
    pool.threads = count < rtk_worker_count(&pool) ? (uint32_t)count : rtk_worker_count(&pool);
    all->threads_each = threads > pool.threads ? threads / pool.threads : 1;
    rtk_parallel_for(&pool, count, run_file, all);
}

static bool write_depfile(const batch *all) {
    if (!all->depfile || all->failed == all->finished) {
        return true;
    }
    for (size_t i = 0; i < all->finished; i++) {
        if (all->files[i].needs_depfile) {
            return false;
        }
    }
    return !all->rules.failed &&
           rtk_output_write(all->call, all->depfile, all->rules.data, all->rules.size, NULL);
}

static void print_totals(const batch *all, rtk_buffer *out, bool is_done) {
    size_t imported = all->finished - all->failed;
    if (all->is_json) {
        rtk_print_text(out, "]");
        rtk_json_integer(out, "imported", (int64_t)imported);
        rtk_json_integer(out, "failed", (int64_t)all->failed);
        rtk_json_bool(out, "ok", is_done);
        rtk_print_text(out, "}\n");
    } else if (all->finished > 1 && !all->call->is_quiet) {
        rtk_print(out, "%zu file%s imported, %zu failed\n", imported, rtk_plural(imported), all->failed);
    }
}

bool rtk_batch_run(rtk_invocation *call, const rtk_plan *plan, uint32_t jobs) {
    batch all = {.call = call,
                 .plan = plan,
                 .is_json = rtk_flag_value(call, "json"),
                 .depfile = rtk_flag_value(call, "depfile"),
                 .stream = rtk_program_is_standard_output(rtk_flag_value(call, "output")) ? stderr : stdout,
                 .files =
                     rtk_arena_allocate(&call->context, &call->arena, plan->files.count, sizeof(file_state)),
                 .rules.context = &call->context};
    if (!all.files) {
        return false;
    }
    rtk_buffer out = {.context = &call->context};
    rtk_print_text(&out, all.is_json ? "{\"version\": \"" RTK_VERSION_STRING "\", \"files\": [\n" : "");
    rtk_console_write(all.stream, &out);
    run_files(&all, jobs);
    bool is_done = write_depfile(&all) && !all.failed;
    print_totals(&all, &out, is_done);
    rtk_console_write(all.stream, &out);
    rtk_buffer_release(&out);
    rtk_buffer_release(&all.rules);
    return is_done;
}
