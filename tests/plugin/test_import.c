#include "import/rig_file.h"
#include "plugin/loaded.h"

#include <pthread.h>

START_TEST(memory_gives_the_same_bytes_as_a_path) {
    rtk_context context;
    rtk_buffer file = must_read(&context, CHARACTER_FBX);
    rtk_plugin_request request = request_for(NULL);
    request.data = file.data;
    request.size = file.size;
    rtk_plugin_output output = must_import(&request);
    must_equal_library(&output, CHARACTER_FBX, NULL);
    ck_assert(!output.data && !output.size);
    load_plugin()->release_output(&output);
    rtk_buffer_release(&file);
}
END_TEST

START_TEST(values_win_over_settings) {
    const char settings[] = "profile = raw\ntracks = trs\n";
    const rtk_plugin_value values[] = {{"profile", "archive"}, {"precision", "1mm"}, {"tracks", ""}};
    rtk_plugin_request request = request_for(SHEARED_RIG);
    request.settings = settings;
    request.settings_size = strlen(settings);
    request.values = values;
    request.value_count = RTK_COUNT_OF(values);
    rtk_plugin_output output = must_import(&request);
    must_equal_library(&output, SHEARED_RIG,
                       &(rtk_import_options){
                           .profile = RTK_PROFILE_ARCHIVE, .channels = RTK_CHANNELS_TRS, .precision = 0.001});
}
END_TEST

START_TEST(lists_the_other_files_that_were_read) {
    rtk_plugin_request request = request_for(TURN_GLTF);
    rtk_plugin_output output = must_import(&request);
    ck_assert_uint_eq(output.dependency_count, 1);
    assert_contains(output.dependencies[0], "turn.bin");
    load_plugin()->release_output(&output);
}
END_TEST

START_TEST(bad_options_are_named) {
    const rtk_plugin_value values[] = {{"profile", "tiny"}, {"precison", ""}, {"rate", NULL}};
    const char *const words[] = {"profile", "precison", "value 0"};
    rtk_plugin_request request = request_for(SHEARED_RIG);
    request.value_count = 1;
    for (size_t i = 0; i < RTK_COUNT_OF(values); i++) {
        request.values = &values[i];
        must_refuse(&request, RTK_ERROR_ARGUMENT, words[i]);
    }
    request = request_for(SHEARED_RIG);
    request.settings = "\nrate = x";
    request.settings_size = strlen(request.settings);
    must_refuse(&request, RTK_ERROR_ARGUMENT, "settings: line 2");
}
END_TEST

START_TEST(bad_requests_are_refused) {
    must_refuse(NULL, RTK_ERROR_ARGUMENT, "request");
    rtk_plugin_request request = request_for(NULL);
    must_refuse(&request, RTK_ERROR_ARGUMENT, "no source");
    request = request_for(SOURCE_DIR "/missing.fbx");
    must_refuse(&request, RTK_ERROR_IO, "missing.fbx");
    request.value_count = 1;
    must_refuse(&request, RTK_ERROR_ARGUMENT, "NULL");

    test_host host = {0};
    request = request_for(SHEARED_RIG);
    ck_assert_int_eq(load_plugin()->import_source(&request, NULL, NULL), RTK_ERROR_ARGUMENT);
    request.host = test_host_callbacks(&host);
    request.host.release = NULL;
    must_refuse(&request, RTK_ERROR_ARGUMENT, "allocate and release");
}
END_TEST

typedef struct job {
    const rtk_plugin *plugin;
    rtk_plugin_request request;
    test_host host;
    rtk_plugin_output output;
    rtk_error error;
} job;

static void *run_job(void *argument) {
    job *work = argument;
    work->plugin->import_source(&work->request, &work->output, &work->error);
    return NULL;
}

START_TEST(imports_run_at_once) {
    const char *const paths[] = {CHARACTER_FBX, SHEARED_RIG, TURN_GLTF};
    job jobs[9];
    pthread_t threads[RTK_COUNT_OF(jobs)];
    for (size_t i = 0; i < RTK_COUNT_OF(jobs); i++) {
        jobs[i] = (job){.plugin = load_plugin(),
                        .request = request_for(paths[i % RTK_COUNT_OF(paths)]),
                        .output = {.struct_size = sizeof(rtk_plugin_output)}};
        jobs[i].request.host = test_host_callbacks(&jobs[i].host);
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_job, &jobs[i]), 0);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(jobs); i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(jobs); i++) {
        ck_assert_msg(jobs[i].error.status == RTK_OK, "%s", jobs[i].error.message);
        must_equal_library(&jobs[i].output, jobs[i].request.path, NULL);
        ck_assert_int_eq(jobs[i].host.live_blocks, 0);
    }
}
END_TEST

static void *import_and_unload(void *argument) {
    void *module = dlopen(PLUGIN_PATH, RTLD_NOW | RTLD_LOCAL);
    rtk_plugin_request request = request_for(SHEARED_RIG);
    rtk_plugin_output output = {.struct_size = sizeof output};
    const rtk_plugin *plugin = entry_of(module)(RTK_PLUGIN_ABI);
    *(rtk_status *)argument = plugin->import_source(&request, &output, NULL);
    plugin->release_output(&output);
    dlclose(module);
    return NULL;
}

/* The thread outlives the plugin, so nothing of the plugin's may be left to run when it ends. */
START_TEST(the_plugin_can_be_unloaded_and_loaded_again) {
    for (int round = 0; round < 3; round++) {
        rtk_status status = RTK_ERROR_ARGUMENT;
        pthread_t thread;
        ck_assert_int_eq(pthread_create(&thread, NULL, import_and_unload, &status), 0);
        ck_assert_int_eq(pthread_join(thread, NULL), 0);
        ck_assert_int_eq(status, RTK_OK);
    }
}
END_TEST

START_TEST(merges_sources_onto_a_skeleton_from_memory) {
    const rig_file files[] = {rig_file_of(&mesh_rig), rig_file_of(&walk_rig), rig_file_of(&run_rig)};
    const char settings[] = "[source run]\nrange = dash=0:10";
    rtk_plugin_request request = request_for("walk.fbx");
    request.data = files[1].text;
    request.size = strlen(files[1].text);
    request.more_sources = &(rtk_plugin_source){"run.fbx", files[2].text, strlen(files[2].text)};
    request.more_source_count = 1;
    request.skeleton = files[0].text;
    request.skeleton_size = strlen(files[0].text);
    request.settings = settings;
    request.settings_size = strlen(settings);
    rtk_plugin_output output = must_import(&request);
    rtk_file file;
    ck_assert_int_eq(rtk_file_open(&file, output.data, output.size, NULL), RTK_OK);
    ck_assert(file.node_count == 5 && rtk_clip_find(&file, "walk") == 0 && rtk_clip_find(&file, "dash") == 1);
    load_plugin()->release_output(&output);
    request.more_sources = NULL;
    must_refuse(&request, RTK_ERROR_ARGUMENT, "more_sources");
}
END_TEST

TEST_SUITE("plugin import", memory_gives_the_same_bytes_as_a_path, values_win_over_settings,
           lists_the_other_files_that_were_read, bad_options_are_named, bad_requests_are_refused,
           imports_run_at_once, the_plugin_can_be_unloaded_and_loaded_again,
           merges_sources_onto_a_skeleton_from_memory)
