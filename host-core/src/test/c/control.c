#include "control.h"

#include <signal.h>
#include <stdlib.h>

#include "audio.h"
#include "planted.h"

static TestNode *faulty_of(const Control *control)
{
    return &control->rig->fixed_nodes[FAULTY_NODE];
}

/* Returns a random node other than the left and right ones. */
static TestNode *any_node(Control *control)
{
    const uint32_t index =
        FAULTY_NODE + random_below(&control->rng, FIXED_NODES - FAULTY_NODE + control->board->transient_count);
    return index < FIXED_NODES ? &control->rig->fixed_nodes[index]
                               : &control->board->transient_nodes[index - FIXED_NODES];
}

static void await_cycles(unsigned count)
{
    const unsigned start = LOAD(audio_cycles);
    AWAIT(LOAD(audio_cycles) - start >= count);
}

static void await_faulty_gain(float gain)
{
    await_cycles(2); /* The current cycle may have started before the change. */
    AWAIT(LOAD(faulty_gain) == gain);
}

static void check_fault_recovery(Control *control, FaultKind kind, int fault)
{
    TestNode *faulty = faulty_of(control);
    REQUIRE(ph_node_fault(faulty->node) == 0);
    test_node_set(faulty, BYPASS, 0);
    test_node_set(faulty, PORT_GAIN, 0.25F);
    await_faulty_gain(0.25F);
    test_node_set(faulty, PORT_FAULT, (float)kind);
    AWAIT(ph_node_fault(faulty->node) != 0);
    REQUIRE(ph_node_fault(faulty->node) == fault);
    await_faulty_gain(1);
    test_node_reinstantiate(faulty, &control->rng);
    await_faulty_gain(0.25F);
}

void control_check_bypass_and_faults(Control *control)
{
    TestNode *faulty = faulty_of(control);
    for (int mode = BYPASS_FADE; mode <= BYPASS_SLEEP; mode++) {
        test_node_set(faulty, BYPASS_MODE, (float)mode);
        test_node_set(faulty, BYPASS, 1);
        await_faulty_gain(1);
        test_node_set(faulty, BYPASS, 0);
        await_faulty_gain(0.5F);
    }
    test_node_pause(faulty);
    await_faulty_gain(0);
    ph_node_resume(faulty->node);
    test_node_set(faulty, PORT_FAULT, PUT_OUT_NAN);
    AWAIT(LOAD(faulty->memory->bad_blocks) > 0);
    check_fault_recovery(control, CRASH, SIGSEGV);
    check_fault_recovery(control, CRASH_IN_WORK, SIGSEGV);
    control->rig->kernel->freewheeling = false;
    check_fault_recovery(control, HANG, FAULT_NEVER_RETURNED);
    control->rig->kernel->freewheeling = true;
}

static void change_pair_gains(Control *control)
{
    Rig *rig = control->rig;
    const float share = (float)random_below(&control->rng, 9) / 8;
    ph_kernel_toggle_batch(rig->kernel);
    test_node_set(&rig->fixed_nodes[LEFT_NODE], PORT_GAIN, share);
    if (random_below(&control->rng, 2))
        usleep(100); /* This makes cycles start in the middle of the batch. */
    test_node_set(&rig->fixed_nodes[RIGHT_NODE], PORT_GAIN, 1 - share);
    ph_kernel_toggle_batch(rig->kernel);
}

static void change_gain(Control *control)
{
    TestNode *test_node = any_node(control);
    test_node_set(test_node, PORT_GAIN, (float)random_below(&control->rng, 9) / 8);
    atomic_store(&control->rig->fixed_nodes[LEFT_NODE].memory->slots[PORT_RUNS].watched,
                 random_below(&control->rng, 2));
}

static void change_bypass(Control *control)
{
    TestNode *test_node = any_node(control);
    test_node_set(test_node, BYPASS_MODE, (float)random_below(&control->rng, BYPASS_BY_PLUGIN + 1));
    test_node_set(test_node, BYPASS, random_below(&control->rng, 3) == 0 ? 1.0F : 0.0F);
    (random_below(&control->rng, 2) ? ph_node_panic : ph_node_release_notes)(test_node->node);
}

static void change_blend(Control *control)
{
    TestNode *test_node = &control->rig->fixed_nodes[ATOM_FUZZER];
    REQUIRE(ph_node_set_latency(test_node->node, random_below(&control->rng, 1U << random_below(&control->rng, 12))));
    test_node_set(test_node, PORTS + SLOT_MIX, (float)random_below(&control->rng, 3) / 2);
    test_node_set(test_node, PORTS + SLOT_LEVEL, -30 * (float)random_below(&control->rng, 3));
}

