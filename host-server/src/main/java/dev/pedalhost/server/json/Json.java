package dev.pedalhost.server.json;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object, which {@link #toString} writes on one line. */
public final class Json {
    private final JsonObject object = new JsonObject();

    /**
     * Adds a member. The value may be text, a number, a boolean, an enum constant, another object, or a collection of
     * these. A number that is not finite is written as null.
     */
    public Json put(String key, @Nullable Object value) {
        object.add(key, elementOf(value));
        return this;
    }

    static <T> JsonArray array(Collection<T> items, Function<T, Json> writer) {
        return elementOf(items.stream().map(writer).toList()).getAsJsonArray();
    }

    private static JsonElement elementOf(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            JsonArray array = new JsonArray();
            items.forEach(item -> array.add(elementOf(item)));
            return array;
        }
        if (value instanceof Json json) {
            return json.object;
        }
        if (value instanceof JsonElement element) {
            return element;
        }
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? new JsonPrimitive(number) : JsonNull.INSTANCE;
        }
        if (value instanceof Boolean flag) {
            return new JsonPrimitive(flag);
        }
        if (value instanceof Enum<?> constant) {
            return new JsonPrimitive(constant.name().toLowerCase(Locale.ROOT));
        }
        return value == null ? JsonNull.INSTANCE : new JsonPrimitive(value.toString());
    }

    @Override
    public String toString() {
        return object.toString();
    }
}
