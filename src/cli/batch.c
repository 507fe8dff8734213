#include "cli/batch.h"

#include "cli/announce.h"
#include "cli/console.h"
#include "cli/depfile.h"
#include "cli/files.h"
#include "cli/outcome.h"
#include "cli/pattern_use.h"
#include "cli/sources.h"
#include "cli/summary.h"
#include "platform/file.h"
#include "platform/program.h"
#include "platform/threads.h"
#include "text/json.h"
#include "text/print.h"

/* What outlasts a file's import. */
typedef struct file_state {
    rtk_buffer report, rule;
    rtk_log log;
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
    size_t finished, failed, skipped, reported;
    double progress; /* summed over the files */
    rtk_buffer rules;
    rtk_pattern_use patterns;
} batch;

typedef struct file_job {
    batch *all;
    const rtk_planned_file *file;
    file_state *state;
    const char *const *inputs;
    size_t input_count;
    const char *label;
    rtk_context context; /* names the output */
    rtk_arena arena;
    rtk_result *result;
    bool is_skipped;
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
    (void)snprintf(label, sizeof label, "[%zu/%zu] %s", all->finished, count, job->label);
    rtk_console_progress(all->call, all->progress / (double)count, count > 1 ? label : job->label);
    rtk_program_unlock_streams();
    return true;
}

static void log_message(void *user, rtk_severity severity, const char *message) {
    const file_job *job = user;
    rtk_log_add(&job->state->log, severity, message);
}

static bool see_nodes(void *user, rtk_context *context, const rtk_rig *rig) {
    (void)context;
    const file_job *job = user;
    rtk_program_lock_streams();
    rtk_pattern_use_tick(&job->all->patterns, rig->scene);
    rtk_program_unlock_streams();
    return true;
}

static bool import(file_job *job) {
    const batch *all = job->all;
    rtk_import_options options;
    rtk_import_job work = {.sink = {.user = job, .take_rig = see_nodes}, .tells_every_message = true};
    if (!rtk_job_set_sources(&job->context, &job->arena, all->call, job->inputs, job->input_count, &options,
                             &work)) {
        return false;
    }
    options.threads = all->threads_each;
    options.unmatched = all->plan->files.count > 1 ? RTK_UNMATCHED_NOTE : options.unmatched;
    options.host.user = job;
    options.host.log = log_message;
    options.host.progress = show_progress;
    rtk_error error;
    if (rtk_import_run(&work, &job->result, &error) == RTK_OK) {
        return !job->state->log.failed;
    }
    /* The mesh file often lies in the folder of its clips. */
    job->is_skipped = error.status == RTK_ERROR_NO_ANIMATION && all->plan->files.count > 1 &&
                      options.skeleton_path && rtk_file_is_same(options.skeleton_path, job->file->input);
    if (!job->is_skipped) {
        job->context.error = error;
    }
    return job->is_skipped;
}

static bool import_and_write(file_job *job) {
    const batch *all = job->all;
    const rtk_planned_file *file = job->file;
    rtk_context *context = &job->context;
    if (file->error) {
        context->error = *file->error;
        return false;
    }
    if (!job->label || !import(job) || job->is_skipped) {
        return job->is_skipped;
    }
    const rtk_result *result = job->result;
    if (all->depfile && rtk_result_depends_on(result, all->depfile)) {
        job->state->needs_depfile = true;
        return rtk_fail(context, RTK_ERROR_IO, "the source needs the file %s; choose another depfile",
                        all->depfile);
    }
    if (all->depfile && !rtk_depfile_add(&job->state->rule, file->output, job->inputs, job->input_count,
                                         all->call->settings_path, result)) {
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
        if (job->all->plan->merged.count) {
            rtk_print_names_json(out, "sources", job->inputs, job->input_count);
        }
        rtk_json_string(out, "output", job->is_skipped ? NULL : job->file->output);
        rtk_json_integer(out, "bytes", result ? (int64_t)result->size : 0);
        rtk_print_outcome_json(out, &job->context.error, &job->state->log, result);
        /* Whole lines, since messages and progress may share the terminal or the log. */
        bool is_last = job->state == &job->all->files[job->all->plan->files.count - 1];
        rtk_print_text(out, is_last ? "}\n" : "},\n");
    } else if (result && !job->all->call->is_quiet) {
        rtk_print_announcement(out, job->label, job->file->output, result->node_count, result->clip_count,
                               result->size);
        rtk_print_import_summary(out, result);
    }
}

