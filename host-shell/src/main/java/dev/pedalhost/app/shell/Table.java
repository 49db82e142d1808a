package dev.pedalhost.app.shell;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Formats JSON as text tables. */
final class Table {
    private Table() {}

    /**
     * Returns the value at a path such as {@code run_time.p99_us} as text that is safe to print, or an empty string if
     * there is none. A path through an array gives the values of all its elements.
     */
    static String text(JsonElement row, String path) {
        if (row.isJsonArray()) {
            return row.getAsJsonArray().asList().stream()
                    .map(each -> text(each, path))
                    .collect(Collectors.joining("; "));
        }
        String[] keys = path.split("\\.", 2);
        JsonElement value = row.isJsonObject() ? row.getAsJsonObject().get(keys[0]) : null;
        if (value == null) {
            return "";
        }
        return keys.length == 1 ? printable(plain(value)) : text(value, keys[1]);
    }

    private static String plain(JsonElement value) {
        if (value.isJsonArray()) {
            return value.getAsJsonArray().asList().stream().map(Table::plain).collect(Collectors.joining(", "));
        }
        if (value.isJsonObject()) {
            return value.getAsJsonObject().asMap().values().stream()
                    .map(Table::plain)
                    .collect(Collectors.joining(" "));
        }
        if (value.isJsonNull()) {
            return "";
        }
        JsonPrimitive primitive = value.getAsJsonPrimitive();
        if (primitive.isBoolean()) {
            return primitive.getAsBoolean() ? "yes" : "no";
        }
        return primitive.isNumber()
                ? primitive.getAsBigDecimal().stripTrailingZeros().toPlainString()
                : primitive.getAsString();
    }

    /**
     * Replaces control characters with spaces. Names come from plugins and users, and must not be able to send escape
     * sequences to the terminal.
     */
    static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    static List<JsonElement> rows(JsonElement object, String key) {
        return object.getAsJsonObject().getAsJsonArray(key).asList();
    }

    /** Formats rows as a table. Each column is given as a path, and a column that is empty in every row is left out. */
    static String of(List<JsonElement> rows, String... columns) {
        List<StringBuilder> lines =
                Stream.generate(StringBuilder::new).limit(rows.size() + 1L).toList();
        for (String column : columns) {
            List<String> cells =
                    new ArrayList<>(rows.stream().map(row -> text(row, column)).toList());
            if (cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            cells.add(
                    0,
                    column.substring(column.indexOf('.') + 1).replace('_', ' ').toUpperCase(Locale.ROOT));
            int width = cells.stream().mapToInt(String::length).max().orElse(0) + 2;
            for (int i = 0; i < cells.size(); i++) {
                lines.get(i)
                        .append(cells.get(i))
                        .append(" ".repeat(width - cells.get(i).length()));
            }
        }
        return rows.isEmpty()
                ? "(none)"
                : lines.stream().map(line -> line.toString().stripTrailing()).collect(Collectors.joining("\n"));
    }

    /** Formats an object as a list, with one line for each path that has a value. */
    static String fields(JsonElement object, String... paths) {
        return Arrays.stream(paths)
                .filter(path -> !text(object, path).isEmpty())
                .map(path -> String.format(Locale.ROOT, "%-25s %s", path.replaceAll("[._]", " "), text(object, path)))
                .collect(Collectors.joining("\n"));
    }
}
