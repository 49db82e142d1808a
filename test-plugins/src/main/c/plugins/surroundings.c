/* A plugin that requires a fixed block length. Its control outputs show what the host gives it: the options, the
 * transport position, the numeric locale and the denormal mode. */
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/time/time.h>

#include "plugin.h"

typedef struct {
    float *in, *out;
    const LV2_Atom_Sequence *events;
    float *bpm, *speed, *freewheel, *optional;
    float *block, *rate, *wrong_blocks, *half, *denormal, *seen_bpm, *seen_freewheel, *position_bpm, *position_bar,
        *has_client, *optional_is_null;
    LV2_URID beats_per_minute, bar;
    int32_t min_block, max_block, nominal;
    float sample_rate, parsed_half, wrong, tempo, bars;
    bool client;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    for (const LV2_Options_Option *option = lv2_features_data(features, LV2_OPTIONS__options); option->key; option++) {
        if (option->key == urid_of(features, LV2_BUF_SIZE__minBlockLength))
            self->min_block = *(const int32_t *)option->value;
        if (option->key == urid_of(features, LV2_BUF_SIZE__maxBlockLength))
            self->max_block = *(const int32_t *)option->value;
        if (option->key == urid_of(features, LV2_BUF_SIZE__nominalBlockLength))
            self->nominal = *(const int32_t *)option->value;
        if (option->key == urid_of(features, LV2_PARAMETERS__sampleRate))
            self->sample_rate = *(const float *)option->value;
        self->client |= option->key == urid_of(features, "http://jackaudio.org/metadata/client") && option->value;
    }
    self->beats_per_minute = urid_of(features, LV2_TIME__beatsPerMinute);
    self->bar = urid_of(features, LV2_TIME__bar);
    self->parsed_half = strtof("0.5", NULL);
    return self->min_block == self->max_block && self->max_block == self->nominal;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    LV2_ATOM_SEQUENCE_FOREACH(self->events, event)
    {
        const LV2_Atom_Float *tempo = NULL;
        const LV2_Atom_Long *bar = NULL;
        lv2_atom_object_get((const LV2_Atom_Object *)&event->body, self->beats_per_minute, &tempo, self->bar, &bar, 0);
        self->tempo = tempo ? tempo->body : self->tempo;
        self->bars = bar ? (float)bar->body : self->bars;
    }
    volatile float tiny = 1e-30F;
    self->wrong += (int32_t)frames != self->max_block ? 1 : 0;
    memcpy(self->out, self->in, frames * sizeof(float));
    *self->block = (float)self->max_block;
    *self->rate = self->sample_rate;
    *self->wrong_blocks = self->wrong;
    *self->half = self->parsed_half;
    *self->denormal = tiny * 1e-10F == 0 ? 0 : 1;
    *self->seen_bpm = *self->bpm * *self->speed;
    *self->seen_freewheel = *self->freewheel;
    *self->position_bpm = self->tempo;
    *self->position_bar = self->bars;
    *self->has_client = self->client ? 1 : 0;
    *self->optional_is_null = self->optional ? 0 : 1;
}

EXPORT_PLUGIN("surroundings", setup, NULL, NULL)
