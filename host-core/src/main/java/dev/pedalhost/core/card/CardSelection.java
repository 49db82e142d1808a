package dev.pedalhost.core.card;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which cards the private server tries, and when it leaves the one that it has. It is not thread-safe. */
final class CardSelection {
    /** The waits before a card that has failed is tried again. After the last, it must be plugged in anew. */
    private static final List<Duration> RETRIES =
            List.of(Duration.ofSeconds(2), Duration.ofSeconds(10), Duration.ofSeconds(60));

    private record Failure(String cause, int count, long at) {}

    private final LongSupplier clock;
    /** By {@link SoundCard#plugging}. */
    private final Map<String, Failure> failures = new HashMap<>();
    /**
     * The rank of the best card that has played. No worse one takes its place when it is pulled, since a laptop's
     * microphone and speakers would howl through an amplifier.
     */
    private int rankPlayed = Integer.MAX_VALUE;

    CardSelection(LongSupplier clock) {
        this.clock = clock;
    }

    /** Forgets what has played and failed, because the user has chosen anew. */
    void reset() {
        failures.clear();
        rankPlayed = Integer.MAX_VALUE;
    }

    void notePlaying(SoundCard card) {
        rankPlayed = card.rank();
        failures.remove(card.plugging());
    }

    void noteFailure(SoundCard card, String cause) {
        Failure last = failures.get(card.plugging());
        failures.put(card.plugging(), new Failure(cause, last == null ? 1 : last.count() + 1, clock.getAsLong()));
    }

    /** Returns the cards to try now, the best first. */
    List<SoundCard> candidates(CardSetup wanted, List<SoundCard> cards) {
        return suitable(wanted, cards)
                .filter(card -> card.isUsable() && isDue(failures.get(card.plugging())))
                .toList();
    }

    private Stream<SoundCard> suitable(CardSetup wanted, List<SoundCard> cards) {
        return cards.stream()
                .filter(card -> wanted.namesCard()
                        ? card.isCalled(wanted.card())
                        : wanted.card().equals(CardSetup.AUTO) && card.rank() <= rankPlayed);
    }

    private boolean isDue(@Nullable Failure failure) {
        return failure == null
                || (failure.count() <= RETRIES.size()
                        && clock.getAsLong() - failure.at()
                                >= RETRIES.get(failure.count() - 1).toNanos());
    }

    /** Returns a card to leave the present one for, or null. Sound is not interrupted for a card that has failed. */
    @Nullable
    SoundCard better(CardSetup wanted, List<SoundCard> cards, @Nullable SoundCard present) {
        return candidates(wanted, cards).stream()
                .filter(card ->
                        present == null || (card.rank() < present.rank() && !failures.containsKey(card.plugging())))
                .findFirst()
                .orElse(null);
    }

    /** Returns why no card plays, as a clause. */
    String whyNone(CardSetup wanted, List<SoundCard> cards) {
        String causes = suitable(wanted, cards)
                .map(card -> "the sound card " + card.name() + " cannot play: " + causeFor(card))
                .collect(Collectors.joining("; "));
        if (!causes.isEmpty()) {
            return causes;
        }
        if (wanted.namesCard()) {
            return "there is no sound card " + wanted.card()
                    + (cards.isEmpty()
                            ? ""
                            : ", only " + cards.stream().map(SoundCard::name).collect(Collectors.joining(", ")));
        }
        return rankPlayed == Integer.MAX_VALUE ? "there is no sound card" : "the sound card has been pulled";
    }

    private String causeFor(SoundCard card) {
        Failure failure = failures.get(card.plugging());
        return !card.plays()
                ? "it has no output"
                : failure == null || !card.obstacle().isEmpty() ? card.obstacle() : failure.cause();
    }
}
