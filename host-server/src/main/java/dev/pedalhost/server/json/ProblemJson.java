package dev.pedalhost.server.json;

import com.google.gson.JsonArray;
import dev.pedalhost.core.board.Problem;
import java.util.List;

/** Builds the JSON that lists what a board or a set list's entry lacks. */
public final class ProblemJson {
    private ProblemJson() {}

    public static JsonArray of(List<Problem> problems) {
        return Json.array(
                problems,
                problem -> new Json()
                        .put("kind", problem.kind())
                        .put("line", problem.line() == 0 ? null : (Object) problem.line())
                        .put("instance", problem.instance() == Problem.NO_INSTANCE ? null : (Object) problem.instance())
                        .put("subject", problem.subject())
                        .put("message", problem.message())
                        .put("blocks", problem.blocks()));
    }
}
