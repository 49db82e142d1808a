package dev.pedalhost.app.sweep;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.client.HostClient;
import java.util.ArrayList;
import java.util.List;

/** An installed plugin with the symbols of its ports. */
record Subject(String uri, List<String> audioInputs, List<String> audioOutputs, List<String> midiInputs) {
    static Subject of(Launched host, String uri) {
        JsonObject info = host.ask(HostClient.command("plugin_info", uri)).getAsJsonObject();
        List<String> audioInputs = symbols(info, "audio", "input");
        return new Subject(uri, audioInputs, symbols(info, "audio", "output"), symbols(info, "midi", "input"));
    }

    private static List<String> symbols(JsonObject info, String type, String direction) {
        return info.getAsJsonArray("ports").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(port -> port.get("type").getAsString().equals(type)
                        && port.get("direction").getAsString().equals(direction))
                .map(port -> port.get("symbol").getAsString())
                .toList();
    }

    boolean isEffect() {
        return !audioInputs.isEmpty() && !audioOutputs.isEmpty();
    }

    boolean isSynth() {
        return audioInputs.isEmpty() && !audioOutputs.isEmpty() && !midiInputs.isEmpty();
    }

    /** Returns the commands that add it as instance 0, between the probe's first output and first input. */
    List<String> commands() {
        List<String> commands = new ArrayList<>(List.of(HostClient.command("add", uri, 0)));
        audioInputs.forEach(symbol -> commands.add("connect gen:out_1 effect_0:" + symbol));
        commands.add("connect effect_0:" + audioOutputs.get(0) + " meter:in_1");
        return commands;
    }
}
