/* Exercises the kernel without Java. A seed fixes the choices of each thread, but not how the threads interleave. */
#include <stdlib.h>

#include "audio.h"
#include "control.h"
#include "cycle_mark.h"
#include "message_reader.h"
#include "pipeline_fuzzer.h"
#include "planted.h"
#include "proxy_fuzzer.h"
#include "queue_stress.h"

enum { HELPERS = 2, FADE_FRAMES = 480, OFFLINE_CYCLES = 200 };

static const NodeConfig FIXED_CONFIGS[FIXED_NODES] = {
    [LEFT_NODE] = {.event_mode = ECHO, .max_frames = 64, .event_bytes = 4096},
    [RIGHT_NODE] = {.event_mode = ECHO, .max_frames = MAX_PERIOD, .event_bytes = 4096},
    [FAULTY_NODE] = {.event_mode = ECHO, .max_frames = 100, .event_bytes = 4096},
    [ATOM_FUZZER] = {.event_mode = FUZZ_ATOMS, .max_frames = 128, .event_bytes = 1000},
    [OLD_EVENT_FUZZER] = {.event_mode = FUZZ_OLD_EVENTS, .max_frames = 128, .event_bytes = 300},
};

static void rig_open(Rig *rig, Random *rng)
{
    rig->kernel = ph_kernel_new();
    REQUIRE(rig->kernel);
    /* This pauses the watchdog, which would mistake a busy machine for a hung plugin. */
    rig->kernel->freewheeling = true;
    for (int i = 0; i < RIG_PORTS; i++) {
        rig->ports[i] = calloc(1, sizeof(jack_port_t));
        REQUIRE(rig->ports[i]);
    }
    for (int i = 0; i < FIXED_NODES; i++)
        rig->fixed_nodes[i] = test_node_open(rig->kernel, i, FIXED_CONFIGS[i], rng);
    rig->pair_delay = ph_delay_line_new(PAIR_DELAY, PAIR_DELAY);
    rig->changing_delay = ph_delay_line_new(MAX_DELAY, 0);
    rig->fader = ph_fader_new(true, FADE_FRAMES);
    rig->pool = ph_thread_pool_new(rig->kernel, HELPERS, 0);
    rig->runner = ph_runner_new(rig->kernel, &rig->runner_jack_client, rig->pool, true);
    rig->midi_input = ph_midi_input_new();
    rig->control_midi_input = ph_midi_input_new();
    rig->thru_notes = ph_held_notes_new();
    rig->thru_port = calloc(1, sizeof *rig->thru_port);
    REQUIRE(rig->midi_input && rig->control_midi_input && rig->thru_notes && rig->thru_port);
    rig->control_client =
        ph_control_client_new(rig->kernel, &rig->control_jack_client, rig->ports[IN_MIDI], rig->control_midi_input);
    rig->master = ph_master_new(rig->kernel, &rig->master_jack_client,
                                (jack_port_t *[]){rig->ports[IN_AUDIO], rig->ports[OUT_MASTER]}, 1);
    REQUIRE(rig->pair_delay && rig->changing_delay && rig->fader && rig->pool && rig->runner && rig->control_client &&
            rig->master);
    ph_control_client_set_midi_thru(rig->control_client, rig->thru_port, rig->thru_notes);
    ph_control_client_offer_timebase(rig->control_client);
    ph_thread_pool_set_active(rig->pool, true);
}

static void rig_close(Rig *rig)
{
    ph_free(rig->master);
    ph_control_client_free(rig->control_client);
    ph_runner_free(rig->runner);
    ph_thread_pool_free(rig->pool);
    ph_free(rig->fader);
    ph_free(rig->midi_input);
    ph_free(rig->control_midi_input);
    ph_free(rig->thru_notes);
    free(rig->thru_port);
    ph_free(rig->changing_delay);
    ph_free(rig->pair_delay);
    for (int i = 0; i < FIXED_NODES; i++)
        test_node_close(&rig->fixed_nodes[i]);
    for (int i = 0; i < RIG_PORTS; i++)
        free(rig->ports[i]);
    ph_kernel_free(rig->kernel);
}

/* Returns whether the run has exercised all the paths of interest. Without this check, a run that missed them would
 * pass too. */
static bool has_reached_everything(const Rig *rig)
{
    const MessageKind kinds[] = {MESSAGE_MIDI,  MESSAGE_CONTROL, MESSAGE_OUTPUTS, MESSAGE_PORT_STATE, MESSAGE_LOG,
                                 MESSAGE_PEAKS, MESSAGE_ROLLING, MESSAGE_FAULT,   MESSAGE_MAPPED};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (message_reader_count(kinds[i]) == 0)
            return false;
    return message_reader_patches() > 0 && LOAD(helper_tasks) > 0 &&
           LOAD(rig->fixed_nodes[ATOM_FUZZER].memory->bad_events) > 0 &&
           LOAD(rig->fixed_nodes[OLD_EVENT_FUZZER].memory->bad_events) > 0;
}

static void run_live(Control *control, uint64_t milliseconds)
{
    control_check_bypass_and_faults(control);
    for (const uint64_t end = now_ns() + milliseconds * 1000000; now_ns() < end;)
        control_take_random_step(control);
    AWAIT((control_take_random_step(control), has_reached_everything(control->rig)));
    Instance *left = control->rig->fixed_nodes[LEFT_NODE].instance;
    AWAIT(ph_lv2_is_settled(left->processor) && LOAD(left->plugin.patches_answered) == left->patches_sent);
}

int main(int count, char **arguments)
{
    static Rig rig;
    if (count < 3 || count > 4) {
        (void)fprintf(stderr, "usage: %s SEED MILLISECONDS [PLANTED-FAULT]\n", arguments[0]);
        return 2;
    }
    if (count == 4)
        plant(arguments[3]);
    Control control = {.rig = &rig, .rng = {strtoull(arguments[1], NULL, 10)}};
    plugin_prepare();
    ph_guard_install(0);
    rig_open(&rig, &control.rng);
    control.board = board_open(&rig, &control.rng);
    ph_runner_set_plan(rig.runner, control.board->plan);

    message_reader_start(&rig);
    audio_start(&rig, (Random){random_bits(&control.rng)});
    run_live(&control, strtoull(arguments[2], NULL, 10));
    audio_stop();
    audio_render(&rig, control.board->plan, OFFLINE_CYCLES);
    message_reader_stop(&rig);

    board_close(control.board);
    free(control.midi_out_port);
    rig_close(&rig);
    queue_stress(&control.rng);
    proxy_fuzz(&control.rng);
    pipeline_fuzz(&control.rng);
    printf("%u cycles, %u tasks on helpers, %u patch messages returned, %u faults caught\n", LOAD(audio_cycles),
           LOAD(helper_tasks), message_reader_patches(), message_reader_count(MESSAGE_FAULT));
    return 0;
}
