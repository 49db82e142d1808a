package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.audio.offline.OfflineDriver;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * The base class of tests that write a mod-ui pedalboard and import it. The test plugins are installed, and so is
 * {@link #AMP}, which has a description but no library.
 */
abstract class PedalboardFixture {
    static final String AMP = "urn:test:amp";
    static final String GAIN = TestPlugins.uri("gain");

    private static final String PREFIXES = """
            @prefix atom: <http://lv2plug.in/ns/ext/atom#> .
            @prefix doap: <http://usefulinc.com/ns/doap#> .
            @prefix ingen: <http://drobilla.net/ns/ingen#> .
            @prefix lv2: <http://lv2plug.in/ns/lv2core#> .
            @prefix midi: <http://lv2plug.in/ns/ext/midi#> .
            @prefix pedal: <http://moddevices.com/ns/modpedal#> .
            @prefix pset: <http://lv2plug.in/ns/ext/presets#> .
            @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            @prefix state: <http://lv2plug.in/ns/ext/state#> .
            """;

    @TempDir
    Path folder;

    final List<String> notes = new ArrayList<>();
    private final StringBuilder graph = new StringBuilder();

    @BeforeEach
    void installAmp() {
        writeTurtle("lv2/amp.lv2/manifest.ttl", """
                <urn:test:amp> a lv2:Plugin ; doap:name "Amp" ; lv2:binary <amp.so> ; lv2:port
                  [ a lv2:InputPort, lv2:AudioPort ; lv2:index 0 ; lv2:symbol "in" ],
                  [ a lv2:OutputPort, lv2:AudioPort ; lv2:index 1 ; lv2:symbol "out" ],
                  [ a lv2:InputPort, lv2:ControlPort ; lv2:index 2 ; lv2:symbol "drive" ;
                    lv2:minimum -20 ; lv2:maximum 40 ; lv2:default 0 ],
                  [ a lv2:InputPort, lv2:ControlPort ; lv2:index 3 ; lv2:symbol "tone" ;
                    lv2:minimum 0 ; lv2:maximum 10 ; lv2:default 5 ],
                  [ a lv2:InputPort, lv2:ControlPort ; lv2:index 4 ; lv2:symbol "time" ;
                    lv2:minimum 1 ; lv2:maximum 2000 ; lv2:default 100 ;
                    <http://lv2plug.in/ns/extensions/units#unit> <http://lv2plug.in/ns/extensions/units#ms> ] .
                """);
    }

    Path write(String file, String text) {
        try {
            Files.createDirectories(AtomicFiles.folderOf(folder.resolve(file)));
            return Files.writeString(folder.resolve(file), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path writeTurtle(String file, String statements) {
        return write(file, PREFIXES + statements);
    }

    /** Writes a JSON file into the pedalboard. Single quotes stand for double ones. */
    void writeJson(String name, String json) {
        write("x.pedalboard/" + name, json.replace('\'', '"'));
    }

    void add(String statements) {
        graph.append(statements).append('\n');
    }

    void block(String name, String plugin, int number) {
        block(name, plugin, number, "");
    }

    void block(String name, String plugin, int number, String preset) {
        add("<> ingen:block <" + name + "> . <" + name + "> a ingen:Block ; ingen:enabled true ; lv2:prototype <"
                + plugin + "> ; pedal:instanceNumber " + number + " ; pedal:preset <" + preset + "> .");
    }

    void value(String port, double value) {
        add("<" + port + "> a lv2:ControlPort, lv2:InputPort ; ingen:value " + value + " .");
    }

    void cable(String tail, String head) {
        add("<> ingen:arc [ ingen:tail <" + tail + "> ; ingen:head <" + head + "> ] .");
    }

    private PluginPaths paths() {
        return new PluginPaths(Map.of("LV2", List.of(folder.resolve("lv2"), TestPlugins.WORKING)));
    }

    /** Imports the pedalboard into the folder {@code board}, and returns the board's lines. */
    List<String> imported() {
        writeTurtle(
                "x.pedalboard/manifest.ttl",
                "<x.ttl> a lv2:Plugin, ingen:Graph, pedal:Pedalboard ; rdfs:seeAlso <x.ttl> .");
        writeTurtle("x.pedalboard/x.ttl", graph.toString());
        notes.clear();
        new PedalboardImport(folder.resolve("x.pedalboard"), paths(), notes::add).into(folder.resolve("board"));
        try {
            return Files.readAllLines(folder.resolve("board/board.txt"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Imports the pedalboard, and returns the board's lines that begin in this way. */
    List<String> imported(String beginning) {
        return imported().stream().filter(line -> line.startsWith(beginning)).toList();
    }

    /** Returns a host without JACK that has loaded the imported board, strictly. */
    Host loaded() {
        Host host = Host.open(
                HostOptions.on(paths()),
                context -> new OfflineDriver(context, 48_000, 256, 1, 1),
                (event, requester) -> {});
        try {
            host.boardStore().load(folder.resolve("board"), Tolerance.STRICT);
            return host;
        } catch (RuntimeException e) {
            host.close();
            throw e;
        }
    }
}
