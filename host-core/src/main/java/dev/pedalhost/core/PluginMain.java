package dev.pedalhost.core;

import dev.pedalhost.core.isolation.PluginServer;
import java.io.IOException;

/** The program that an isolated plugin runs in. */
public final class PluginMain {
    private PluginMain() {}

    public static void main(String[] arguments) throws IOException {
        PluginServer.run(Formats::openForOnePlugin);
    }
}