static const rtk_host *console_of(const batch *all) {
    return &all->call->settings.options.host;
}

/* Each kind once, and in the plan's order whichever file was quicker. */
static void tell_messages(batch *all) {
    rtk_digest digest = {0};
    for (size_t i = 0; i < all->plan->files.count; i++) {
        rtk_log_digest(&all->files[i].log, &digest, console_of(all));
        rtk_buffer_release(&all->files[i].log);
    }
    rtk_digest_tell(&digest, console_of(all));
}

static void finish_file(const file_job *job, bool is_imported) {
    batch *all = job->all;
    file_state *state = job->state;
    rtk_program_lock_streams();
    state->report.context = state->rule.context = state->log.context = &all->call->context;
    state->is_finished = true;
    all->finished++;
    all->failed += !is_imported;
    all->skipped += job->is_skipped;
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
    const rtk_name_list *merged = &all->plan->merged;
    file_job job = {.all = all, .file = &all->plan->files.items[index], .state = &all->files[index]};
    job.inputs = merged->count ? merged->items : &job.file->input;
    job.input_count = merged->count ? merged->count : 1;
    job.context = rtk_file_context(all->call, job.file->output);
    job.label = rtk_sources_label(&job.context, &job.arena, job.inputs, job.input_count);
    job.state->report.context = job.state->rule.context = job.state->log.context = &job.context;
    bool is_imported = import_and_write(&job);
    write_report(&job, is_imported ? job.result : NULL);
    if (all->plan->files.count == 1) { /* ahead of its error or its summary */
        tell_messages(all);
    }
    if (!is_imported) {
        rtk_console_error("%s", job.context.error.message);
    }
    rtk_result_free(job.result);
    rtk_arena_release(&job.context, &job.arena);
    finish_file(&job, is_imported);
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

/* What only the whole batch shows. False if that fails it. */
static bool remark_on_batch(const batch *all, rtk_log *log) {
    rtk_context context = rtk_file_context(all->call, all->call->settings_path);
    context.host.user = log;
    context.host.log = rtk_log_add;
    if (!all->failed) {
        rtk_pattern_use_warn(&context, &all->patterns);
    }
    rtk_note_unused_sections(&context, &all->call->settings, all->plan);
    rtk_digest digest = {0};
    rtk_log_digest(log, &digest, console_of(all));
    rtk_digest_tell(&digest, console_of(all));
    if (!rtk_passes_strict(&context)) {
        rtk_console_error("%s", context.error.message);
    }
    return context.error.status == RTK_OK;
}

static void print_totals(const batch *all, const rtk_log *log, rtk_buffer *out, bool is_done) {
    size_t imported = all->finished - all->failed - all->skipped;
    if (all->is_json) {
        rtk_print_text(out, "]");
        rtk_json_integer(out, "imported", (int64_t)imported);
        rtk_json_integer(out, "failed", (int64_t)all->failed);
        rtk_print_log_json(out, "warnings", log, RTK_SEVERITY_WARNING);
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
    bool shares_patterns = plan->files.count > 1 && call->settings.options.unmatched == RTK_UNMATCHED_WARN;
    if (!all.files || (shares_patterns && !rtk_pattern_use_begin(call, &all.patterns))) {
        return false;
    }
    rtk_buffer out = {.context = &call->context};
    rtk_print_text(&out, all.is_json ? "{\"version\": \"" RTK_VERSION_STRING "\", \"files\": [\n" : "");
    rtk_console_write(all.stream, &out);
    run_files(&all, jobs);
    tell_messages(&all);
    rtk_log log = {.context = &call->context};
    bool is_done = remark_on_batch(&all, &log);
    is_done = write_depfile(&all) && is_done && !all.failed;
    print_totals(&all, &log, &out, is_done);
    rtk_buffer_release(&log);
    rtk_console_write(all.stream, &out);
    rtk_buffer_release(&out);
    rtk_buffer_release(&all.rules);
    return is_done;
}
