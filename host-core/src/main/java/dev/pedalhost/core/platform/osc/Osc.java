package dev.pedalhost.core.platform.osc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One OSC message with integer, float, string and MIDI arguments. */
public record Osc(String address, List<Object> arguments) {
    public record Midi(int status, int first, int second) {}

    public static Osc of(String address, Object... arguments) {
        return new Osc(address, List.of(arguments));
    }

    public byte[] encode() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writeText(out, address);
        writeText(out, "," + arguments.stream().map(Osc::typeOf).collect(Collectors.joining()));
        for (Object argument : arguments) {
            if (argument instanceof Integer whole) {
                writeWord(out, whole);
            } else if (argument instanceof Float real) {
                writeWord(out, Float.floatToIntBits(real));
            } else if (argument instanceof Midi midi) {
                writeWord(out, midi.status() << 16 | midi.first() << 8 | midi.second());
            } else {
                writeText(out, argument.toString());
            }
        }
        return out.toByteArray();
    }

    private static String typeOf(Object argument) {
        return argument instanceof Integer
                ? "i"
                : argument instanceof Float ? "f" : argument instanceof Midi ? "m" : "s";
    }

    private static void writeWord(ByteArrayOutputStream out, int word) {
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(word).array());
    }

    private static void writeText(ByteArrayOutputStream out, String text) {
        byte[] bytes = text.replace('\0', ' ').getBytes(UTF_8);
        out.writeBytes(Arrays.copyOf(bytes, (bytes.length + 4) & ~3));
    }

    /** Decodes a message. Returns null if the bytes are malformed or hold an unsupported type of argument. */
    public static @Nullable Osc decode(ByteBuffer bytes) {
        try {
            String address = readText(bytes);
            String types = bytes.hasRemaining() ? readText(bytes) : ",";
            if (!address.startsWith("/") || !types.matches(",[ifsm]*")) {
                return null;
            }
            List<Object> arguments = new ArrayList<>();
            for (int i = 1; i < types.length(); i++) {
                switch (types.charAt(i)) {
                    case 'i' -> arguments.add(bytes.getInt());
                    case 'f' -> arguments.add(bytes.getFloat());
                    case 'm' -> arguments.add(midiOf(bytes.getInt()));
                    default -> arguments.add(readText(bytes));
                }
            }
            return new Osc(address, List.copyOf(arguments));
        } catch (BufferUnderflowException cutShort) {
            return null;
        }
    }

    private static Midi midiOf(int word) {
        return new Midi(word >> 16 & 0xFF, word >> 8 & 0xFF, word & 0xFF);
    }

    private static String readText(ByteBuffer bytes) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        for (byte next = bytes.get(); next != 0; next = bytes.get()) {
            text.write(next);
        }
        bytes.get(new byte[3 - text.size() % 4]);
        return text.toString(UTF_8);
    }

    /** Returns an argument as text, or an empty string if there is none at that index. */
    public String text(int index) {
        return index < arguments.size() ? arguments.get(index).toString() : "";
    }
}
