package dev.pedalhost.server.feedback;

import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.protocol.Feedback;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Routes the host's events to the feedback queues of the clients that should receive them. It is thread-safe. */
public final class FeedbackRouter {
    private final List<FeedbackQueue> queues = new CopyOnWriteArrayList<>();

    public void listenTo(Events events) {
        events.listen(this::on);
    }

    public void add(FeedbackQueue queue) {
        queues.add(queue);
    }

    public void remove(FeedbackQueue queue) {
        queues.remove(queue);
    }

    /**
     * Lets every queue send its next batch. It applies to all of them because a control connection does not say which
     * feedback connection belongs to it.
     */
    public void permitBatch() {
        queues.forEach(FeedbackQueue::permitBatch);
    }

    /** Tells all subscribers but the requester of a changed setting, by forwarding the command that changed it. */
    public void echo(String command, Object requester) {
        for (FeedbackQueue queue : queues) {
            if (isOtherSubscriber(queue, requester)) {
                queue.post(new FeedbackMessage(
                        new Feedback.Message(command, null), false, FeedbackMessage.NO_INSTANCE, 0));
            }
        }
    }

    private void on(HostEvent event, @Nullable Object requester) {
        if (queues.isEmpty()) {
            return;
        }
        List<FeedbackMessage> messages = null; // created only if a client is to receive them
        for (FeedbackQueue queue : queues) {
            if (event instanceof HostEvent.InstanceRemoved removed) {
                queue.forget(removed.instance());
            }
            if (requester == null || isOtherSubscriber(queue, requester)) {
                messages = messages == null ? FeedbackMessage.of(event) : messages;
                for (FeedbackMessage feedback : messages) {
                    if (feedback.forEveryone() || queue.isSubscribed()) {
                        queue.post(feedback);
                    }
                }
            }
        }
    }

    private static boolean isOtherSubscriber(FeedbackQueue queue, Object requester) {
        return queue.isSubscribed() && !queue.owner.equals(requester);
    }
}
