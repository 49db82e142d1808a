/* Decides which MIDI events a node's plugin receives and sends, and releases held notes when their path ends. */
#include "node/node.h"

static bool is_midi_effect(const Node *node)
{
    return node_streams(node, AUDIO_IN) + node_streams(node, AUDIO_OUT) == 0 &&
           node_streams(node, MIDI_IN) == node_streams(node, MIDI_OUT);
}

/* Returns those of the given RELEASE and PANIC bits that are set, and clears them. */
static unsigned take_releases(Node *node, unsigned bits)
{
    return atomic_load_explicit(&node->releases, memory_order_relaxed) & bits
               ? atomic_fetch_and(&node->releases, ~bits) & bits
               : 0;
}

/* When the bypass is switched, the note offs of sounding notes would take the other path, so those notes are released.
 * All Notes Off follows, as in mod-host. */
void node_prepare_midi_outputs(Node *node, bool bypassed, bool switched)
{
    const bool path_changes = switched && (bypassed || is_midi_effect(node));
    const unsigned releases = take_releases(node, RELEASE_OUTPUTS | PANIC_OUTPUTS);
    for (uint32_t i = 0; i < node_streams(node, MIDI_OUT); i++) {
        MidiBuffer *out = node->buffers[node->first[MIDI_OUT] + i];
        midi_clear(out);
        if (path_changes || releases)
            held_notes_release(&node->midi_outputs[i], ALL_CHANNELS, out);
        if (path_changes)
            midi_append_to_all_channels(out, MIDI_ALL_NOTES_OFF);
        if (releases & PANIC_OUTPUTS)
            held_notes_append_panic(out);
        if (bypassed && is_midi_effect(node))
            midi_append_all(out, node->buffers[node->first[MIDI_IN] + i]);
    }
}

void node_track_midi_outputs(Node *node)
{
    for (uint32_t i = 0; i < node_streams(node, MIDI_OUT); i++)
        held_notes_track_all(&node->midi_outputs[i], node->buffers[node->first[MIDI_OUT] + i]);
}

static bool passes(const MidiEvent *event, int channel)
{
    return channel < 0 || event->bytes[0] >= MIDI_SYSTEM || (event->bytes[0] & 0x0F) == channel;
}

/* Drops the backlogs. A note off may be among the lost events, so the next run releases what is held. */
static void drop_backlogs(Node *node)
{
    for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++) {
        if (midi_at(&node->midi_inputs[i].backlog, 0))
            node->releases |= RELEASE_INPUTS;
        midi_clear(&node->midi_inputs[i].backlog);
    }
}

/* Moves the MIDI from Java to the backlog of every input, but no note that was sent before the latest panic. */
static void take_host_midi(Node *node)
{
    uint32_t size;
    for (const uint8_t *bytes; (bytes = queue_peek(node->host_midi, &size)); queue_release(node->host_midi)) {
        const bool overtaken = ++node->host_midi_taken <= node->host_midi_before_panic;
        if (overtaken && (bytes[0] & 0xF0) == MIDI_NOTE_ON)
            continue;
        for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++)
            midi_append(&node->midi_inputs[i].backlog, 0, bytes, size);
    }
}

void node_skip_midi(Node *node, bool keep)
{
    if (!node->midi_inputs)
        return;
    if (keep || node->bypass.engaged) /* While processing is off, the MIDI from Java waits in its queue. */
        take_host_midi(node);
    bool fits = true;
    for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++) {
        const MidiEvent *event;
        const MidiBuffer *input = node->buffers[node->first[MIDI_IN] + i];
        for (uint32_t at = 0; (event = midi_at(input, at)); at += midi_span(event))
            fits &= !passes(event, node->channel) ||
                    midi_append(&node->midi_inputs[i].backlog, 0, event->bytes, event->size);
    }
    if (!keep || !fits)
        drop_backlogs(node);
}

/* Counts events for the activity light. System messages other than SysEx are left out, because clock and active sensing
 * never stop and would keep the light on. */
static void count_events(Node *node, const MidiBuffer *events)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(events, at)); at += midi_span(event))
        if (event->bytes[0] <= MIDI_SYSTEM)
            atomic_fetch_add_explicit(&node->controls.memory->midi_events, 1, memory_order_relaxed);
}

/* Gives a bypassed plugin, in place of its input, the release of its notes at once, and All Sound Off when it has faded
 * out and that can no longer click. */
