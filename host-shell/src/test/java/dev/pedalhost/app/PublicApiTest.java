package dev.pedalhost.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks the signatures of the public Java API, which later releases may only add to. */
class PublicApiTest {
    private static final Path ROOT = TestPlugins.ROOT.toAbsolutePath();

    /**
     * Compares the API with config/public-api.txt. New signatures are added to that file, and a released one may never
     * be removed from it.
     */
    @Test
    void theApiIsAsReleased() throws IOException {
        List<String> present = new ArrayList<>();
        for (String home : List.of(
                "host-core/target/classes/dev/pedalhost/embed", "protocol-spec/target/classes/dev/pedalhost/client")) {
            try (Stream<Path> classes = Files.list(ROOT.resolve(home))) {
                classes.sorted().forEach(file -> present.addAll(signaturesIn(file)));
            }
        }
        Path released = ROOT.resolve("config/public-api.txt");
        assertThat(present).as("what programs may rely on").containsAll(Files.readAllLines(released));
        assertThat(Files.readAllLines(released)).as(released.toString()).containsAll(present);
    }

    private static List<String> signaturesIn(Path file) {
        StringWriter listing = new StringWriter();
        ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(new PrintWriter(listing), new PrintWriter(listing), "-protected", file.toString());
        List<String> lines = listing.toString()
                .lines()
                .skip(1)
                .filter(line -> !line.equals("}"))
                .toList();
        String type = file.getFileName().toString().replace(".class", ": ");
        return lines.get(0).startsWith("public")
                ? lines.stream().map(line -> type + line.strip()).toList()
                : List.of();
    }

    @Test
    void theClientWritesWordsThatTheHostTakes() {
        assertThat(HostClient.command("bypass", 0, true)).isEqualTo("bypass 0 1");
    }

    @Test
    void eachJarExportsItsPublicPackageAlone() {
        Map.of("host-core", "dev.pedalhost.embed", "protocol-spec", "dev.pedalhost.client")
                .forEach((module, api) -> {
                    Path jar = ROOT.resolve(
                            module + "/target/" + module + "-" + System.getProperty("pedalhost.version") + ".jar");
                    ModuleDescriptor descriptor =
                            ModuleFinder.of(jar).findAll().iterator().next().descriptor();
                    assertThat(descriptor.name()).isEqualTo(module.replace('-', '.'));
                    assertThat(descriptor.exports().stream()
                                    .filter(export -> !export.isQualified())
                                    .map(ModuleDescriptor.Exports::source))
                            .containsExactly(api);
                });
    }
}
