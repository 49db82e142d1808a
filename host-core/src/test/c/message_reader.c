#include "message_reader.h"

enum { KINDS = 64 };

static pthread_t thread;
static atomic_bool stopping;
static atomic_uint counts[KINDS];
static atomic_uint patches;

static void check_patch(const uint8_t *payload, uint32_t size)
{
    static uint32_t last_number;
    const uint32_t number = patch_read(payload, size);
    REQUIRE(number > last_number); /* A full queue may have dropped some. */
    last_number = number;
    INCREMENT(patches);
}

static void handle(Rig *rig, Message message, const uint8_t *payload, uint32_t size)
{
    float peaks[MAX_METERS];
    LV2_Atom atom;
    REQUIRE(message.kind < KINDS && message.node < FIXED_NODES + MAX_TRANSIENT_NODES);
    switch (message.kind) {
    case MESSAGE_MIDI:
        REQUIRE((message.b & 0xFFFF80FF) == (100 << 16 | 0x90));
        break;
    case MESSAGE_CONTROL:
        REQUIRE(message.a == PORT_GAIN || message.a == PORT_SPARE);
        break;
    case MESSAGE_OUTPUTS:
        REQUIRE(message.node == LEFT_NODE);
        atomic_store(&rig->fixed_nodes[LEFT_NODE].memory->outputs_pending, 0);
        break;
    case MESSAGE_PLUGIN_DATA:
        REQUIRE(size >= sizeof(LV2_Atom_Object));
        memcpy(&atom, payload, sizeof atom);
        REQUIRE(size == sizeof atom + atom.size);
        if (message.node == LEFT_NODE)
            check_patch(payload, size);
        break;
    case MESSAGE_PORT_STATE:
        REQUIRE(message.a < PORTS && message.b <= PORT_STATE_BLOCKED);
        break;
    case MESSAGE_LOG:
        REQUIRE(size > 5 && size < 1024 && memcmp(payload, message.a == LOG_LEVEL_WARNING ? "gain " : "worki", 5) == 0);
        break;
    case MESSAGE_PEAKS:
        ph_control_client_take_peaks(rig->control_client, peaks);
        REQUIRE(peaks[0] <= 1);
        break;
    case MESSAGE_FAULT:
    case MESSAGE_BAD_SAMPLES:
        REQUIRE(message.node == FAULTY_NODE);
        break;
    default:
        break;
    }
    INCREMENT(counts[message.kind]);
}

static void *read_messages(void *argument)
{
    static uint8_t record[MAX_MESSAGE_BYTES];
    Rig *rig = argument;
    for (unsigned round = 0; !LOAD(stopping); round++) {
        ph_kernel_wait(rig->kernel);
        for (uint32_t size; (size = ph_kernel_take(rig->kernel, record));) {
            Message message;
            REQUIRE(size >= sizeof message);
            memcpy(&message, record, sizeof message);
            handle(rig, message, record + sizeof message, size - sizeof message);
        }
        if (round % 16 == 0)
            rig->runner_jack_client.latency(round % 32 ? JackCaptureLatency : JackPlaybackLatency,
                                            rig->runner_jack_client.argument);
    }
    return NULL;
}

void message_reader_start(Rig *rig)
{
    REQUIRE(pthread_create(&thread, NULL, read_messages, rig) == 0);
}

void message_reader_stop(Rig *rig)
{
    STORE(stopping, true);
    ph_kernel_wake(rig->kernel);
    pthread_join(thread, NULL);
}

unsigned message_reader_count(MessageKind kind)
{
    return LOAD(counts[kind]);
}

unsigned message_reader_patches(void)
{
    return LOAD(patches);
}
