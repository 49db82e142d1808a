package dev.pedalhost.rig;

import java.nio.file.Path;
import java.util.List;

/** The locations of the built test plugins. */
public final class TestPlugins {
    public static final Path ROOT = Path.of(System.getProperty("pedalhost.root", "."));
    public static final Path BUILT = ROOT.resolve("test-plugins/target");
    public static final Path WORKING = BUILT.resolve("lv2");
    public static final Path BROKEN = BUILT.resolve("lv2-broken");
    public static final Path DSSI = BUILT.resolve("dssi");
    public static final Path INSTALLED = Path.of("/usr/lib/lv2");

    public static final List<Path> PATH = List.of(WORKING, INSTALLED);

    private TestPlugins() {}

    public static String uri(String name) {
        return "urn:pedalhost:test:" + name;
    }
}
