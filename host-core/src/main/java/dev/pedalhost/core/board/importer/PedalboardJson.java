package dev.pedalhost.core.board.importer;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.protocol.Numbers;
import dev.pedalhost.protocol.Refusal;
import dev.pedalhost.protocol.Script;
import dev.pedalhost.protocol.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the JSON files of a mod-ui pedalboard. */
final class PedalboardJson {
    private PedalboardJson() {}

    /** Passes a file's contents to a reader, if it exists. Whatever the reader finds amiss is refused with its name. */
    static void read(Path file, Consumer<JsonElement> reader) {
        if (!Files.exists(file)) {
            return;
        }
        String text = String.join("\n", TextFile.lines(Script.bytesOf(file)));
        try {
            reader.accept(JsonParser.parseString(text));
        } catch (JsonParseException
                | IllegalStateException
                | UnsupportedOperationException
                | ClassCastException
                | NumberFormatException
                | Refusal e) {
            throw HostException.refused(file + " is not as mod-ui writes it");
        }
    }

    /** Returns a member that must be there. */
    static JsonElement member(JsonElement object, String key) {
        JsonElement value = object.getAsJsonObject().get(key);
        if (value == null) {
            throw new JsonParseException(key);
        }
        return value;
    }

    static float number(JsonElement object, String key) {
        return Numbers.single(member(object, key).getAsString());
    }

    /** Returns the text of a member, or {@code otherwise} if it is missing or null. */
    static String text(JsonElement object, String key, String otherwise) {
        return object.getAsJsonObject().get(key) instanceof JsonPrimitive value ? value.getAsString() : otherwise;
    }
}
