/* Prints the offsets, sizes and constants that Java mirrors, as the C compiler sees them in the real headers.
 * Each line is "GROUP NAME VALUE". NativeLayoutTest builds this program and compares the values with Java's.
 *
 * A group whose third-party header is not installed prints "GROUP missing 0", which fails the test of that group. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <jack/session.h>
#include <locale.h>
#include <lv2/event/event.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>
#include <lv2/ui/ui.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>

#include "driver/jack_control_client.h"
#include "driver/jack_master.h"
#include "driver/volume.h"
#include "ladspa/controller_map.h"
#include "ladspa/ladspa_processor.h"
#include "lv2/event_port.h"
#include "lv2/lv2_processor.h"
#include "lv2/old_events.h"
#include "plan/plan.h"

enum { MAX_ENUM_VALUE = 0xFFFF };

static const char *group;

static void print(const char *name, long value)
{
    printf("%s %s %ld\n", group, name, value);
}

#define CONSTANT(name) print(#name, name)

/* Prints a structure's fields. FIELD and SIZE refer to the structure that is named here. */
#define STRUCT(type, ...)                                                                                              \
    {                                                                                                                  \
        typedef type Current;                                                                                          \
        group = #type;                                                                                                 \
        __VA_ARGS__;                                                                                                   \
    }
#define FIELD(name) print(#name, offsetof(Current, name))
#define SIZE print("sizeof", sizeof(Current))

/* Prints an enum's members. The switch has no default, so -Wswitch stops the build if a member is not listed. */
#define ENUM(type, members)                                                                                            \
    group = #type;                                                                                                     \
    for (int value = 0; value <= MAX_ENUM_VALUE; value++)                                                              \
        switch ((type)value) {                                                                                         \
            members                                                                                                    \
        }
#define MEMBER(name)                                                                                                   \
    case name:                                                                                                         \
        CONSTANT(name);                                                                                                \
        break;

/* Lists a member that only counts the others, without printing it. */
#define COUNTER(name)                                                                                                  \
    case name:                                                                                                         \
        break;

