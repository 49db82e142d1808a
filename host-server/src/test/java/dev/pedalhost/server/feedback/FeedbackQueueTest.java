package dev.pedalhost.server.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FeedbackQueueTest {
    private final Events events = new Events();
    private final FeedbackRouter router = new FeedbackRouter();

    @BeforeEach
    void listenTo() {
        router.listenTo(events);
    }

    private final Runnable onDue = mock(Runnable.class);
    private final FeedbackQueue queue = new FeedbackQueue("owner", onDue);

    @BeforeEach
    void open() {
        router.add(queue);
    }

    @Test
    void keepsTheLatestValueAndTheHighestPeakAndWakesItsReaderOnce() {
        events.report(new HostEvent.ControlChanged(1, "a", 1));
        events.report(new HostEvent.Level(0, 0.5f));
        events.report(new HostEvent.Level(0, 0.25f));
        events.report(new HostEvent.ControlChanged(1, "a", 2));
        verify(onDue, times(1)).run();
        assertThat(queue.take()).containsExactly("audio_monitor 0 0.500000", "param_set 1 a 2.000000", "data_finish");
    }

    @Test
    void isBoundedAndTellsASubscriberWhatWasLost() {
        queue.subscribe();
        for (int i = 0; i < FeedbackQueue.MAX_MESSAGES + 5; i++) {
            events.report(new HostEvent.ControllerMoved(0, 1, i));
        }
        assertThat(queue.take())
                .hasSize(FeedbackQueue.MAX_MESSAGES + 1)
                .startsWith("dropped 5", "midi_control_change 0 1 5");
        for (int i = 0; i < 100; i++) {
            events.report(new HostEvent.PluginLog(0, 1, "x".repeat(100_000)));
        }
        assertThat(queue.take()).hasSize(11).startsWith("dropped 90");
    }

    @Test
    void forgetsWhatWaitsAboutARemovedInstance() {
        events.report(new HostEvent.OutputChanged(1, "a", 1));
        events.report(new HostEvent.OutputChanged(2, "a", 1));
        events.report(new HostEvent.InstanceRemoved(1));
        assertThat(queue.take()).containsExactly("output_set 2 a 1.000000", "data_finish");
    }
}
