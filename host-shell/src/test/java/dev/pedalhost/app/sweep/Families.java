package dev.pedalhost.app.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The plugin collections that {@code scripts/setup --checks} installs. */
final class Families {

    private static final List<String> FAMILIES = List.of(
            "lsp-plug.in",
            "gareus.org",
            "swh-plugins",
            "guitarix",
            "calf.",
            "/mda/",
            "/blop/",
            "invadarecords",
            "zamaudio",
            "/fomp/",
            "eq10q",
            "distrho",
            "lv2plug.in/plugins/eg-",
            "dragonfly",
            "clap:");

    private Families() {}

    /** Returns the URIs of each family, shuffled in the same way in every run. */
    static List<List<String>> of(List<String> uris) {
        return FAMILIES.stream()
                .map(family -> {
                    List<String> members = new ArrayList<>(
                            uris.stream().filter(uri -> uri.contains(family)).toList());
                    assertThat(members).as("installed plugins of " + family).isNotEmpty();
                    Collections.shuffle(members, new Random(1));
                    return members;
                })
                .toList();
    }
}
