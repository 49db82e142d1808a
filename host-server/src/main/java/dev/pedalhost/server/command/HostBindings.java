package dev.pedalhost.server.command;

import static dev.pedalhost.protocol.Args.FILE;
import static dev.pedalhost.protocol.Args.ON;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.transport.Sync;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Language;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.TransportCommands;
import dev.pedalhost.server.feedback.FeedbackRouter;

/** Binds the commands for the transport, for scripts, and for the host as a whole. */
final class HostBindings {

    private final Host host;
    private final Transport transport;
    private final FeedbackRouter feedback;
    private final ScriptRunner scripts;

    private HostBindings(Host host, FeedbackRouter feedback, ScriptRunner scripts) {
        this.host = host;
        this.transport = host.transport();
        this.feedback = feedback;
        this.scripts = scripts;
    }

    static void bind(Bindings on, Host host, FeedbackRouter feedback, ScriptRunner scripts) {
        new HostBindings(host, feedback, scripts).bind(on);
    }

    private void bind(Bindings on) {
        on.immediate(TransportCommands.TEMPO_TAP, call -> transport.tap());
        on.blocking(TransportCommands.TRANSPORT_SYNC, call -> {
            transport.setSync(call.choice(Args.SYNC, Sync.class));
            permitFeedbackIf(transport.sync() == Sync.MIDI);
        });
        on.blocking(TransportCommands.MIDI_CLOCK_OUT, call -> transport.sendClock(call.get(ON)));
        on.blocking(HostCommands.FEATURE_ENABLE, call -> enable(call.get(Args.FEATURE), call.get(Args.MODE)));
        on.blocking(HostCommands.PIPELINE, call -> host.setMaxStages(call.get(Args.STAGES)));
        on.blocking(HostCommands.WAIT_AUDIO_CYCLE, call -> {
            if (!host.driver().awaitCycle()) {
                throw new Refusal(Status.REFUSED, "JACK has run no cycle for a second");
            }
        });
        on.blocking(HostCommands.SAVE, call -> new ScriptWriter(host).save(call.get(FILE)));
        on.blocking(HostCommands.LOAD, (call, session) -> scripts.load(call.get(FILE), session));
        on.immediate(HostCommands.OUTPUT_DATA_READY, call -> feedback.permitBatch());
        on.immediate(HostCommands.SUBSCRIBE, (call, session) -> {
            session.subscribe();
            return Bindings.DONE;
        });
        // auth always succeeds here, because AdmissionHandler has already checked the token if one is required.
        on.immediate(HostCommands.AUTH, (call, session) -> Bindings.DONE);
        on.immediate(HostCommands.HELP, (call, session) -> Bindings.DONE + " " + Language.overview());
        on.immediate(HostCommands.QUIT, (call, session) -> {
            session.quit();
            return Bindings.DONE;
        });
    }

    private void enable(String feature, int mode) {
        switch (feature) {
            case "processing" -> setProcessing(mode);
            case "cpu-load" -> {
                host.load().setReporting(mode != 0);
                permitFeedbackIf(mode != 0);
            }
            case "freewheeling" -> {
                host.driver().setFreewheeling(mode != 0);
                if (mode == 2) {
                    host.driver().transport().start();
                }
            }
            case "aggregated-midi" -> host.driver().midi().setAggregated(mode != 0);
            default -> setLink(mode != 0);
        }
    }

    private void setProcessing(int mode) {
        if (mode < -2 || mode > 3) {
            throw new Refusal(Status.REFUSED, "the modes of processing go from -2 to 3");
        }
        if (mode < 0) {
            host.driver().setMaster(mode == -1 ? Driver.Master.FADE_OUT : Driver.Master.MUTE);
        }
        host.setProcessing(mode > 0);
        if (mode > 0) {
            host.driver().publish();
        }
        if (mode == 3) {
            host.driver().setMaster(Driver.Master.FADE_IN);
        }
        permitFeedbackIf(mode == 2);
    }

    private void setLink(boolean on) {
        if (!transport.hasLink()) {
            throw new Refusal(Status.REFUSED, "Ableton Link is off; start the host with --link");
        }
        if (on || transport.sync() == Sync.LINK) {
            transport.setSync(on ? Sync.LINK : Sync.NONE);
        }
    }

    /**
     * Lets the next batch of feedback go out if the condition holds. mod-ui relies on some commands also acting as
     * {@code output_data_ready}.
     */
    private void permitFeedbackIf(boolean condition) {
        if (condition) {
            feedback.permitBatch();
        }
    }
}
