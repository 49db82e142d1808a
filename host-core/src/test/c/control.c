#include "control.h"

#include <signal.h>
#include <stdlib.h>

#include "audio.h"
#include "planted.h"

static Pedal *victim_of(const Control *control)
{
    return &control->rig->residents[VICTIM];
}

/* Any but the twins. */
static Pedal *any_pedal(Control *control)
{
    const uint32_t index = VICTIM + roll(&control->dice, RESIDENTS - VICTIM + control->board->guest_count);
    return index < RESIDENTS ? &control->rig->residents[index] : &control->board->guests[index - RESIDENTS];
}

static void await_cycles(unsigned count)
{
    const unsigned start = PEEK(audio_cycles);
    AWAIT(PEEK(audio_cycles) - start >= count);
}

static void await_victim_gain(float gain)
{
    await_cycles(2); /* the one under way may be from before the change */
    AWAIT(PEEK(victim_gain) == gain);
}

static void suffer_fault(Control *control, Misdeed misdeed, int fault)
{
    Pedal *victim = victim_of(control);
    REQUIRE(ph_node_fault(victim->node) == 0);
    pedal_set(victim, BYPASS, 0);
    pedal_set(victim, PORT_GAIN, 0.25F);
    await_victim_gain(0.25F);
    pedal_set(victim, PORT_MISDEED, (float)misdeed);
    AWAIT(ph_node_fault(victim->node) != 0);
    REQUIRE(ph_node_fault(victim->node) == fault);
    await_victim_gain(1);
    pedal_renew(victim, &control->dice);
    await_victim_gain(0.25F);
}

void control_rehearse(Control *control)
{
    Pedal *victim = victim_of(control);
    for (int mode = BYPASS_FADE; mode <= BYPASS_SLEEP; mode++) {
        pedal_set(victim, BYPASS_MODE, (float)mode);
        pedal_set(victim, BYPASS, 1);
        await_victim_gain(1);
        pedal_set(victim, BYPASS, 0);
        await_victim_gain(0.5F);
    }
    pedal_pause(victim);
    await_victim_gain(0);
    ph_node_resume(victim->node);
    pedal_set(victim, PORT_MISDEED, PUT_OUT_NAN);
    AWAIT(PEEK(victim->memory->bad_blocks) > 0);
    suffer_fault(control, CRASH, SIGSEGV);
    suffer_fault(control, CRASH_IN_WORK, SIGSEGV);
    control->rig->kernel->freewheeling = false;
    suffer_fault(control, HANG, FAULT_NEVER_RETURNED);
    control->rig->kernel->freewheeling = true;
}

static void shift_twins(Control *control)
{
    Rig *rig = control->rig;
    const float share = (float)roll(&control->dice, 9) / 8;
    ph_kernel_toggle_batch(rig->kernel);
    pedal_set(&rig->residents[LEFT_TWIN], PORT_GAIN, share);
    if (roll(&control->dice, 2))
        usleep(100); /* so that cycles start in the middle of it */
    pedal_set(&rig->residents[RIGHT_TWIN], PORT_GAIN, 1 - share);
    ph_kernel_toggle_batch(rig->kernel);
}

static void turn_knob(Control *control)
{
    Pedal *pedal = any_pedal(control);
    pedal_set(pedal, PORT_GAIN, (float)roll(&control->dice, 9) / 8);
    atomic_store(&control->rig->residents[LEFT_TWIN].memory->slots[PORT_RUNS].watched, roll(&control->dice, 2));
}

static void stomp(Control *control)
{
    Pedal *pedal = any_pedal(control);
    pedal_set(pedal, BYPASS_MODE, (float)roll(&control->dice, BYPASS_BY_PLUGIN + 1));
    pedal_set(pedal, BYPASS, roll(&control->dice, 3) == 0 ? 1.0F : 0.0F);
    ph_node_end_notes(pedal->node);
}

static void send_letters(Control *control)
{
    Pedal *pedal = any_pedal(control);
    if (pedal->make.manner == ECHO)
        pedal_send_letter(pedal);
    ph_lv2_is_settled(pedal->instance->processor);
    for (uint32_t count = roll(&control->dice, 6); count > 0; count--)
        pedal_send_letter(&control->rig->residents[LEFT_TWIN]);
}

static void restore(Control *control)
{
    Pedal *pedal = any_pedal(control);
    planted_on_control_thread(pedal->node);
    pedal_pause(pedal);
    pedal->instance->plugin.runs = 0;
    ph_node_run_empty(pedal->node);
    ph_node_resume(pedal->node);
}

static void renew(Control *control)
{
    Pedal *pedal = any_pedal(control);
    REQUIRE(ph_node_fault(pedal->node) == 0);
    pedal_renew(pedal, &control->dice);
}

static void swap_board(Control *control)
{
    Board *old = control->board;
    control->board = board_open(control->rig, &control->dice);
    ph_runner_set_plan(control->rig->runner, control->board->plan);
    board_close(old);
    ph_thread_pool_set_active(control->rig->crew, roll(&control->dice, 4) > 0);
    REQUIRE(ph_fader_take_peak(control->rig->fader) <= 2 * (1 + MAX_GUESTS));
}

static void disturb_victim(Control *control)
{
    if (roll(&control->dice, 20) == 0)
        suffer_fault(control, roll(&control->dice, 2) ? CRASH : CRASH_IN_WORK, SIGSEGV);
    else
        pedal_set(victim_of(control), PORT_MISDEED, PUT_OUT_NAN);
}

static void work_hub(Control *control)
{
    Rig *rig = control->rig;
    Dice *dice = &control->dice;
    jack_port_t *old = control->hub_port;
    control->hub_port = roll(dice, 4) ? calloc(1, sizeof *old) : NULL;
    ph_control_client_set_midi_out(rig->hub, control->hub_port);
    free(old);
    ph_control_client_set_meter(rig->hub, 0, roll(dice, 2) ? rig->ports[IN_AUDIO] : NULL);
    ph_control_client_send_clock(rig->hub, (int)roll(dice, 2));
    ph_control_client_send_midi(rig->hub, (const uint8_t[]){0xC0, 1}, 2);
    ph_control_client_align(rig->hub, roll_bits(dice), 1.5F);
    const float beats_per_bar = (float)(1 + roll(dice, 16));
    ph_kernel_set_tempo(rig->kernel, beats_per_bar, (float)(20 + roll(dice, 260)));
    ph_master_order(rig->master, (int)roll(dice, 3));
}

void control_take_random_step(Control *control)
{
    static void (*const STEPS[])(Control *) = {shift_twins, turn_knob,  stomp,          send_letters, restore,
                                               renew,       swap_board, disturb_victim, work_hub};
    STEPS[roll(&control->dice, sizeof STEPS / sizeof *STEPS)](control);
    await_cycles(roll(&control->dice, 2));
}
