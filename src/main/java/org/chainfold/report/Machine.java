package org.chainfold.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** The hardware and JVM that a measurement was made on. */
@Internal
public final class Machine {
  private Machine() {}

  /** One line. */
  public static String describe(Compute compute) {
    return processor()
        + ", "
        + Runtime.getRuntime().availableProcessors()
        + " cores, "
        + System.getProperty("os.name")
        + " "
        + System.getProperty("os.arch")
        + "; "
        + System.getProperty("java.vm.name")
        + " "
        + System.getProperty("java.version")
        + "; "
        + (compute.isVectorized() ? 64 * compute.kernels().lanes() + "-bit vector" : "plain")
        + " kernels on "
        + compute.threads()
        + (compute.threads() == 1 ? " thread" : " threads");
  }

  private static String processor() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.replaceFirst(".*?: ", ""))
          .findFirst()
          .orElse("Unnamed processor");
    } catch (IOException | UncheckedIOException notLinux) {
      return Objects.requireNonNullElse(System.getenv("PROCESSOR_IDENTIFIER"), "Unnamed processor");
    }
  }
}
