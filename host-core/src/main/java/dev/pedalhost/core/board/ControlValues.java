package dev.pedalhost.core.board;

import java.lang.ref.WeakReference;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/**
 * Control values by symbol, in order, as an immutable map. The snapshots of a board can hold millions of values, so each
 * takes four bytes here, and maps with the same symbols share their list.
 */
final class ControlValues extends AbstractMap<String, Float> {
    private static final Map<List<String>, WeakReference<List<String>>> SYMBOL_LISTS = new WeakHashMap<>();

    private final List<String> symbols;
    private final float[] numbers;

    private ControlValues(Map<String, Float> values) {
        symbols = shared(List.copyOf(values.keySet()));
        numbers = new float[symbols.size()];
        int at = 0;
        for (float value : values.values()) {
            numbers[at++] = value;
        }
    }

    static Map<String, Float> of(Map<String, Float> values) {
        return values instanceof ControlValues ? values : new ControlValues(values);
    }

    private static synchronized List<String> shared(List<String> symbols) {
        WeakReference<List<String>> reference = SYMBOL_LISTS.get(symbols);
        List<String> known = reference == null ? null : reference.get();
        if (known != null) {
            return known;
        }
        SYMBOL_LISTS.put(symbols, new WeakReference<>(symbols));
        return symbols;
    }

    @Override
    public Set<Map.Entry<String, Float>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Map.Entry<String, Float>> iterator() {
                return IntStream.range(0, numbers.length)
                        .mapToObj(i -> Map.entry(symbols.get(i), numbers[i]))
                        .iterator();
            }

            @Override
            public int size() {
                return numbers.length;
            }
        };
    }
}
