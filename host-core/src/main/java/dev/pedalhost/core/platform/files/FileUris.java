package dev.pedalhost.core.platform.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads {@code file:} URIs. */
public final class FileUris {
    private FileUris() {}

    /**
     * Returns the path that a {@code file:} URI names, or null for any other URI. Both percent-encoded and unencoded
     * paths are accepted, because clients send both.
     */
    public static @Nullable Path fileOf(String uri) {
        if (!uri.startsWith("file:")) {
            return null;
        }
        int start = uri.startsWith("file://") ? uri.indexOf('/', "file://".length()) : "file:".length();
        if (start < 0) {
            return null;
        }
        String raw = uri.substring(start);
        try {
            String unescaped = unescape(raw);
            return Path.of(unescaped.equals(raw) || Files.exists(Path.of(raw)) ? raw : unescaped);
        } catch (InvalidPathException e) {
            return null;
        }
    }

    private static String unescape(String text) {
        byte[] in = text.getBytes(UTF_8);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int i = 0; i < in.length; i++) {
            boolean escape = in[i] == '%' && i + 2 < in.length;
            if (escape && HexFormat.isHexDigit(in[i + 1]) && HexFormat.isHexDigit(in[i + 2])) {
                out.write(HexFormat.fromHexDigit(in[i + 1]) << 4 | HexFormat.fromHexDigit(in[i + 2]));
                i += 2;
            } else {
                out.write(in[i]);
                i += escape && in[i + 1] == '%' ? 1 : 0; // serd escapes a percent sign by doubling it
            }
        }
        return out.toString(UTF_8);
    }
}
