package org.chainfold.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.OutputFiles;
import org.chainfold.report.Shell;
import org.chainfold.report.ValuePlots;
import org.chainfold.report.ValueTable;
import org.chainfold.solve.Horizon;
import org.jspecify.annotations.Nullable;

/** Collects the values of a sweep, shows or saves them as they come, and draws them at the end. */
final class SweepRun {
  // Saving takes at most this share of the time.
  private static final double SAVING_SHARE = 0.2;

  private final SweepOptions options;
  private final ConstantGrid grid;
  private final Console console;
  private final boolean json;
  private final Path model;
  private final ValueTable table;
  private final Map<List<String>, List<ValueTable.Entry>> earlier = new LinkedHashMap<>();
  private final @Nullable ResumeMark mark;
  private long nextSaving = System.nanoTime();
  private int shown;
  private boolean hasWarned;

  /**
   * Checks the outputs, and takes up an unfinished run.
   *
   * @param horizons those on a further axis; empty if there is none
   */
  SweepRun(
      SweepOptions options,
      ConstantGrid grid,
      List<Horizon> horizons,
      CommandFiles files,
      boolean json,
      Console console) {
    this.options = options;
    this.grid = grid;
    this.console = console;
    this.json = json;
    model = files.model();
    List<String> axes = new ArrayList<>(grid.names());
    if (!horizons.isEmpty()) {
      axes.add(horizons.get(0).kind() == Horizon.Kind.STEPS ? "steps" : "time");
    }
    table = new ValueTable(axes);
    options.requireKnownPlot();
    if (options.plot != null && table.axes().isEmpty()) {
      throw new InputException(
          "--plot needs something to draw against; give a constant a range, as in --const"
              + " T=0:10:100");
    }
    options.files().forEach(output -> files.requireOutput(output, 1));
    mark =
        options.csv == null || !isSweep()
            ? null
            : new ResumeMark(options.csv, console.arguments(), files);
    if (options.csv != null) {
      files.requireNoInput(ResumeMark.beside(options.csv));
    }
    if (mark != null && options.csv != null) {
      resume(options.csv, mark, horizons);
    }
  }

  /** Reads back the combinations that an unfinished run has finished at these horizons. */
  private void resume(Path csv, ResumeMark expected, List<Horizon> horizons) {
    if (!Files.isRegularFile(csv) || !Files.isRegularFile(expected.path())) {
      return;
    }
    int constants = grid.names().size();
    if (expected.matches()) {
      for (ValueTable.Entry entry : table.readBack(csv)) {
        earlier
            .computeIfAbsent(entry.place().subList(0, constants), unseen -> new ArrayList<>())
            .add(entry);
      }
    }
    if (!horizons.isEmpty()) {
      Set<Double> wanted = horizons.stream().map(Horizon::length).collect(Collectors.toSet());
      Function<ValueTable.Entry, Double> when = row -> Double.valueOf(row.place().get(constants));
      earlier
          .values()
          .removeIf(rows -> !rows.stream().map(when).collect(Collectors.toSet()).equals(wanted));
    }
    String count = Numbers.count(earlier.size());
    console.note(
        earlier.isEmpty()
            ? csv + " is from another command or model, so the sweep starts anew."
            : "Resuming: " + csv + " holds " + count + " finished combinations.");
  }

  /** Whether the table is the command's whole result. */
  boolean isSweep() {
    return !grid.names().isEmpty();
  }

  /** Whether the unfinished run has finished a combination. */
  boolean has(Map<String, String> combination) {
    return earlier.containsKey(grid.place(combination));
  }

  /** Says that something beside the rows has missed its tolerance. */
  void warn(String problem) {
    console.line("Warning: " + problem);
    hasWarned = true;
  }

  /** Takes a combination's rows from the unfinished run, and returns whether it had them. */
  boolean recalls(Map<String, String> combination) {
    List<ValueTable.Entry> rows = earlier.remove(grid.place(combination));
    return rows != null && table.entries().addAll(rows);
  }

  /** Works on a combination within the time limit, and names its constants in any fault. */
  void at(Map<String, String> combination, ExplorationOptions limits, Runnable work) {
    try {
      limits.inTime(isSweep(), console.interrupt, work);
    } catch (InputException fault) {
      throw combination.isEmpty()
          ? fault
          : fault.at("with " + combination.toString().replaceAll("[{}]", ""));
    }
  }

  /** Adds the rows of whole combinations. */
  void add(List<ValueTable.Entry> entries) {
    table.entries().addAll(entries);
    if (isSweep() && options.csv == null && !json) {
      StringBuilder text = new StringBuilder();
      try {
        table.csv(text, shown);
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
      shown = table.entries().size();
      console.result(text);
    } else if (mark != null && options.csv != null && System.nanoTime() - nextSaving >= 0) {
      ValueTable all = new ValueTable(table.axes(), new ArrayList<>(table.entries()));
      earlier.values().forEach(all.entries()::addAll);
      long start = System.nanoTime();
      new OutputFiles()
          .add(options.csv, out -> all.csv(out, 0))
          .add(mark.path(), mark.text())
          .write();
      // The first saving is slow because it loads classes, so 0.1 s of each is not counted.
      double spent = (double) Math.max(0, System.nanoTime() - start - 100_000_000L);
      nextSaving = start + (long) (spent / SAVING_SHARE);
    }
  }

  /** Writes the files, and returns the exit code for the worst row. */
  int finish() {
    OutputFiles files = new OutputFiles();
    if (options.csv != null) {
      files.add(options.csv, out -> table.csv(out, 0));
    }
    if (options.plot != null && table.entries().isEmpty()) {
      throw new InputException("there is nothing to draw; give the model a label or a reward");
    } else if (options.plot != null) {
      String command = Shell.command(console.arguments());
      ValuePlots plots = new ValuePlots(table, String.valueOf(model.getFileName()), command);
      files.add(options.plot, plots.render(options.plot));
    }
    if (!options.files().isEmpty()) {
      files.write();
      console.wrote(options.files());
    }
    if (options.csv != null) {
      ResumeMark.beside(options.csv).toFile().delete();
    }
    if (isSweep() && json) {
      console.result(table.json());
    }
    List<ValueTable.Entry> faults =
        table.entries().stream().filter(entry -> entry.status() != ValueTable.Status.OK).toList();
    if (faults.isEmpty()) {
      return hasWarned ? Main.NOT_CERTIFIED : 0;
    } else if (isSweep()) {
      console.line(
          "Warning: %s values are missing or imprecise; the first: %s"
              .formatted(Numbers.count(faults.size()), faults.get(0).message()));
    }
    boolean failed = faults.stream().anyMatch(entry -> entry.status() == ValueTable.Status.ERROR);
    return failed ? Main.BAD_INPUT : Main.NOT_CERTIFIED;
  }
}
