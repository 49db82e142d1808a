package dev.pedalhost.core.plugin.clap;

import com.sun.jna.Memory;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Asks a created plugin for its {@link Layout}. Main thread only. */
final class LayoutReader {
    private static final int MAX_LABELS = 128;
    private static final int MAX_CHANNELS = 256;
    private static final int INFO_BYTES = 2048;

    // The offsets in clap_param_info, which begins with the id and the flags.
    private static final int PARAMETER_NAME = 16;
    private static final int PARAMETER_MODULE = 272;
    private static final int PARAMETER_RANGE = 1296;

    // The offsets in clap_audio_port_info and clap_note_port_info.
    private static final int BUS_FLAGS = 260;
    private static final int BUS_CHANNELS = 264;
    private static final int DIALECTS = 4;

    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("([-+]?\\d+(?:\\.\\d+)?) ?([A-Za-z%]{0,6})");

    private final ClapInstance instance;
    private final Memory info = new Memory(INFO_BYTES);

    LayoutReader(ClapInstance instance) {
        this.instance = instance;
    }

    Layout read(ClapLibrary.Entry entry) {
        return new Layout(
                entry,
                instance.extension("params").map(this::parameters).orElse(List.of()),
                buses(true),
                buses(false),
                dialects(true),
                dialects(false) != 0,
                ClapWindow.isOfferedBy(instance));
    }

    private List<Layout.Parameter> parameters(Functions params) {
        List<Layout.Parameter> all = new ArrayList<>();
        for (int index = 0, count = Math.min(params.number(0), ClapInstance.MAX_PARAMETERS); index < count; index++) {
            info.clear();
            if (params.test(1, index, info)) {
                all.add(parameter());
            }
        }
        return all;
    }

    private Layout.Parameter parameter() {
        int id = info.getInt(0);
        int flags = info.getInt(Integer.BYTES);
        double[] range = info.getDoubleArray(PARAMETER_RANGE, 3);
        float low = finite(Math.min(range[0], range[1]));
        float high = finite(Math.max(range[0], range[1]));
        float initial = finite(range[2]);
        List<String> steps = (flags & 1) == 0 || high - low >= MAX_LABELS
                ? List.of()
                : IntStream.rangeClosed(0, (int) (high - low))
                        .mapToObj(step -> instance.textOf(id, low + step))
                        .toList();
        boolean named = steps.stream().noneMatch(String::isEmpty)
                && steps.stream()
                        .anyMatch(text -> !NUMBER_AND_UNIT.matcher(text).matches());
        return new Layout.Parameter(
                id,
                flags,
                info.getString(PARAMETER_NAME, "UTF-8"),
                info.getString(PARAMETER_MODULE, "UTF-8"),
                low,
                high,
                initial,
                unitOf(id, high),
                named ? steps : List.of());
    }

    private static float finite(double value) {
        return Double.isNaN(value) ? 0 : (float) Math.max(-Float.MAX_VALUE, Math.min(value, Float.MAX_VALUE));
    }

    /** CLAP has no units. If the plugin's text for a value is that very number and a word, the word is taken as one. */
    private String unitOf(int id, float value) {
        Matcher text = NUMBER_AND_UNIT.matcher(instance.textOf(id, value));
        return text.matches() && Math.abs(Double.parseDouble(text.group(1)) - value) <= 0.01 * Math.abs(value)
                ? text.group(2)
                : "";
    }

    List<Layout.Bus> buses(boolean input) {
        List<Layout.Bus> all = new ArrayList<>();
        instance.extension("audio-ports").ifPresent(ports -> {
            for (int index = 0, count = ports.number(0, input ? 1 : 0); index < count; index++) {
                info.clear();
                if (!ports.test(1, index, input ? 1 : 0, info)
                        || Integer.compareUnsigned(info.getInt(BUS_CHANNELS), MAX_CHANNELS) > 0) {
                    throw new HostException(
                            Reason.INSTANTIATION_FAILED, "the plugin does not describe its audio ports");
                }
                all.add(new Layout.Bus((info.getInt(BUS_FLAGS) & 1) != 0, info.getInt(BUS_CHANNELS)));
            }
        });
        return all;
    }

    private int dialects(boolean input) {
        info.clear();
        return instance.extension("note-ports")
                .filter(ports -> ports.number(0, input ? 1 : 0) > 0 && ports.test(1, 0, input ? 1 : 0, info))
                .map(ports -> info.getInt(DIALECTS))
                .orElse(0);
    }
}
