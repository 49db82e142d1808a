package dev.pedalhost.core.plugin.lv2.ui;

import java.util.ArrayList;
import java.util.List;

/**
 * One of a plugin's user interfaces.
 *
 * @param type the URI of its LV2 class, such as ui:X11UI
 */
public record Ui(Style style, String plugin, String uri, String type, String binary, boolean resizable) {
    public static final String NAMESPACE = "http://lv2plug.in/ns/extensions/ui#";
    public static final String EXTERNAL = "http://kxstudio.sf.net/ns/lv2ext/external-ui#";

    private static final int WORDS = 6;

    /** The ways to show a user interface, in order of preference. */
    public enum Style {
        /** The host opens a GTK window, which can embed both GTK and X11 widgets. */
        EMBEDDED,
        SHOW_INTERFACE,
        EXTERNAL_WIDGET
    }

    /** Returns the command-line arguments for the window's process. */
    public List<String> arguments(String title, int sampleRate, List<String> symbols) {
        List<String> words = new ArrayList<>(List.of(
                style.name(), plugin, uri, type, binary, String.valueOf(resizable), title, String.valueOf(sampleRate)));
        words.addAll(symbols);
        return words;
    }

    static Ui parse(List<String> words) {
        return new Ui(
                Style.valueOf(words.get(0)),
                words.get(1),
                words.get(2),
                words.get(3),
                words.get(4),
                Boolean.parseBoolean(words.get(5)));
    }

    static String titleIn(List<String> words) {
        return words.get(WORDS);
    }

    static int sampleRateIn(List<String> words) {
        return Integer.parseInt(words.get(WORDS + 1));
    }

    static List<String> symbolsIn(List<String> words) {
        return words.subList(WORDS + 2, words.size());
    }
}
