package dev.pedalhost.core.card;

import java.util.List;
import java.util.Locale;

/**
 * A sound card, as ALSA lists it.
 *
 * @param name its stable name, such as {@code USB} in {@code hw:USB}
 * @param number its place in ALSA's list, which depends on the order of plugging
 * @param playback its first device that plays, or -1
 * @param capture its first device that records, or -1
 * @param obstacle why it cannot be opened at present, or empty
 * @param plugging a value that changes each time that the card is plugged in
 */
public record SoundCard(
        String name,
        int number,
        String driver,
        String description,
        int playback,
        int capture,
        String obstacle,
        String plugging) {
    public boolean isUsb() {
        return driver.toLowerCase(Locale.ROOT).contains("usb");
    }

    public boolean plays() {
        return playback >= 0;
    }

    public boolean records() {
        return capture >= 0;
    }

    boolean isUsable() {
        return plays() && obstacle.isEmpty();
    }

    /** Returns how well it suits a player; the lowest is best. A card with an input comes first, and USB within each kind. */
    int rank() {
        boolean virtual = List.of("Loopback", "Dummy").contains(driver);
        return (records() ? 0 : 3) + (isUsb() ? 0 : virtual ? 2 : 1);
    }

    /** Returns whether a user's word means this card: its name in any case or its number, with or without {@code hw:}. */
    boolean isCalled(String word) {
        String bare = word.replaceFirst("^(plug)?hw:(CARD=)?", "");
        return bare.equalsIgnoreCase(name) || bare.equals(String.valueOf(number));
    }
}