static void route_bypassed(Node *node)
{
    take_host_midi(node);
    drop_backlogs(node);
    const unsigned releases = take_releases(node, RELEASE_INPUTS | PANIC_INPUTS);
    const bool end_sound = (!node->sound_ended && ramp_stays_at(&node->bypass.wet, 0)) || releases & PANIC_INPUTS;
    const bool sounds = !is_midi_effect(node); /* A MIDI delay would pass these messages on later, and cut new notes. */
    for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++) {
        NodeMidiInput *input = &node->midi_inputs[i];
        midi_clear(&input->filtered);
        if (!node->notes_ended) {
            held_notes_release(&input->held, ALL_CHANNELS, &input->filtered);
            if (sounds)
                midi_append_to_all_channels(&input->filtered, MIDI_ALL_NOTES_OFF);
            held_notes_clear(&input->held);
        }
        if (end_sound && sounds)
            midi_append_to_all_channels(&input->filtered, MIDI_ALL_SOUND_OFF);
        node->block_buffers[node->first[MIDI_IN] + i] = &input->filtered;
    }
    node->notes_ended = true;
    node->sound_ended |= end_sound;
}

/* Gives the plugin any releases that are due, then its backlog, then the cycle's events on its channel. When the
 * channel changes, the notes on the channels that no longer pass are released. */
static void route_active(Node *node, int channel)
{
    const unsigned releases = take_releases(node, RELEASE_INPUTS | PANIC_INPUTS);
    const unsigned shut_out = channel != node->channel && channel >= 0 ? ALL_CHANNELS & ~(1U << channel) : 0;
    if (releases & PANIC_INPUTS)
        for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++)
            midi_clear(&node->midi_inputs[i].backlog);
    take_host_midi(node);
    for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++) {
        NodeMidiInput *input = &node->midi_inputs[i];
        MidiBuffer *events = node->buffers[node->first[MIDI_IN] + i];
        if (releases || channel >= 0 || midi_at(&input->backlog, 0)) {
            midi_clear(&input->filtered);
            if (releases)
                held_notes_release(&input->held, ALL_CHANNELS, &input->filtered);
            if (releases & PANIC_INPUTS)
                held_notes_append_panic(&input->filtered);
            midi_append_all(&input->filtered, &input->backlog);
            midi_clear(&input->backlog);
            if (shut_out) {
                held_notes_track_all(&input->held, &input->filtered);
                held_notes_release(&input->held, shut_out, &input->filtered);
            }
            const MidiEvent *event;
            for (uint32_t at = 0; (event = midi_at(events, at)); at += midi_span(event))
                if (passes(event, channel))
                    midi_append(&input->filtered, event->frame, event->bytes, event->size);
            events = &input->filtered;
        }
        node->block_buffers[node->first[MIDI_IN] + i] = events;
        held_notes_track_all(&input->held, events);
        count_events(node, events);
    }
    node->notes_ended = node->sound_ended = false;
}

void node_route_midi(Node *node)
{
    const bool bypassed = node->bypass.engaged;
    for (uint32_t stream = node->first[MIDI_OUT]; stream < node->first[STREAM_KINDS]; stream++)
        node->block_buffers[stream] = bypassed ? NULL : node->buffers[stream];
    if (!node->midi_inputs)
        return;
    const float wanted = node->controls.live[node->controls.port_count + SLOT_CHANNEL];
    const int channel = wanted >= 0 && wanted < MIDI_CHANNELS ? (int)wanted : -1;
    if (bypassed)
        route_bypassed(node);
    else
        route_active(node, channel);
    node->channel = channel;
}

/* Makes the plugin's next run release the notes that it holds. Any thread may call it. */
PH_API void ph_node_release_notes(Node *node)
{
    node->releases |= RELEASE_INPUTS;
}

/* Makes the next cycle end every note, in the plugin and beyond its MIDI outputs. Any thread may call it. */
PH_API void ph_node_panic(Node *node)
{
    node->host_midi_before_panic = node->host_midi_sent;
    node->releases |= PANIC_INPUTS | PANIC_OUTPUTS;
}

/* Queues a MIDI message for the plugin, and returns whether there was room. The node must have a MIDI input. Any thread
 * may call it. */
PH_API int ph_node_send_midi(Node *node, const uint8_t *bytes, uint32_t size)
{
    const bool queued = queue_push(node->host_midi, bytes, size);
    node->host_midi_sent += queued;
    return queued;
}
