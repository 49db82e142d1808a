/* A plugin that transposes notes up an octave. It uses the deprecated event and uri-map extensions. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <lv2/event/event-helpers.h>
#include <lv2/midi/midi.h>
#include <lv2/uri-map/uri-map.h>

#include "plugin.h"

typedef struct {
    LV2_Event_Buffer *in, *out;
    uint32_t midi;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    const LV2_URI_Map_Feature *map = lv2_features_data(features, LV2_URI_MAP_URI);
    self->midi = map->uri_to_id(map->callback_data, LV2_EVENT_URI, LV2_MIDI__MidiEvent);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    (void)frames;
    Plugin *self = handle;
    LV2_Event_Iterator reader;
    LV2_Event_Iterator writer;
    lv2_event_begin(&writer, self->out);
    for (lv2_event_begin(&reader, self->in); lv2_event_is_valid(&reader); lv2_event_increment(&reader)) {
        uint8_t *bytes;
        const LV2_Event *event = lv2_event_get(&reader, &bytes);
        if (event->type == self->midi && event->size == 3)
            lv2_event_write(&writer, event->frames, 0, event->type, 3, (uint8_t[]){bytes[0], bytes[1] + 12, bytes[2]});
    }
}

EXPORT_PLUGIN("old-events", setup, NULL, NULL)
