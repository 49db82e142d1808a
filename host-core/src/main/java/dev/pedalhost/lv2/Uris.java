package dev.pedalhost.lv2;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The namespaces of LV2 and its extensions. */
final class Uris {
    static final String CORE = "http://lv2plug.in/ns/lv2core#";
    static final String EXT = "http://lv2plug.in/ns/ext/";
    static final String ATOM = EXT + "atom#";
    static final String BUF_SIZE = EXT + "buf-size#";
    static final String OPTIONS = EXT + "options#";
    static final String PATCH = EXT + "patch#";
    static final String PORT_PROPS = EXT + "port-props#";
    static final String PRESET = EXT + "presets#Preset";
    static final String STATE = EXT + "state#";
    static final String TIME = EXT + "time#";
    static final String WORKER = EXT + "worker#";
    static final String UNITS = "http://lv2plug.in/ns/extensions/units#";
    static final String MOD = "http://moddevices.com/ns/mod#";
    static final String LICENSE = "http://moddevices.com/ns/ext/license#";
    static final String NO_PRE_RUN = "http://www.darkglass.com/lv2/ns#noPreRun";
    static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";

    private Uris() {}

    /** Whether it starts with a scheme. lilv makes no node of anything else. */
    static boolean isUri(String text) {
        int colon = text.indexOf(':');
        for (int i = 0; i < colon; i++) {
            char c = Character.toLowerCase(text.charAt(i));
            if (!(c >= 'a' && c <= 'z') && !(i > 0 && "0123456789+-.".indexOf(c) >= 0)) {
                return false;
            }
        }
        return colon > 0;
    }

    /** The file that a {@code file:} URI names, else null. Clients send them both escaped and as they are. */
    static @Nullable Path fileOf(String uri) {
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
                i += escape && in[i + 1] == '%' ? 1 : 0; // serd writes a percent sign twice
            }
        }
        return out.toString(UTF_8);
    }
}
