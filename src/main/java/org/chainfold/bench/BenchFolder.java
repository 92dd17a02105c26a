package org.chainfold.bench;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Internal;
import org.chainfold.report.Table;

/** Where a run is kept: JMH's JSON, and a summary that names the machine and the command. */
@Internal
public final class BenchFolder {
  private final Path folder;

  /** Checks, before the long run, that the folder takes files. */
  public BenchFolder(Path folder) {
    this.folder = folder;
    OutputFiles.requireFolder(folder);
  }

  /** What it writes. */
  public List<Path> files() {
    return List.of(folder.resolve("results.json"), folder.resolve("summary.md"));
  }

  /** Replaces the run that was there. */
  public void write(Scores scores, Summary summary, String machine, String command) {
    String head =
        "# Benchmark results\n\nMachine: "
            + Table.escapeMarkdown(machine)
            + ".\n\nTo repeat, with nothing else running:\n\n    "
            + command
            + "\n\n"
            + "Times are JMH means with 99.9% intervals, where there are three measurements or"
            + " more. A ratio whose two intervals overlap is marked as a tie."
            + " [results.json](results.json) has every measurement, with allocation rates.\n";
    new OutputFiles()
        .add(files().get(0), scores.json())
        .add(files().get(1), head + summary.markdown())
        .write();
  }

  @Override
  public String toString() {
    return folder.toString();
  }
}
