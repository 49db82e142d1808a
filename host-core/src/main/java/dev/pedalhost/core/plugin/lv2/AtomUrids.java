package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** Rewrites the URIDs inside an atom, which mean something only in the process that has mapped them. */
final class AtomUrids {
    private static final int MAX_DEPTH = 64;
    private static final int WORD = Integer.BYTES;

    private final IntFunction<String> uriOf;
    private final IntUnaryOperator replacement;

    /** Both functions are given the URIDs as they are before the rewriting. */
    AtomUrids(IntFunction<String> uriOf, IntUnaryOperator replacement) {
        this.uriOf = uriOf;
        this.replacement = replacement;
    }

    /** Rewrites an atom's body in place, as far as it is well formed, and returns the new URID of its type. */
    int rewrite(int type, byte[] body) {
        try {
            rewriteBody(uriOf.apply(type), ByteBuffer.wrap(body), 0);
        } catch (IndexOutOfBoundsException sizesAreWrong) {
            // The plugin gets the rest back as it stored it.
        }
        return replacement.applyAsInt(type);
    }

    private void rewriteBody(String type, ByteBuffer bytes, int depth) {
        ByteBuffer body = bytes.order(ByteOrder.nativeOrder());
        switch (depth < MAX_DEPTH && type.startsWith(Uris.ATOM) ? type.substring(Uris.ATOM.length()) : "") {
            case "URID" -> rewriteWords(body, 0, 1);
            case "Literal" -> rewriteWords(body, 0, 2);
            case "Vector" -> {
                boolean holdsUrids = uriOf.apply(body.getInt(WORD)).equals(Uris.ATOM + "URID");
                rewriteWords(body, WORD, holdsUrids ? body.limit() / WORD - 1 : 1);
            }
            case "Tuple" -> rewriteItems(body, 0, 0, false, depth);
            case "Property" -> rewriteItems(body, 0, 2 * WORD, true, depth);
            case "Sequence" -> {
                rewriteWords(body, 0, 1);
                rewriteItems(body, 2 * WORD, Long.BYTES, false, depth);
            }
            case "Object", "Resource", "Blank" -> {
                rewriteWords(body, 0, type.endsWith("Blank") ? 0 : 1);
                rewriteWords(body, WORD, 1);
                rewriteItems(body, 2 * WORD, 2 * WORD, true, depth);
            }
            default -> {} // Other types hold no URIDs, or none that the host can know of.
        }
    }

    /** Rewrites a row of atoms, each of which follows a prefix: nothing, a time, or a key and a context. */
    private void rewriteItems(ByteBuffer body, int start, int prefixBytes, boolean prefixHoldsUrids, int depth) {
        for (int at = start; at < body.limit(); ) {
            int atom = at + prefixBytes;
            int size = body.getInt(atom + Lv2Structs.ATOM_SIZE);
            rewriteBody(
                    uriOf.apply(body.getInt(atom + Lv2Structs.ATOM_TYPE)),
                    body.slice(atom + Lv2Structs.ATOM_BYTES, size),
                    depth + 1);
            rewriteWords(body, at, prefixHoldsUrids ? 2 : 0);
            rewriteWords(body, atom + Lv2Structs.ATOM_TYPE, 1);
            at = atom + Lv2Structs.ATOM_BYTES + Atoms.padded(size);
        }
    }

    private void rewriteWords(ByteBuffer body, int start, int count) {
        for (int at = start; at < start + count * WORD; at += WORD) {
            body.putInt(at, replacement.applyAsInt(body.getInt(at)));
        }
    }
}
