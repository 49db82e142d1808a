package dev.pedalhost.rig;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** Writes impulse responses for convolvers to load. */
public final class ImpulseFile {
    private ImpulseFile() {}

    /** Writes the samples as a mono WAV file of 16 bits. */
    public static Path write(Path file, float[] samples) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * samples.length);
        for (float sample : samples) {
            bytes.putShort((short) (sample * 32_768));
        }
        AudioSystem.write(
                new AudioInputStream(
                        new ByteArrayInputStream(bytes.array()),
                        new AudioFormat(JackRig.RATE, 16, 1, true, true),
                        samples.length),
                AudioFileFormat.Type.WAVE,
                file.toFile());
        return file;
    }
}
