package org.chainfold;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Unpacks the zip under an awkward path and uses it as a new user would. */
class PackageIT {
  @TempDir static Path folder;
  private static Path home;
  private static Path launcher;

  private record Outcome(int code, String out, String err) {}

  @BeforeAll
  static void unpack() throws IOException {
    Path target = folder.resolve("my tools");
    try (ZipFile zip = new ZipFile(System.getProperty("package") + ".zip")) {
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        Files.createDirectories(target.resolve(entry.getName()).getParent());
        Files.copy(zip.getInputStream(entry), target.resolve(entry.getName()));
      }
    }
    home = target.resolve(Path.of(System.getProperty("package")).getFileName());
    assertThat(home.resolve("bin/chainfold").toFile().setExecutable(true)).isTrue();
    launcher = Files.createSymbolicLink(folder.resolve("cf"), home.resolve("bin/chainfold"));
  }

  private static Process start(Object... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .directory(folder.toFile());
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  private static Outcome run(Object... command) throws IOException, InterruptedException {
    int code = start(command).waitFor();
    return new Outcome(
        code, Files.readString(folder.resolve("out")), Files.readString(folder.resolve("err")));
  }

  @Test
  @Timeout(240)
  void benchmarksRunOnTheVectorKernelsThroughASymlink() throws IOException, InterruptedException {
    Outcome outcome =
        run(launcher, "bench", home.resolve("models/rsvp.prism"), "--time", "100", "--quick");
    assertThat(outcome.out())
        .as(outcome.err())
        .contains("Automatic Arnoldi", "Hybrid", "Start-aware Exlump");
    assertThat(outcome.err()).doesNotContain("WARNING", "incubator");
    assertThat(folder.resolve("jmh-results/own/summary.md")).content().contains("vector kernels");
  }

  @Test
  @Timeout(120)
  void checksSolvesLazilyAndCompares() throws IOException, InterruptedException {
    Path models = home.resolve("models");
    assertThat(
            run(launcher, "check", models.resolve("cluster.prism"), models.resolve("cluster.props"))
                .out())
        .contains("outage", "0.009626");
    assertThat(
            run(launcher, "solve", models.resolve("feedback.prism"), "--lazy", "--time", "1").out())
        .contains("Method window");
    assertThat(run(launcher, "compare", models.resolve("rsvp.prism"), "--time", "10").out())
        .contains("Arnoldi", "Exlump");
  }

  @Test
  @Timeout(120)
  void twoRunsGiveTheSameBitsAndNoNoise() throws IOException, InterruptedException {
    for (String output : List.of("a.txt", "b.txt")) {
      Outcome outcome =
          run(
              launcher,
              "solve",
              home.resolve("models/cluster.prism"),
              "--steps",
              "1e5",
              "--initial",
              "random:1",
              "--output",
              output);
      assertThat(outcome.code()).isZero();
      assertThat(outcome.err().lines()).allMatch(line -> line.contains("has negative entries"));
    }
    assertThat(folder.resolve("a.txt")).hasSameBinaryContentAs(folder.resolve("b.txt"));
    assertThat(home.resolve("completion/chainfold.bash")).content().contains("--tolerance");
  }

  @Test
  @Timeout(120)
  void theBareJarHasTheVectorKernelsAndSaysWhenItsHeapIsTooSmall()
      throws IOException, InterruptedException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path jar = home.resolve(home.getFileName() + ".jar");
    Outcome bare =
        run(
            java,
            "-jar",
            jar,
            "compare",
            home.resolve("models/rsvp.prism"),
            "--steps",
            "10",
            "--sizes",
            "5",
            "--json");
    assertThat(bare.out()).as(bare.err()).contains("vector kernels");
    assertThat(bare.err()).doesNotContain("incubator");
    Outcome small =
        run(
            java,
            "-Xmx64m",
            "-jar",
            jar,
            "info",
            home.resolve("models/cluster.prism"),
            "--const",
            "N=256");
    assertThat(small.code()).isEqualTo(2);
    assertThat(small.err()).contains("-Xmx").doesNotContain("OutOfMemoryError");
  }

  /** The archive of classes that a start has used; without one it fails. */
  private static String archiveWith(String settings) throws IOException, InterruptedException {
    Outcome outcome =
        run("sh", "-c", settings + " JAVA_OPTS=\"$HEAP -Xshare:on -Xlog:cds\" ./cf --version");
    assertThat(outcome.code()).as(outcome.out()).isZero();
    return outcome.out();
  }

  @Test
  @Timeout(120)
  void theClassArchiveServesAnyHeapAndTheJdksOwnIsNotLost()
      throws IOException, InterruptedException {
    for (String heap : List.of("-Xmx1g", "-XX:MaxRAM=64g")) {
      assertThat(archiveWith("HEAP=" + heap + ";")).contains("chainfold/classes-");
    }
    assertThat(archiveWith("XDG_CACHE_HOME=/dev/null")).contains("classes.jsa");
  }

  @Test
  @Timeout(120)
  void aModuleThatRequiresChainfoldGetsItsLibraries() throws IOException, InterruptedException {
    Path source = Files.createDirectories(folder.resolve("app/demo"));
    Files.writeString(
        source.resolveSibling("module-info.java"),
        "module app { requires org.chainfold; requires com.fasterxml.jackson.core; }");
    Files.writeString(
        source.resolve("Main.java"),
        """
        package demo;
        public class Main {
          public static void main(String[] files) {
            for (String file : files) {
              var model = new org.chainfold.io.ModelReader().read(java.nio.file.Path.of(file));
              System.out.println(new org.chainfold.exlump.Exlump<>(model.chain().graph()).getClustering().getNumberClusters() > 0);
              System.out.println(org.chainfold.check.Checker.of(model).check("P>=1 [ F<=9 true ]").value());
            }
            System.out.println(org.chainfold.linalg.Compute.standard().isVectorized());
          }
        }
        """);
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    String modules =
        String.join(
            File.pathSeparator,
            home.resolve(home.getFileName() + ".jar").toString(),
            home.resolve("lib").toString(),
            "built");
    Outcome built =
        run(
            bin.resolve("javac"),
            "-p",
            modules,
            "-d",
            "built",
            "app/module-info.java",
            "app/demo/Main.java");
    assertThat(built.code()).as(built.err()).isZero();
    Outcome outcome =
        run(
            bin.resolve("java"),
            "--add-modules=jdk.incubator.vector",
            "-p",
            modules,
            "-m",
            "app/demo.Main",
            home.resolve("models/rsvp.prism"),
            home.resolve("models/enzyme.xml"),
            Path.of("src/test/resources/repair.jani").toAbsolutePath());
    assertThat(outcome.out()).as(outcome.err()).isEqualTo("true\n1.0\n".repeat(3) + "true\n");
  }

  @Test
  @Timeout(120)
  void aSignalEndsARunWithWhatIsProved() throws IOException, InterruptedException {
    Path walk =
        Fixtures.write(
            folder,
            "walk.prism",
            "dtmc module m x : int; [] true -> 0.5 : (x'=x+1) + 0.5 : (x'=x-1); endmodule");
    Process process =
        start(
            launcher,
            "check",
            walk,
            "--property",
            "P=? [ F<=1 x=1 ]",
            "--property",
            "P=? [ F x=1 ]",
            "--tolerance",
            "1e-12",
            "--max-states",
            "1e8");
    // The work has begun once the JVM has used more time than its start takes.
    while (process.isAlive()
        && process.info().totalCpuDuration().orElse(Duration.ZERO).toSeconds() < 4) {
      Thread.sleep(100);
    }
    process.toHandle().destroy();
    process.waitFor();
    assertThat(folder.resolve("out")).content().contains("0.5", "F x=1");
    assertThat(folder.resolve("err")).content().contains("stopped before the tolerance was met");
  }

  @Test
  @Timeout(120)
  void thePythonExampleFindsItsRates() throws IOException, InterruptedException {
    // Debian's packages serve its own Python, which need not be the first on the PATH.
    String python = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
    Assumptions.assumeTrue(
        Boolean.getBoolean("python.required")
            || run("sh", "-c", python + " -c 'import jpype, scipy'").code() == 0,
        "JPype or SciPy is missing");
    String page = Files.readString(Path.of("docs/python.md"));
    Path example = Files.writeString(folder.resolve("fit.py"), page.split("```(python)?\n", -1)[1]);
    Outcome outcome =
        run("sh", "-c", "cd \"$1\" && exec \"$2\" \"$3\"", "sh", home, python, example);
    assertThat(outcome.out()).as(outcome.err()).isEqualTo("arrivals 2.20, service 0.95\n");
  }
}
