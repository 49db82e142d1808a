/* The parts of CLAP 1.x's binary interface that the kernel uses. No Debian 12 package has its headers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t major, minor, revision;
} ClapVersion;

typedef struct ClapHost {
    ClapVersion version;
    void *data;
    const char *name, *vendor, *url, *host_version;
    const void *(*get_extension)(const struct ClapHost *host, const char *id);
    void (*request_restart)(const struct ClapHost *host);
    void (*request_process)(const struct ClapHost *host);
    void (*request_callback)(const struct ClapHost *host);
} ClapHost;

enum {
    CLAP_NOTE_ON = 0,
    CLAP_NOTE_OFF = 1,
    CLAP_NOTE_CHOKE = 2,
    CLAP_PARAM_VALUE = 5,
    CLAP_TRANSPORT = 9,
    CLAP_MIDI = 10,
    CLAP_SYSEX = 11,
};

enum { CLAP_DIALECT_NOTES = 1, CLAP_DIALECT_MIDI = 2 };
enum { CLAP_HAS_TEMPO = 1, CLAP_HAS_BEATS = 2, CLAP_HAS_SECONDS = 4, CLAP_HAS_METRE = 8, CLAP_IS_PLAYING = 16 };

/* Beats and seconds are fixed-point numbers, in which this is 1. */
#define CLAP_TIME_UNIT 2147483648.0

typedef struct {
    uint32_t size, time;
    uint16_t space, type;
    uint32_t flags;
} ClapHeader;

/* In these two, -1 stands for any note, port, channel or key. */
typedef struct {
    ClapHeader header;
    int32_t note_id;
    int16_t port, channel, key;
    double velocity;
} ClapNote;

typedef struct {
    ClapHeader header;
    uint32_t id;
    void *cookie;
    int32_t note_id;
    int16_t port, channel, key;
    double value;
} ClapParamValue;

typedef struct {
    ClapHeader header;
    uint16_t port;
    uint8_t bytes[3];
} ClapMidi;

typedef struct {
    ClapHeader header;
    uint16_t port;
    const uint8_t *bytes;
    uint32_t size;
} ClapSysex;

typedef struct {
    ClapHeader header;
    uint32_t flags;
    int64_t beats, seconds;
    double tempo, tempo_step;
    int64_t loop[4];
    int64_t bar_start;
    int32_t bar;
    uint16_t beats_per_bar, beat_unit;
} ClapTransport;

typedef struct ClapInputEvents {
    void *context;
    uint32_t (*size)(const struct ClapInputEvents *list);
    const ClapHeader *(*get)(const struct ClapInputEvents *list, uint32_t index);
} ClapInputEvents;

typedef struct ClapOutputEvents {
    void *context;
    bool (*try_push)(const struct ClapOutputEvents *list, const ClapHeader *event);
} ClapOutputEvents;

typedef struct {
    float **channels;
    double **double_channels;
    uint32_t channel_count, latency;
    uint64_t constant_mask;
} ClapBus;

typedef struct {
    int64_t steady_time;
    uint32_t frames;
    const ClapTransport *transport;
    const ClapBus *inputs;
    ClapBus *outputs;
    uint32_t input_count, output_count;
    const ClapInputEvents *in_events;
    const ClapOutputEvents *out_events;
} ClapProcess;

/* The result of a `process` whose output must not be used. */
enum { CLAP_PROCESS_FAILED = 0 };

/* ClapInstance.java calls the others by their places here. */
typedef struct ClapPlugin {
    const void *descriptor;
    void *data;
    bool (*init)(const struct ClapPlugin *plugin);
    void (*destroy)(const struct ClapPlugin *plugin);
    bool (*activate)(const struct ClapPlugin *plugin, double rate, uint32_t min_frames, uint32_t max_frames);
    void (*deactivate)(const struct ClapPlugin *plugin);
    bool (*start_processing)(const struct ClapPlugin *plugin);
    void (*stop_processing)(const struct ClapPlugin *plugin);
    void (*reset)(const struct ClapPlugin *plugin);
    int32_t (*process)(const struct ClapPlugin *plugin, const ClapProcess *process);
    const void *(*get_extension)(const struct ClapPlugin *plugin, const char *id);
    void (*on_main_thread)(const struct ClapPlugin *plugin);
} ClapPlugin;

typedef void ClapFlush(const ClapPlugin *plugin, const ClapInputEvents *in, const ClapOutputEvents *out);

/* A stream that a plugin reads its state from, or writes it to. */
typedef struct ClapStream {
    void *context;
    int64_t (*transfer)(const struct ClapStream *stream, void *bytes, uint64_t size);
} ClapStream;
