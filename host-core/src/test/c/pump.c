#include "pump.h"

enum { KINDS = 64, MAX_MESSAGE_BYTES = 128 << 10, MAX_TAPS = 64 };

static pthread_t thread;
static atomic_bool stopping;
static atomic_uint counts[KINDS];
static atomic_uint letters;

static void check_letter(const uint8_t *payload, uint32_t size)
{
    static uint32_t last_number;
    const uint32_t number = letter_read(payload, size);
    REQUIRE(number > last_number); /* a full lane may have dropped some */
    last_number = number;
    COUNT(letters);
}

static void handle(Rig *rig, Message message, const uint8_t *payload, uint32_t size)
{
    float peaks[MAX_TAPS];
    LV2_Atom atom;
    REQUIRE(message.kind < KINDS && message.node < RESIDENTS + MAX_GUESTS);
    switch (message.kind) {
    case MESSAGE_MIDI:
        REQUIRE((message.b & 0xFFFF80FF) == (100 << 16 | 0x90));
        break;
    case MESSAGE_CONTROL:
        REQUIRE(message.a == PORT_GAIN || message.a == PORT_SPARE);
        break;
    case MESSAGE_OUTPUTS:
        REQUIRE(message.node == LEFT_TWIN);
        atomic_store(&rig->residents[LEFT_TWIN].memory->outputs_noted, 0);
        break;
    case MESSAGE_NEWS:
        REQUIRE(size >= sizeof(LV2_Atom_Object));
        memcpy(&atom, payload, sizeof atom);
        REQUIRE(size == sizeof atom + atom.size);
        if (message.node == LEFT_TWIN)
            check_letter(payload, size);
        break;
    case MESSAGE_PORT_STATE:
        REQUIRE(message.a < PORTS && message.b <= 2);
        break;
    case MESSAGE_LOG:
        REQUIRE(size > 5 && size < 1024 && memcmp(payload, message.a == 2 ? "gain " : "worki", 5) == 0);
        break;
    case MESSAGE_LEVELS:
        ph_control_client_take_peaks(rig->hub, peaks);
        REQUIRE(peaks[0] <= 1);
        break;
    case MESSAGE_FAULT:
    case MESSAGE_BAD_SAMPLES:
        REQUIRE(message.node == VICTIM);
        break;
    default:
        break;
    }
    COUNT(counts[message.kind]);
}

static void *pump(void *argument)
{
    static uint8_t record[MAX_MESSAGE_BYTES];
    Rig *rig = argument;
    for (unsigned round = 0; !PEEK(stopping); round++) {
        ph_kernel_wait(rig->kernel);
        for (uint32_t size; (size = ph_kernel_take(rig->kernel, record));) {
            Message message;
            REQUIRE(size >= sizeof message);
            memcpy(&message, record, sizeof message);
            handle(rig, message, record + sizeof message, size - sizeof message);
        }
        if (round % 16 == 0)
            rig->runner_client.latency(round % 32 ? JackCaptureLatency : JackPlaybackLatency,
                                       rig->runner_client.argument);
    }
    return NULL;
}

void pump_start(Rig *rig)
{
    REQUIRE(pthread_create(&thread, NULL, pump, rig) == 0);
}

void pump_stop(Rig *rig)
{
    POKE(stopping, true);
    ph_kernel_wake(rig->kernel);
    pthread_join(thread, NULL);
}

unsigned pump_count(MessageKind kind)
{
    return PEEK(counts[kind]);
}

unsigned pump_letters(void)
{
    return PEEK(letters);
}
