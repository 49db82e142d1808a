/* A MIDI filter that moves notes up by an octave, and crashes on request. */
#include <lv2/midi/midi.h>

#include "plugin.h"

typedef struct {
    const LV2_Atom_Sequence *in;
    LV2_Atom_Sequence *out;
    float *crash;
    LV2_URID midi_type;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->midi_type = urid_of(features, LV2_MIDI__MidiEvent);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    (void)frames;
    Plugin *self = handle;
    if (*self->crash != 0)
        abort();
    const uint32_t capacity = self->out->atom.size;
    lv2_atom_sequence_clear(self->out);
    self->out->atom.type = self->in->atom.type;
    LV2_ATOM_SEQUENCE_FOREACH(self->in, event)
    {
        if (event->body.type != self->midi_type || event->body.size != 3)
            continue;
        struct {
            LV2_Atom_Event event;
            uint8_t bytes[8];
        } copy = {*event, {0}};
        memcpy(copy.bytes, event + 1, 3);
        if (copy.bytes[0] < LV2_MIDI_MSG_NOTE_PRESSURE)
            copy.bytes[1] = (copy.bytes[1] + 12) & 0x7F;
        lv2_atom_sequence_append_event(self->out, capacity, &copy.event);
    }
}

EXPORT_PLUGIN("octave", setup, NULL, NULL)
