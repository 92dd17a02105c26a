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
    String system = System.getProperty("os.name") + " " + System.getProperty("os.arch");
    String hardware =
        processor() + ", " + Runtime.getRuntime().availableProcessors() + " cores, " + system;
    String jvm = System.getProperty("java.vm.name") + " " + System.getProperty("java.version");
    String kernels =
        compute.isVectorized() ? 64 * compute.kernels().lanes() + "-bit vector" : "plain";
    String threads = compute.threads() + (compute.threads() == 1 ? " thread" : " threads");
    return hardware + "; " + jvm + "; " + kernels + " kernels on " + threads;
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
