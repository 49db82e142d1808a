package dev.pedalhost.embed;

import dev.pedalhost.core.board.edit.Chain;
import java.util.List;

/**
 * Edits the board as a chain of pedals from the input to the output. Each edit wires mono and stereo by itself, makes no click,
 * and leaves the chain closed. Any thread.
 */
public final class PedalChain {
    private final Requests requests;

    PedalChain(Requests requests) {
        this.requests = requests;
    }

    /**
     * Adds a pedal at the end. On an empty board it goes between input 1 and the output.
     *
     * @param uri the plugin's URI
     * @return the new pedal's number
     */
    public int append(String uri) {
        return insert(uri, Chain.END);
    }

    /**
     * Adds a pedal in front of another.
     *
     * @param uri the plugin's URI
     * @param next the other pedal's number
     * @return the new pedal's number
     */
    public int insert(String uri, int next) {
        return requests.call(
                host -> host.chain().insert(Requests.text(uri, "the URI"), next).number());
    }

    /**
     * Moves a pedal.
     *
     * @param pedal its number
     * @param next the number of the pedal that it goes in front of, or -1 for the end
     */
    public void move(int pedal, int next) {
        requests.run(host -> host.chain().move(pedal, next));
    }

    /**
     * Puts another plugin in a pedal's place.
     *
     * @param pedal its number
     * @param uri the plugin's URI
     * @return the new pedal's number
     */
    public int replace(int pedal, String uri) {
        return requests.call(host ->
                host.chain().replace(pedal, Requests.text(uri, "the URI")).number());
    }

    /**
     * Removes a pedal, and joins its neighbours.
     *
     * @param pedal its number
     */
    public void remove(int pedal) {
        requests.run(host -> host.chain().remove(pedal));
    }

    /**
     * Lists the pedals.
     *
     * @return their numbers, in the order of the signal
     */
    public List<Integer> order() {
        return requests.call(host ->
                host.chain().layout().steps().stream().flatMap(List::stream).toList());
    }
}
