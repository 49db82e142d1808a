/* The kernel's entry points. Only Java calls them otherwise, so they have no header of their own. */
#pragma once

#include <jack/jack.h>
#include <lv2/core/lv2.h>
#include <lv2/log/log.h>

#include "lv2/worker.h"
#include "plan/delay_line.h"
#include "plan/fader.h"
#include "plan/plan.h"

typedef struct ControlClient ControlClient;
typedef struct Master Master;
typedef struct Runner Runner;

typedef struct {
    uint32_t port, flags, capacity;
} StreamSpec;

void ph_free(void *memory);
void ph_guard_install(int audio_priority);

Kernel *ph_kernel_new(void);
void ph_kernel_free(Kernel *kernel);
void ph_kernel_wake(Kernel *kernel);
void ph_kernel_wait(Kernel *kernel);
uint32_t ph_kernel_take(Kernel *kernel, void *into);
void ph_kernel_set_tempo(Kernel *kernel, float beats_per_bar, float beats_per_minute);
void ph_kernel_toggle_batch(Kernel *kernel);

Node *ph_node_new(Kernel *kernel, uint32_t id, NodeMemory *memory, const uint8_t *roles, uint32_t port_count,
                  const uint32_t *streams_by_kind, float sample_rate, int live);
void ph_node_free(Node *node);
int ph_node_try_pause(Node *node);
void ph_node_resume(Node *node);
void ph_node_end_notes(Node *node);
int ph_node_set_processor(Node *node, Processor *processor);
int ph_node_fault(Node *node);
void ph_node_set_fault(Node *node, int fault);
void ph_node_run_empty(Node *node);
Modulator *ph_modulator_new(uint32_t slot, float low, float high, float at_low, float at_high, int shape);

Processor *ph_lv2_new(Node *node, const LV2_Descriptor *descriptor, LV2_Handle plugin, Worker *worker,
                      const StreamSpec *specs, uint32_t max_frames, int fixed_frames);
void ph_lv2_free(Processor *processor);
int ph_lv2_send(Processor *processor, const void *atom, uint32_t size);
int ph_lv2_is_settled(Processor *processor);
LV2_LOG_FUNC(3, 4) int ph_lv2_log_printf(Node *node, LV2_URID type, const char *format, ...);
int ph_lv2_request_change(Node *node, uint32_t port, float value);
int ph_lv2_update_port_state(Node *node, uint32_t port, int state);

Worker *ph_worker_new(Node *node, uint32_t queue_bytes, int synchronous);
void ph_worker_free(Worker *worker);
void ph_worker_attach(Worker *worker, const LV2_Worker_Interface *interface, LV2_Handle plugin);
LV2_Worker_Status ph_worker_schedule(LV2_Worker_Schedule_Handle handle, uint32_t size, const void *data);
int ph_worker_work(Worker *worker);
void ph_worker_wait(Worker *worker);
void ph_worker_wake(Worker *worker);

Plan *ph_plan_new(Kernel *kernel, void *const *objects, int32_t object_count, int32_t node_count, const int32_t *code,
                  int32_t code_length, int32_t epilogue, const Task *tasks, int32_t task_count, const Binding *bindings,
                  int32_t binding_count);
DelayLine *ph_delay_line_new(uint32_t max_delay, uint32_t delay);
Fader *ph_fader_new(int open, uint32_t fade_frames);
float ph_fader_take_peak(Fader *fader);
ThreadPool *ph_thread_pool_new(Kernel *kernel, int helpers, int priority);
void ph_thread_pool_set_active(ThreadPool *pool, int active);
void ph_thread_pool_free(ThreadPool *pool);

Runner *ph_runner_new(Kernel *kernel, jack_client_t *client, ThreadPool *pool, int routes_inside);
void ph_runner_set_plan(Runner *runner, Plan *plan);
void ph_runner_free(Runner *runner);

ControlClient *ph_control_client_new(Kernel *kernel, jack_client_t *client, jack_port_t *midi_in);
void ph_control_client_free(ControlClient *control_client);
int ph_control_client_offer_timebase(ControlClient *control_client);
void ph_control_client_align(ControlClient *control_client, jack_nframes_t frame_time, float bar_beat);
void ph_control_client_send_clock(ControlClient *control_client, int on);
int ph_control_client_send_midi(ControlClient *control_client, const uint8_t *bytes, uint32_t size);
void ph_control_client_set_midi_out(ControlClient *control_client, jack_port_t *port);
void ph_control_client_set_meter(ControlClient *control_client, int index, jack_port_t *port);
void ph_control_client_take_peaks(ControlClient *control_client, float *peaks);

Master *ph_master_new(jack_client_t *client, jack_port_t *const *ports, int channels);
void ph_master_set_mode(Master *master, int mode);

Guard *ph_offline_begin(Kernel *kernel);
void ph_offline_run(Plan *plan, ThreadPool *pool, Guard *guard, uint32_t frames, int rolling, int64_t frame,
                    double beats);
