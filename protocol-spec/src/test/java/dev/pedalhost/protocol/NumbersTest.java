package dev.pedalhost.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({
        "+3,3",
        "-.5,-0.5",
        "7.,7",
        "1e-05,0.00001",
        "010,10",
        "0x10,16",
        "0.1234567890123456,0.1234567890123456"
    })
    void readsWhatClientsSend(String word, double value) {
        assertThat(Numbers.real(word)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "abc", "nan", "NaN", "inf", "Infinity", "1f", "1d", " 1", "1.2.3", "1e", "٣"})
    void refusesAllElse(String word) {
        assertThatThrownBy(() -> Numbers.real(word)).hasMessageContaining("is not a number");
    }

    @Test
    void namesADecimalComma() {
        assertThatThrownBy(() -> Numbers.real("-1,5")).hasMessage("'-1,5' has a decimal comma; write it with a point");
    }

    @Test
    void keepsAllBitsOfAWholeNumberAndRefusesAFraction() {
        assertThat(Numbers.whole("9007199254740993")).isEqualTo(9_007_199_254_740_993L);
        assertThat(Numbers.whole("1.000000")).isEqualTo(1);
        assertThatThrownBy(() -> Numbers.whole("1.5")).hasMessageContaining("not a whole number");
    }

    @Test
    void hugeNumbersStayFinite() {
        assertThat(Numbers.single("-1e999")).isEqualTo(-Float.MAX_VALUE);
    }

    @Test
    void writesAsCDoesInAGermanLocale() {
        assertThat(Locale.getDefault().getLanguage()).isEqualTo("de");
        assertThat(Numbers.fixed(0.03125, 4)).isEqualTo("0.0312");
        assertThat(Numbers.fixed(-1e-9, 6)).isEqualTo("-0.000000");
        assertThat(Numbers.fixed(1e10, 4)).isEqualTo("10000000000.0000");
    }

    @Test
    void anyFloatReadsBackExactly() {
        new Random(2)
                .ints(50_000)
                .mapToObj(Float::intBitsToFloat)
                .filter(Float::isFinite)
                .forEach(value ->
                        assertThat(Numbers.single(Numbers.exact(value))).isEqualTo(value));
    }
}
