package dev.pedalhost.core.model;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides which audio input each audio output passes while its plugin is bypassed, paused or faulted. */
public final class DryPairing {
    private static final Pattern SIDE_CHAIN_NAME = Pattern.compile("side[ _-]*chain|(^|[^a-z])(sc|key)([^a-z]|$)");
    private static final Pattern DIRECTION = Pattern.compile("(in|out)(put)?|[^a-z0-9]");

    private DryPairing() {}

    /** Returns, for each audio output, the number of an audio input counted from 0, or -1 if the plugin has none. */
    public static int[] of(PluginInfo plugin) {
        List<PortInfo> inputs = plugin.audioPorts(true);
        List<PortInfo> outputs = plugin.audioPorts(false);
        List<PortInfo> main = mainInputs(plugin);
        List<Integer> indexes = inputs.stream().map(PortInfo::index).toList();
        int[] sources = new int[outputs.size()];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = main.isEmpty()
                    ? -1
                    : indexes.indexOf(partnerOf(outputs.get(i), i, main).index());
        }
        return sources;
    }

    /** Returns the audio inputs that are no side chains. */
    public static List<PortInfo> mainInputs(PluginInfo plugin) {
        List<PortInfo> inputs = plugin.audioPorts(true);
        List<PortInfo> main = without(inputs, port -> port.is(PortInfo.Hint.SIDE_CHAIN));
        return main.size() == inputs.size() ? without(inputs, DryPairing::isNamedAsSideChain) : main;
    }

    /** Leaves out the side chains, unless that would leave no input. */
    private static List<PortInfo> without(List<PortInfo> inputs, Predicate<PortInfo> isSideChain) {
        List<PortInfo> rest = inputs.stream().filter(isSideChain.negate()).toList();
        return rest.isEmpty() ? inputs : rest;
    }

    private static boolean isNamedAsSideChain(PortInfo port) {
        return SIDE_CHAIN_NAME
                .matcher((port.symbol() + " " + port.name()).toLowerCase(Locale.ROOT))
                .find();
    }

    /** Takes the only input on the same side, else the only one with the same name, else the one in the same place.
     * A number is no name, because inputs and outputs may count from different starts. */
    private static PortInfo partnerOf(PortInfo output, int place, List<PortInfo> inputs) {
        List<Predicate<PortInfo>> rules = List.of(
                input -> Stream.of(PortInfo.Hint.LEFT, PortInfo.Hint.RIGHT)
                        .anyMatch(side -> input.is(side) && output.is(side)),
                input -> channelName(input).equals(channelName(output))
                        && !channelName(input).matches("\\d*"));
        for (Predicate<PortInfo> rule : rules) {
            List<PortInfo> matches = inputs.stream().filter(rule).toList();
            if (matches.size() == 1) {
                return matches.get(0);
            }
        }
        return inputs.get(Math.min(place, inputs.size() - 1));
    }

    /** Returns the symbol without its direction, so that {@code in_l} and {@code out_l} both give {@code l}. */
    private static String channelName(PortInfo port) {
        return DIRECTION.matcher(port.symbol().toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