/* Checks a field of the kernel's own copy of a third-party structure. */
#define SAME_OFFSET(copy, copy_field, original, original_field)                                                        \
    _Static_assert(offsetof(copy, copy_field) == offsetof(original, original_field), #copy "." #copy_field)

/* clang-format off */
_Static_assert(sizeof(OldBuffer) == sizeof(LV2_Event_Buffer) && sizeof(OldEvent) == sizeof(LV2_Event), "old events");
SAME_OFFSET(OldBuffer, data, LV2_Event_Buffer, data);
SAME_OFFSET(OldBuffer, header_size, LV2_Event_Buffer, header_size);
SAME_OFFSET(OldBuffer, event_count, LV2_Event_Buffer, event_count);
SAME_OFFSET(OldBuffer, capacity, LV2_Event_Buffer, capacity);
SAME_OFFSET(OldBuffer, size, LV2_Event_Buffer, size);
SAME_OFFSET(OldEvent, frames, LV2_Event, frames);
SAME_OFFSET(OldEvent, type, LV2_Event, type);
SAME_OFFSET(OldEvent, size, LV2_Event, size);

static void print_kernel_enums(void)
{
    ENUM(MessageKind,
         MEMBER(MESSAGE_MIDI) MEMBER(MESSAGE_CONTROL) MEMBER(MESSAGE_OUTPUTS) MEMBER(MESSAGE_PLUGIN_DATA)
         MEMBER(MESSAGE_PORT_STATE) MEMBER(MESSAGE_LOG) MEMBER(MESSAGE_PEAKS) MEMBER(MESSAGE_ROLLING)
         MEMBER(MESSAGE_TEMPO) MEMBER(MESSAGE_PORT_ADDED) MEMBER(MESSAGE_CONNECTION) MEMBER(MESSAGE_PERIOD)
         MEMBER(MESSAGE_XRUN) MEMBER(MESSAGE_SERVER_GONE) MEMBER(MESSAGE_SESSION) MEMBER(MESSAGE_FAULT)
         MEMBER(MESSAGE_BAD_SAMPLES) MEMBER(MESSAGE_MAPPED))
    ENUM(Op,
         MEMBER(OP_END) MEMBER(OP_RUN) MEMBER(OP_MIX) MEMBER(OP_MERGE) MEMBER(OP_DELAY) MEMBER(OP_MODULATE)
         MEMBER(OP_SET_FADER) MEMBER(OP_FADE) MEMBER(OP_TRACK_NOTES) MEMBER(OP_RELEASE_NOTES)
         MEMBER(OP_IF_DUE) MEMBER(OP_SELECT) MEMBER(OP_TAP_SIGNAL) MEMBER(OP_TAP_MIDI))
    ENUM(SlotRole,
         MEMBER(ROLE_NONE) MEMBER(ROLE_INPUT) MEMBER(ROLE_OUTPUT) MEMBER(ROLE_TRIGGER) MEMBER(ROLE_FREEWHEEL)
         MEMBER(ROLE_BEATS_PER_MINUTE) MEMBER(ROLE_BEATS_PER_BAR) MEMBER(ROLE_SPEED))
    ENUM(StreamKind,
         MEMBER(AUDIO_IN) MEMBER(CV_IN) MEMBER(MIDI_IN) MEMBER(AUDIO_OUT) MEMBER(CV_OUT) MEMBER(MIDI_OUT)
         COUNTER(STREAM_KINDS))
    ENUM(BypassMode,
         MEMBER(BYPASS_FADE) MEMBER(BYPASS_HARD) MEMBER(BYPASS_TRAILS) MEMBER(BYPASS_SLEEP) MEMBER(BYPASS_BY_PLUGIN))
    ENUM(ExtraSlot, MEMBER(SLOT_BYPASS) MEMBER(SLOT_BYPASS_MODE) MEMBER(SLOT_CHANNEL)
         MEMBER(SLOT_MIX) MEMBER(SLOT_LEVEL) MEMBER(SLOT_SHARE) COUNTER(EXTRA_SLOTS))
    ENUM(RigSlot, MEMBER(RIG_VOLUME) MEMBER(RIG_MUTE) MEMBER(RIG_TUNER) MEMBER(RIG_REWIRING)
         COUNTER(RIG_SLOTS))
    ENUM(ModulatorShape, MEMBER(MODULATE_SMOOTH) MEMBER(MODULATE_WHOLE) MEMBER(MODULATE_SWITCH))
    ENUM(MasterMode, MEMBER(MASTER_FADE_IN) MEMBER(MASTER_FADE_OUT) MEMBER(MASTER_MUTE))
    ENUM(EventPortFlag, MEMBER(PORT_OLD_EVENTS) MEMBER(PORT_TAKES_POSITION) MEMBER(PORT_TAKES_PATCHES))
    ENUM(ControllerCurve, MEMBER(CURVE_LINEAR) MEMBER(CURVE_LOGARITHMIC) MEMBER(CURVE_INTEGER) MEMBER(CURVE_TOGGLED))
    ENUM(FaultCode, MEMBER(FAULT_NEVER_RETURNED) MEMBER(FAULT_STAYS_BAD) MEMBER(FAULT_PROCESS_ENDED) MEMBER(FAULT_TOO_LATE))

    const int signals[] = {FAULT_SIGNALS};
    group = "FAULT_SIGNALS";
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        print(sigabbrev_np(signals[i]), signals[i]);
}

static void print_kernel_structs(void)
{
    STRUCT(NodeMemory,
           FIELD(serial), FIELD(outputs_pending), FIELD(runs), FIELD(longest_run_ns), FIELD(bad_blocks),
           FIELD(bad_events), FIELD(suppressed_messages), FIELD(midi_events), FIELD(run_ns), FIELD(slots))
    STRUCT(Slot, FIELD(value), FIELD(watched), SIZE)
    STRUCT(DirectMapping,
           FIELD(memory), FIELD(in_java_until_ns), FIELD(id), FIELD(status), FIELD(number), FIELD(slot),
           FIELD(enabled_slot), FIELD(middle), FIELD(off), FIELD(latest), FIELD(values), SIZE)
    STRUCT(Message, FIELD(kind), FIELD(node), FIELD(a), FIELD(b), SIZE)
    STRUCT(Task, FIELD(code), FIELD(stage), FIELD(predecessors), FIELD(successors), FIELD(successor_count), SIZE)
    STRUCT(Binding, FIELD(kind), FIELD(buffer), FIELD(port), FIELD(latency), FIELD(notes), FIELD(to_card), SIZE)
    STRUCT(StreamSpec, FIELD(port), FIELD(flags), FIELD(capacity), SIZE)
    STRUCT(WindowEvent, FIELD(port), FIELD(atom))
    STRUCT(ControllerMapping, FIELD(port), FIELD(controller), FIELD(nrpn), FIELD(low), FIELD(high), FIELD(curve), SIZE)
    STRUCT(LadspaFunctions,
           FIELD(connect_port), FIELD(run), FIELD(run_synth), FIELD(run_multiple_synths), FIELD(select_program), SIZE)
    STRUCT(ProgramChange, FIELD(bank), FIELD(program))
}

/* A group of constants is named after the Java class that holds them, and each value after the Java constant. */
static void print_constants(void)
{
    group = "Handle.java", CONSTANT(MAX_PERIOD);
    group = "Pipeline.java", CONSTANT(MAX_STAGES);
    group = "PeakMeters.java", print("COUNT", MAX_METERS);
    group = "Controls.java", CONSTANT(SILENT_DECIBELS);
    group = "Node.java", CONSTANT(EXTRA_SLOTS);
    group = "NodeMemory.java", CONSTANT(RUN_TIMES);
    group = "MidiInput.java", CONSTANT(MAX_MIDI_SOURCES);
    group = "KernelMessageReader.java", CONSTANT(MAX_MESSAGE_BYTES);
    group = "limits", CONSTANT(PATCH_QUEUE_BYTES);
    group = "Options.java", CONSTANT(SCHED_OTHER), CONSTANT(SCHED_FIFO);
    group = "LibraryCopy.java", CONSTANT(MFD_CLOEXEC);
    group = "Natives.java";
    CONSTANT(LC_NUMERIC), CONSTANT(RTLD_NOW), CONSTANT(RTLD_GLOBAL), CONSTANT(RTLD_NOLOAD), CONSTANT(AT_FDCWD);
    CONSTANT(RENAME_EXCHANGE);
}

static void print_jack(void)
{
    STRUCT(jack_session_event_t, FIELD(type), FIELD(session_dir), FIELD(client_uuid), FIELD(command_line), FIELD(flags))
    group = "JackSession.java", print("SAVE_AND_QUIT", JackSessionSaveAndQuit), print("SAVE_ERROR", JackSessionSaveError);
    group = "JackPatchbay.java", print("ALREADY_CONNECTED", EEXIST);
    group = "JackApi.java";
    print("INPUT", JackPortIsInput), print("OUTPUT", JackPortIsOutput);
    print("PHYSICAL", JackPortIsPhysical), print("TERMINAL", JackPortIsTerminal);
    group = "JackClient.java";
    print("NO_START_SERVER", JackNoStartServer), print("USE_EXACT_NAME", JackUseExactName);
    print("SESSION_ID", JackSessionID), print("SERVER_FAILED", JackServerFailed);
}

static void print_lv2(void)
{
    STRUCT(LV2_Atom, FIELD(size), FIELD(type), SIZE)
    STRUCT(LV2_Atom_Object, SIZE)
    STRUCT(LV2_Atom_Property_Body, FIELD(key), FIELD(value), SIZE)
    STRUCT(LV2_Atom_Vector_Body, SIZE)
    STRUCT(LV2_Options_Option, FIELD(key), FIELD(size), FIELD(type), FIELD(value), SIZE)
    STRUCT(LV2_Descriptor, FIELD(activate), FIELD(deactivate), FIELD(extension_data), SIZE)
    STRUCT(LV2_State_Interface, FIELD(save), FIELD(restore), SIZE)
    STRUCT(LV2UI_Peak_Data, FIELD(period_start), FIELD(period_size), FIELD(peak), SIZE)
    STRUCT(LV2UI_Idle_Interface, FIELD(idle))
    STRUCT(LV2UI_Show_Interface, FIELD(show), FIELD(hide))
    group = "StateValue.java", CONSTANT(LV2_STATE_IS_POD), CONSTANT(LV2_STATE_IS_PORTABLE);
    group = "StoredEntries.java", CONSTANT(LV2_STATE_SUCCESS), CONSTANT(LV2_STATE_ERR_UNKNOWN);
    group = "StateAccess.java";
    CONSTANT(LV2_STATE_SUCCESS), CONSTANT(LV2_STATE_ERR_NO_PROPERTY);
}

#define MISSING(name) (group = (name), print("missing", 0))

#if __has_include(<dssi.h>)
#include <dssi.h>

_Static_assert(sizeof(SequencerEvent) == sizeof(snd_seq_event_t), "sequencer events");
SAME_OFFSET(SequencerEvent, type, snd_seq_event_t, type);
SAME_OFFSET(SequencerEvent, flags, snd_seq_event_t, flags);
SAME_OFFSET(SequencerEvent, frame, snd_seq_event_t, time.tick);
SAME_OFFSET(SequencerEvent, note.note, snd_seq_event_t, data.note.note);
SAME_OFFSET(SequencerEvent, note.velocity, snd_seq_event_t, data.note.velocity);
SAME_OFFSET(SequencerEvent, control.number, snd_seq_event_t, data.control.param);
SAME_OFFSET(SequencerEvent, control.value, snd_seq_event_t, data.control.value);
SAME_OFFSET(SequencerEvent, exclusive.size, snd_seq_event_t, data.ext.len);
SAME_OFFSET(SequencerEvent, exclusive.bytes, snd_seq_event_t, data.ext.ptr);

static void print_ladspa_and_dssi(void)
{
    STRUCT(LADSPA_Descriptor,
           FIELD(UniqueID), FIELD(Label), FIELD(Name), FIELD(Maker), FIELD(PortCount), FIELD(PortDescriptors),
           FIELD(PortNames), FIELD(PortRangeHints), FIELD(instantiate), FIELD(connect_port), FIELD(activate),
           FIELD(run), FIELD(deactivate), FIELD(cleanup))
    STRUCT(LADSPA_PortRangeHint, FIELD(HintDescriptor), FIELD(LowerBound), FIELD(UpperBound), SIZE)
    STRUCT(DSSI_Descriptor,
           FIELD(LADSPA_Plugin), FIELD(configure), FIELD(get_program), FIELD(select_program),
           FIELD(get_midi_controller_for_port), FIELD(run_synth), FIELD(run_multiple_synths))
    STRUCT(DSSI_Program_Descriptor, FIELD(Bank), FIELD(Program), FIELD(Name))
    group = "Descriptor.java", print("NO_CONTROLLER", DSSI_NONE);
    group = "LadspaProcessor.java", CONSTANT(DSSI_CC_BITS), CONSTANT(DSSI_NRPN_BITS);
    print("CC_MASK", DSSI_CC_NUMBER(UINT32_MAX)), print("NRPN_MASK", DSSI_NRPN_NUMBER(UINT32_MAX));
    print("NRPN_SHIFT", __builtin_ctz(DSSI_NRPN(1)));
    group = "PortReader.java";
    CONSTANT(LADSPA_PORT_INPUT), CONSTANT(LADSPA_PORT_CONTROL);
    CONSTANT(LADSPA_HINT_BOUNDED_BELOW), CONSTANT(LADSPA_HINT_BOUNDED_ABOVE), CONSTANT(LADSPA_HINT_TOGGLED);
    CONSTANT(LADSPA_HINT_SAMPLE_RATE), CONSTANT(LADSPA_HINT_LOGARITHMIC), CONSTANT(LADSPA_HINT_INTEGER);
    CONSTANT(LADSPA_HINT_DEFAULT_MASK), CONSTANT(LADSPA_HINT_DEFAULT_MINIMUM), CONSTANT(LADSPA_HINT_DEFAULT_LOW);
    CONSTANT(LADSPA_HINT_DEFAULT_MIDDLE), CONSTANT(LADSPA_HINT_DEFAULT_HIGH), CONSTANT(LADSPA_HINT_DEFAULT_MAXIMUM);
    CONSTANT(LADSPA_HINT_DEFAULT_1), CONSTANT(LADSPA_HINT_DEFAULT_100), CONSTANT(LADSPA_HINT_DEFAULT_440);
}
#else
static void print_ladspa_and_dssi(void)
{
    MISSING("LADSPA_Descriptor"), MISSING("LADSPA_PortRangeHint"), MISSING("DSSI_Descriptor");
    MISSING("DSSI_Program_Descriptor"), MISSING("Descriptor.java"), MISSING("LadspaProcessor.java"), MISSING("PortReader.java");
}
#endif

#if __has_include(<lilv-0/lilv/lilv.h>) && __has_include(<serd-0/serd/serd.h>)
#include <lilv-0/lilv/lilv.h>
#include <serd-0/serd/serd.h>

static void print_lilv_and_serd(void)
{
    STRUCT(LilvInstance, FIELD(lv2_descriptor), FIELD(lv2_handle), SIZE)
    STRUCT(SerdError, FIELD(line), FIELD(fmt))
    group = "Turtle.java", CONSTANT(SERD_TURTLE), CONSTANT(SERD_SUCCESS), CONSTANT(SERD_FAILURE);
}
#else
static void print_lilv_and_serd(void)
{
    MISSING("LilvInstance"), MISSING("SerdError"), MISSING("Turtle.java");
}
#endif

#if __has_include(<sndfile.h>)
#include <sndfile.h>

static void print_sndfile(void)
{
    STRUCT(SF_INFO, FIELD(frames), FIELD(samplerate), FIELD(channels), FIELD(format), SIZE)
    group = "SoundFile.java";
    CONSTANT(SF_FORMAT_WAV), CONSTANT(SF_FORMAT_AIFF), CONSTANT(SF_FORMAT_AU), CONSTANT(SF_FORMAT_RAW);
CONSTANT(SF_FORMAT_W64), CONSTANT(SF_FORMAT_WAVEX), CONSTANT(SF_FORMAT_SD2), CONSTANT(SF_FORMAT_FLAC);
CONSTANT(SF_FORMAT_CAF), CONSTANT(SF_FORMAT_OGG), CONSTANT(SF_FORMAT_RF64), CONSTANT(SF_FORMAT_MPEG);
CONSTANT(SF_FORMAT_PCM_S8), CONSTANT(SF_FORMAT_PCM_16), CONSTANT(SF_FORMAT_PCM_24), CONSTANT(SF_FORMAT_PCM_32);
CONSTANT(SF_FORMAT_PCM_U8), CONSTANT(SF_FORMAT_FLOAT), CONSTANT(SF_FORMAT_DOUBLE), CONSTANT(SF_FORMAT_ULAW);
CONSTANT(SF_FORMAT_ALAW), CONSTANT(SF_FORMAT_DWVW_24), CONSTANT(SF_FORMAT_VORBIS), CONSTANT(SF_FORMAT_OPUS);
CONSTANT(SF_FORMAT_ALAC_20), CONSTANT(SF_FORMAT_ALAC_24), CONSTANT(SF_FORMAT_ALAC_32), CONSTANT(SF_FORMAT_MPEG_LAYER_I);
CONSTANT(SF_FORMAT_MPEG_LAYER_II), CONSTANT(SF_FORMAT_MPEG_LAYER_III), CONSTANT(SF_FORMAT_TYPEMASK), CONSTANT(SF_FORMAT_SUBMASK);
CONSTANT(SF_ENDIAN_LITTLE), CONSTANT(SF_ENDIAN_BIG), CONSTANT(SF_SEEK_SET), CONSTANT(SFM_READ);
CONSTANT(SFM_WRITE), CONSTANT(SFC_GET_LOG_INFO), CONSTANT(SFC_SET_ADD_PEAK_CHUNK), CONSTANT(SFC_SET_RAW_START_OFFSET);
}
#else
static void print_sndfile(void)
{
    MISSING("SF_INFO"), MISSING("SoundFile.java");
}
#endif
/* clang-format on */

int main(void)
{
    print_kernel_enums();
    print_kernel_structs();
    print_constants();
    print_jack();
    print_lv2();
    print_ladspa_and_dssi();
    print_lilv_and_serd();
    print_sndfile();
    return 0;
}
