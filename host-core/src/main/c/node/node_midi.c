/* Decides which MIDI events a node's plugin receives, and prepares its MIDI outputs for each cycle. */
#include "node/node.h"

enum { ALL_SOUND_OFF = 120, ALL_NOTES_OFF = 123, FIRST_SYSTEM_STATUS = 0xF0 };

static bool is_midi_effect(const Node *node)
{
    return node_streams(node, AUDIO_IN) + node_streams(node, AUDIO_OUT) == 0 &&
           node_streams(node, MIDI_IN) == node_streams(node, MIDI_OUT);
}

/* When the bypass is switched, this sends All Notes Off, because the note offs of sounding notes would take the
 * other path. */
void node_prepare_midi_outputs(Node *node, bool bypassed, bool switched)
{
    for (uint32_t i = 0; i < node_streams(node, MIDI_OUT); i++) {
        MidiBuffer *out = node->buffers[node->first[MIDI_OUT] + i];
        midi_clear(out);
        if (switched && (bypassed || is_midi_effect(node)))
            midi_append_to_all_channels(out, ALL_NOTES_OFF);
        if (bypassed && is_midi_effect(node))
            midi_append_all(out, node->buffers[node->first[MIDI_IN] + i]);
    }
}

void node_drop_host_midi(Node *node)
{
    for (uint32_t size; node->host_midi && queue_peek(node->host_midi, &size); queue_release(node->host_midi))
        node->missed_input = true;
}

/* Writes what a bypassed plugin receives instead of its input: All Notes Off at once, and All Sound Off when the
 * plugin has faded out and that can no longer click. */
static void write_mute_events(Node *node, MidiBuffer *filtered)
{
    const bool end_sound = !node->sound_ended && ramp_stays_at(&node->bypass.wet, 0);
    if (!node->notes_ended)
        midi_append_to_all_channels(filtered, ALL_NOTES_OFF);
    if (end_sound)
        midi_append_to_all_channels(filtered, ALL_SOUND_OFF);
    node->notes_ended = true;
    node->sound_ended |= end_sound;
    node_drop_host_midi(node);
    node->missed_input = false;
}

/* Writes the host's own events, which every MIDI input receives before the cycle's events. They are MIDI from Java,
 * and All Notes Off if a note off may have been lost. */
static void write_host_events(Node *node, MidiBuffer *filtered, int channel)
{
    const bool missed = atomic_exchange(&node->missed_input, false);
    if (missed || channel != node->channel)
        midi_append_to_all_channels(filtered, ALL_NOTES_OFF);
    uint32_t size;
    for (const uint8_t *bytes; (bytes = queue_peek(node->host_midi, &size)); queue_release(node->host_midi))
        midi_append(filtered, 0, bytes, size);
    node->notes_ended = node->sound_ended = false;
}

static void append_channel(MidiBuffer *filtered, const MidiBuffer *input, int channel)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(input, at)); at += midi_span(event))
        if (channel < 0 || event->bytes[0] >= FIRST_SYSTEM_STATUS || (event->bytes[0] & 0x0F) == channel)
            midi_append(filtered, event->frame, event->bytes, event->size);
}

/* Counts events for the activity light. System messages other than SysEx are left out, because clock and active
 * sensing never stop and would keep the light on. */
static void count_events(Node *node, const MidiBuffer *filtered)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(filtered, at)); at += midi_span(event))
        if (event->bytes[0] <= FIRST_SYSTEM_STATUS)
            atomic_fetch_add_explicit(&node->controls.memory->midi_events, 1, memory_order_relaxed);
}

void node_route_midi(Node *node)
{
    const bool bypassed = node->bypass.engaged;
    for (uint32_t stream = node->first[MIDI_OUT]; stream < node->first[STREAM_KINDS]; stream++)
        node->block_buffers[stream] = bypassed ? NULL : node->buffers[stream];
    if (!node->filtered_midi)
        return;
    const float wanted = node->controls.live[node->controls.port_count + SLOT_CHANNEL];
    const int channel = wanted >= 0 && wanted < 16 ? (int)wanted : -1;
    midi_clear(node->filtered_midi);
    if (bypassed)
        write_mute_events(node, node->filtered_midi);
    else
        write_host_events(node, node->filtered_midi, channel);
    node->channel = channel;
    const bool untouched = !bypassed && channel < 0 && !midi_at(node->filtered_midi, 0);
    /* The first input is handled last, because the others copy the host's events from its buffer. */
    for (uint32_t i = node_streams(node, MIDI_IN); i-- > 0;) {
        MidiBuffer *input = node->buffers[node->first[MIDI_IN] + i];
        MidiBuffer *filtered = &node->filtered_midi[i];
        node->block_buffers[node->first[MIDI_IN] + i] = untouched ? input : filtered;
        if (!untouched && i > 0) {
            midi_clear(filtered);
            midi_append_all(filtered, node->filtered_midi);
        }
        if (!untouched && !bypassed)
            append_channel(filtered, input, channel);
        if (!bypassed)
            count_events(node, untouched ? input : filtered);
    }
}

/* Makes the plugin receive All Notes Off in its next run. */
PH_API void ph_node_end_notes(Node *node)
{
    node->missed_input = true;
}

/* Queues a MIDI message for the plugin, and returns whether there was room. The node must have a MIDI input. Any
 * thread may call it. */
PH_API int ph_node_send_midi(Node *node, const uint8_t *bytes, uint32_t size)
{
    return queue_push(node->host_midi, bytes, size);
}
