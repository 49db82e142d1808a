package dev.pedalhost.app.shell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ViewsTest {
    @Test
    void aSetListShowsWhatEachEntryLacks() {
        String reply = """
                resp 0 [{"program":0,"name":"a","problems":[]},
                {"program":1,"name":"b","problems":[{"kind":"file","message":"no cab"},{"message":"no amp"}]}]""";
        assertThat(Views.of("setlist_list", reply).lines())
                .containsExactly("PROGRAM  NAME  MESSAGE", "0        a", "1        b     no cab; no amp");
    }
}
