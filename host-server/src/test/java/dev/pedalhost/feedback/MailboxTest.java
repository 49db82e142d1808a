package dev.pedalhost.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import dev.pedalhost.event.Events;
import dev.pedalhost.event.HostEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MailboxTest {
    private final Events events = new Events();
    private final FeedbackHub hub = new FeedbackHub();

    @BeforeEach
    void follow() {
        hub.follow(events);
    }

    private final Runnable onDue = mock(Runnable.class);
    private final Mailbox mailbox = new Mailbox("owner", onDue);

    @BeforeEach
    void open() {
        hub.add(mailbox);
    }

    @Test
    void keepsTheLatestValueAndTheHighestPeakAndWakesItsReaderOnce() {
        events.report(new HostEvent.ControlChanged(1, "a", 1));
        events.report(new HostEvent.Level(0, 0.5f));
        events.report(new HostEvent.Level(0, 0.25f));
        events.report(new HostEvent.ControlChanged(1, "a", 2));
        verify(onDue, times(1)).run();
        assertThat(mailbox.take()).containsExactly("audio_monitor 0 0.500000", "param_set 1 a 2.000000", "data_finish");
    }

    @Test
    void isBoundedAndTellsASubscriberWhatWasLost() {
        mailbox.subscribe();
        for (int i = 0; i < Mailbox.MOST_MESSAGES + 5; i++) {
            events.report(new HostEvent.ControllerMoved(0, 1, i));
        }
        assertThat(mailbox.take())
                .hasSize(Mailbox.MOST_MESSAGES + 1)
                .startsWith("dropped 5", "midi_control_change 0 1 5");
        for (int i = 0; i < 100; i++) {
            events.report(new HostEvent.PluginLog(0, 1, "x".repeat(100_000)));
        }
        assertThat(mailbox.take()).hasSize(11).startsWith("dropped 90");
    }

    @Test
    void forgetsWhatWaitsAboutARemovedInstance() {
        events.report(new HostEvent.OutputChanged(1, "a", 1));
        events.report(new HostEvent.OutputChanged(2, "a", 1));
        events.report(new HostEvent.InstanceRemoved(1));
        assertThat(mailbox.take()).containsExactly("output_set 2 a 1.000000", "data_finish");
    }
}
