package dev.pedalhost.core.audio.jack;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells apart the ports of MIDI devices that have the same name, by giving each a place. A port keeps its place for as
 * long as it is there, and a new one takes the lowest that is free. So when one of two is pulled, the other does not get its cables.
 */
final class MidiTwins {
    /** Puts ports that are first seen together in the order in which JACK has numbered them. */
    private static final Comparator<String> BY_NUMBER =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    private record Place(String device, int number) {}

    private final Map<String, Place> places = new HashMap<>();

    /** Takes note of the ports that are there now, each with its device's name. */
    void update(Map<String, String> devicesByPort) {
        places.entrySet().removeIf(each -> !each.getValue().device().equals(devicesByPort.get(each.getKey())));
        devicesByPort.entrySet().stream()
                .filter(each -> !places.containsKey(each.getKey()))
                .sorted(Map.Entry.comparingByKey(BY_NUMBER))
                .forEachOrdered(each -> places.put(each.getKey(), lowestFree(each.getValue())));
    }

    private Place lowestFree(String device) {
        int number = 1;
        while (places.containsValue(new Place(device, number))) {
            number++;
        }
        return new Place(device, number);
    }

    /** Returns the place, from 1, of a port that the last update had. */
    int placeOf(String port) {
        return requireNonNull(places.get(port)).number();
    }
}
