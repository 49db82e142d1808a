package dev.pedalhost.rig;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;

/** Runs other projects' programs, which make and read the files that tests compare. */
public final class Tools {
    private Tools() {}

    /** Runs a command that must succeed, and returns its standard output. Spaces separate its words. */
    public static byte[] run(Path folder, String command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command.split(" +"))
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        byte[] output = process.getInputStream().readAllBytes();
        if (process.waitFor() != 0) {
            throw new AssertionError(command + " ended with status " + process.exitValue());
        }
        return output;
    }

    /** Decodes a sound file with sox. The samples are interleaved. */
    public static float[] samples(Path folder, String file) throws IOException, InterruptedException {
        FloatBuffer floats = ByteBuffer.wrap(run(folder, "sox " + file + " -t f32 -"))
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
        float[] samples = new float[floats.remaining()];
        floats.get(samples);
        return samples;
    }
}
