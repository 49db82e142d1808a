package dev.pedalhost.rig;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The locations of the built test plugins. */
public final class TestPlugins {
    public static final Path ROOT = Path.of(System.getProperty("pedalhost.root", "."));
    public static final Path BUILT = ROOT.resolve("test-plugins/target");
    public static final Path WORKING = BUILT.resolve("lv2");
    public static final Path BROKEN = BUILT.resolve("lv2-broken");
    public static final Path CLAP = BUILT.resolve("clap");
    public static final Path DSSI = BUILT.resolve("dssi");
    public static final Path INSTALLED = Path.of("/usr/lib/lv2");

    public static final List<Path> PATH = List.of(WORKING, INSTALLED);

    private TestPlugins() {}

    public static String uri(String name) {
        return "urn:pedalhost:test:" + name;
    }

    /** Returns whether the installed lilv was built with dynamic manifests, as Debian 12's is and Debian 13's is not. */
    public static boolean lilvReadsDynamicManifests() throws IOException {
        Process compiler = new ProcessBuilder("cc", "-print-file-name=liblilv-0.so.0").start();
        Path library = Path.of(compiler.inputReader(StandardCharsets.UTF_8).readLine());
        return Files.readString(library, StandardCharsets.ISO_8859_1).contains("lv2_dyn_manifest_open");
    }
}