static void send_patches(Control *control)
{
    TestNode *test_node = any_node(control);
    if (test_node->config.event_mode == ECHO)
        test_node_send_patch(test_node);
    ph_lv2_is_settled(test_node->instance->processor);
    for (uint32_t count = random_below(&control->rng, 6); count > 0; count--)
        test_node_send_patch(&control->rig->fixed_nodes[LEFT_NODE]);
}

static void restore(Control *control)
{
    TestNode *test_node = any_node(control);
    planted_on_control_thread(test_node->node);
    ph_node_toggle_fade(test_node->node);
    AWAIT(ph_node_is_faded(test_node->node));
    test_node_pause(test_node);
    test_node->instance->plugin.runs = 0;
    ph_node_run_empty(test_node->node);
    float lowest = 0;
    float highest = 0;
    ph_node_run_unheard(test_node->node, 64, (const float[]){0.5F}, &lowest, &highest);
    REQUIRE(lowest == 0 && highest <= 0.5F);
    ph_node_defer_controls(test_node->node, -1, 1);
    ph_node_resume(test_node->node);
    ph_node_toggle_fade(test_node->node);
}

static void reinstantiate(Control *control)
{
    TestNode *test_node = any_node(control);
    REQUIRE(ph_node_fault(test_node->node) == 0);
    test_node_reinstantiate(test_node, &control->rng);
}

static void swap_board(Control *control)
{
    Board *old = control->board;
    control->board = board_open(control->rig, &control->rng);
    ph_runner_set_plan(control->rig->runner, control->board->plan);
    board_close(old);
    ph_thread_pool_set_active(control->rig->pool, random_below(&control->rng, 4) > 0);
    REQUIRE(ph_fader_take_peak(control->rig->fader) <= 2 * (1 + MAX_TRANSIENT_NODES));
}

static void inject_fault(Control *control)
{
    if (random_below(&control->rng, 20) == 0)
        check_fault_recovery(control, random_below(&control->rng, 2) ? CRASH : CRASH_IN_WORK, SIGSEGV);
    else
        test_node_set(faulty_of(control), PORT_FAULT, PUT_OUT_NAN);
}

/* Maps a note to a control that no check reads, in memory that is not the one in use. */
static void map_random_note(Control *control)
{
    static DirectMapping mappings[2];
    static DirectMapping *tables[2][2];
    static unsigned turn;
    DirectMapping *mapping = &mappings[++turn % 2];
    tables[turn % 2][0] = mapping;
    *mapping = (DirectMapping){.memory = faulty_of(control)->memory,
                               .status = MIDI_NOTE_ON,
                               .number = random_below(&control->rng, MIDI_VALUES),
                               .slot = PORT_SPARE,
                               .enabled_slot = -1,
                               .off = 1};
    ph_control_client_set_mappings(control->rig->control_client, tables[turn % 2]);
}

static void change_control_client(Control *control)
{
    Rig *rig = control->rig;
    Random *rng = &control->rng;
    jack_port_t *old = control->midi_out_port;
    control->midi_out_port = random_below(rng, 4) ? calloc(1, sizeof *old) : NULL;
    ph_control_client_set_midi_out(rig->control_client, control->midi_out_port);
    free(old);
    ph_control_client_set_meter(rig->control_client, 0, random_below(rng, 2) ? rig->ports[IN_AUDIO] : NULL);
    ph_control_client_release_thru(rig->control_client, (int)random_below(rng, 2));
    ph_midi_input_set_source(rig->control_midi_input, 0, random_below(rng, 2) ? rig->ports[IN_MIDI] : NULL);
    ph_midi_input_release_lost(rig->control_midi_input);
    map_random_note(control);
    ph_control_client_send_clock(rig->control_client, (int)random_below(rng, 2));
    ph_control_client_send_midi(rig->control_client, (const uint8_t[]){0xC0, 1}, 2);
    ph_control_client_align(rig->control_client, random_bits(rng), 1.5F);
    const float beats_per_bar = (float)(1 + random_below(rng, 16));
    ph_kernel_set_tempo(rig->kernel, beats_per_bar, (float)(20 + random_below(rng, 260)));
    ph_master_set_mode(rig->master, (int)random_below(rng, 3));
}

void control_take_random_step(Control *control)
{
    static void (*const STEPS[])(Control *) = {
        change_pair_gains, change_gain, change_bypass, send_patches,          restore,
        reinstantiate,     swap_board,  inject_fault,  change_control_client, change_blend};
    STEPS[random_below(&control->rng, sizeof STEPS / sizeof *STEPS)](control);
    await_cycles(random_below(&control->rng, 2));
}
