package org.chainfold.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.chainfold.chain.InputException;
import org.chainfold.compare.study.Definition;
import org.chainfold.compare.study.Study;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Compute;
import org.chainfold.report.Machine;
import org.chainfold.report.StudyFolder;
import org.chainfold.report.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code chainfold study}. */
@Command(
    description =
        "Repeat the thesis's experiments and ours, or run a definition of your own. An interrupted"
            + " run resumes.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  chainfold study 02-first-steps --quick"})
final class StudyCommand implements Callable<Integer> {
  private static final String ENDING = ".properties";

  private final Console console;

  @Parameters(
      paramLabel = "NAME",
      description = "Shipped studies, or definition files (default: all shipped ones).")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "Fewer samples and sizes; results go to the subfolder quick.")
  boolean quick;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The folder for results (default: compare, or studies for your own files).")
  @Nullable Path output;

  @Mixin CommonOptions common;

  StudyCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Path shipped = Home.folder().resolve("compare");
    String[] files =
        Objects.requireNonNullElse(
            shipped.toFile().list((folder, name) -> name.endsWith(ENDING)), new String[0]);
    Map<String, Study> all = new TreeMap<>();
    Arrays.stream(files)
        .map(shipped::resolve)
        .map(this::read)
        .forEach(study -> all.put(study.definition().name(), study));
    Set<Study> own = Set.copyOf(all.values());
    List<Study> chosen =
        names.isEmpty()
            ? List.copyOf(all.values())
            : names.stream().map(name -> find(name, all)).toList();
    chosen.forEach(study -> all.put(study.definition().name(), study));
    Path usual = own.containsAll(chosen) ? Home.results("compare") : Path.of("studies");
    StudyFolder folder =
        new StudyFolder(output != null ? output : quick ? usual.resolve("quick") : usual);
    Compute compute = common.compute(console);
    String origin =
        (quick ? "A quick run, with few samples, on: " : "Measured on: ")
            + Machine.describe(compute)
            + ".";
    for (Study study : chosen) {
      folder.write(study, study.run(folder.checkpoints(), compute, console::line), origin);
    }
    Table overview = folder.finish(List.copyOf(all.values()));
    console.result(
        common.json
            ? new Json().put("index", folder.index().toString()).put("studies", overview.records())
            : overview.text() + "\nSee " + folder.index() + "\n");
    return 0;
  }

  private Study read(Path file) {
    return new Study(new Definition(file, quick));
  }

  private Study find(String name, Map<String, Study> shipped) {
    for (Study study : shipped.values()) {
      String known = study.definition().name();
      if (known.equalsIgnoreCase(name) || known.replaceFirst("^\\d+-", "").equalsIgnoreCase(name)) {
        return study;
      }
    }
    if (!new File(name).isFile()) {
      throw new InputException(
          "there is no study or file '%s'; the studies are %s"
              .formatted(name, String.join(", ", shipped.keySet())));
    }
    return read(Path.of(name));
  }
}
