/* Exercises the kernel without Java. A seed fixes the choices of each thread, but not how the threads interleave. */
#include <stdlib.h>

#include "audio.h"
#include "control.h"
#include "cycle_mark.h"
#include "planted.h"
#include "pump.h"
#include "queue_stress.h"

enum { HELPERS = 2, FADE_FRAMES = 480, OFFLINE_CYCLES = 200 };

static const Make RESIDENT_MAKES[RESIDENTS] = {
    [LEFT_TWIN] = {.manner = ECHO, .max_frames = 64, .event_bytes = 4096},
    [RIGHT_TWIN] = {.manner = ECHO, .max_frames = MAX_PERIOD, .event_bytes = 4096},
    [VICTIM] = {.manner = ECHO, .max_frames = 100, .event_bytes = 4096},
    [ATOM_GARBLER] = {.manner = GARBLE_ATOMS, .max_frames = 128, .event_bytes = 1000},
    [OLD_GARBLER] = {.manner = GARBLE_OLD_EVENTS, .max_frames = 128, .event_bytes = 300},
};

static void rig_open(Rig *rig, Dice *dice)
{
    rig->kernel = ph_kernel_new();
    REQUIRE(rig->kernel);
    rig->kernel->freewheeling = true; /* rests the watchdog, which would take a busy machine for a hung plugin */
    for (int i = 0; i < RIG_PORTS; i++) {
        rig->ports[i] = calloc(1, sizeof(jack_port_t));
        REQUIRE(rig->ports[i]);
    }
    for (int i = 0; i < RESIDENTS; i++)
        rig->residents[i] = pedal_open(rig->kernel, i, RESIDENT_MAKES[i], dice);
    rig->twin_delay = ph_delay_line_new(TWIN_DELAY, TWIN_DELAY);
    rig->changing_delay = ph_delay_line_new(MAX_DELAY, 0);
    rig->fader = ph_fader_new(true, FADE_FRAMES);
    rig->crew = ph_thread_pool_new(rig->kernel, HELPERS, 0);
    rig->runner = ph_runner_new(rig->kernel, &rig->runner_client, rig->crew, true);
    rig->hub = ph_control_client_new(rig->kernel, &rig->hub_client, rig->ports[IN_MIDI]);
    rig->master =
        ph_master_new(&rig->master_client, (jack_port_t *[]){rig->ports[IN_AUDIO], rig->ports[OUT_MASTER]}, 1);
    REQUIRE(rig->twin_delay && rig->changing_delay && rig->fader && rig->crew && rig->runner && rig->hub &&
            rig->master);
    ph_control_client_offer_timebase(rig->hub);
    ph_thread_pool_set_active(rig->crew, true);
}

static void rig_close(Rig *rig)
{
    ph_free(rig->master);
    ph_control_client_free(rig->hub);
    ph_runner_free(rig->runner);
    ph_thread_pool_free(rig->crew);
    ph_free(rig->fader);
    ph_free(rig->changing_delay);
    ph_free(rig->twin_delay);
    for (int i = 0; i < RESIDENTS; i++)
        pedal_close(&rig->residents[i]);
    for (int i = 0; i < RIG_PORTS; i++)
        free(rig->ports[i]);
    ph_kernel_free(rig->kernel);
}

/* A run that never came near the code would pass too. */
static bool has_reached_everything(const Rig *rig)
{
    const MessageKind kinds[] = {MESSAGE_MIDI, MESSAGE_CONTROL, MESSAGE_OUTPUTS, MESSAGE_PORT_STATE,
                                 MESSAGE_LOG,  MESSAGE_LEVELS,  MESSAGE_ROLLING, MESSAGE_FAULT};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (pump_count(kinds[i]) == 0)
            return false;
    return pump_letters() > 0 && PEEK(helper_tasks) > 0 && PEEK(rig->residents[ATOM_GARBLER].memory->bad_events) > 0 &&
           PEEK(rig->residents[OLD_GARBLER].memory->bad_events) > 0;
}

static void run_live(Control *control, uint64_t milliseconds)
{
    control_rehearse(control);
    for (const uint64_t end = now_ns() + milliseconds * 1000000; now_ns() < end;)
        control_take_random_step(control);
    AWAIT((control_take_random_step(control), has_reached_everything(control->rig)));
    Instance *twin = control->rig->residents[LEFT_TWIN].instance;
    AWAIT(ph_lv2_is_settled(twin->processor) && PEEK(twin->plugin.letters_answered) == twin->letters_sent);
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
    Control control = {.rig = &rig, .dice = {strtoull(arguments[1], NULL, 10)}};
    plugin_prepare();
    ph_guard_install(0);
    rig_open(&rig, &control.dice);
    control.board = board_open(&rig, &control.dice);
    ph_runner_set_plan(rig.runner, control.board->plan);

    pump_start(&rig);
    audio_start(&rig, (Dice){roll_bits(&control.dice)});
    run_live(&control, strtoull(arguments[2], NULL, 10));
    audio_stop();
    audio_render(&rig, control.board->plan, OFFLINE_CYCLES);
    pump_stop(&rig);

    board_close(control.board);
    free(control.hub_port);
    rig_close(&rig);
    queue_stress(&control.dice);
    printf("%u cycles, %u tasks on helpers, %u patch messages returned, %u faults caught\n", PEEK(audio_cycles),
           PEEK(helper_tasks), pump_letters(), pump_count(MESSAGE_FAULT));
    return 0;
}
