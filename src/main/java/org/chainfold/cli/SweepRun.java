package org.chainfold.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.FileNames;
import org.chainfold.report.Shell;
import org.chainfold.report.ValuePlots;
import org.chainfold.report.ValueTable;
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

  /**
   * Checks the outputs, and takes up an unfinished run.
   *
   * @param horizon the name of a further axis, if there is one
   * @param horizons the places on that axis
   */
  SweepRun(
      SweepOptions options,
      ConstantGrid grid,
      List<String> horizon,
      Set<Double> horizons,
      CommandFiles files,
      boolean json,
      Console console) {
    this.options = options;
    this.grid = grid;
    this.console = console;
    this.json = json;
    model = files.model();
    table = new ValueTable(Stream.concat(grid.names().stream(), horizon.stream()).toList());
    if (options.plot != null && !FileNames.extension(options.plot).matches("svg|html?")) {
      throw new InputException(
          "--plot takes a name that ends in .svg or .html, not " + options.plot);
    } else if (options.plot != null && table.axes().isEmpty()) {
      throw new InputException(
          "--plot needs something to draw against; give a constant a range, as in --const"
              + " T=0:10:100");
    }
    for (Path output : Stream.of(options.csv, options.plot).filter(Objects::nonNull).toList()) {
      files.requireOutput(output, 1);
    }
    mark =
        options.csv == null || !isSweep()
            ? null
            : new ResumeMark(options.csv, console.arguments(), files);
    if (options.csv != null) {
      files.requireNoInput(ResumeMark.beside(options.csv));
    }
    if (options.csv != null
        && mark != null
        && Files.isRegularFile(options.csv)
        && Files.isRegularFile(mark.path())) {
      int constants = grid.names().size();
      for (ValueTable.Entry entry :
          mark.matches() ? table.readBack(options.csv) : List.<ValueTable.Entry>of()) {
        earlier
            .computeIfAbsent(entry.place().subList(0, constants), unseen -> new ArrayList<>())
            .add(entry);
      }
      earlier
          .values()
          .removeIf(
              rows ->
                  !horizon.isEmpty()
                      && !rows.stream()
                          .map(row -> Double.valueOf(row.place().get(constants)))
                          .collect(Collectors.toSet())
                          .equals(horizons));
      console.note(
          earlier.isEmpty()
              ? options.csv + " is from another command or model, so the sweep starts anew."
              : "Resuming: "
                  + options.csv
                  + " holds "
                  + Numbers.count(earlier.size())
                  + " finished combinations.");
    }
  }

  /** Whether the table is the command's whole result. */
  boolean isSweep() {
    return !grid.names().isEmpty();
  }

  /** Takes a combination's rows from the unfinished run, and returns whether it had them. */
  boolean recalls(Map<String, String> combination) {
    List<ValueTable.Entry> rows = earlier.remove(grid.place(combination));
    return rows != null && table.entries().addAll(rows);
  }

  /** Does some work, and names its constants in any fault. */
  void at(Map<String, String> combination, Runnable work) {
    try {
      work.run();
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
      // The first saving loads classes, and says little about the next.
      nextSaving =
          start
              + (long)
                  ((double) Math.max(0, System.nanoTime() - start - 100_000_000L) / SAVING_SHARE);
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
      files.add(
          options.plot,
          new ValuePlots(
                  table, String.valueOf(model.getFileName()), Shell.command(console.arguments()))
              .render(options.plot));
    }
    if (options.csv != null || options.plot != null) {
      files.write();
      console.note(
          "Wrote "
              + Stream.of(options.csv, options.plot)
                  .filter(Objects::nonNull)
                  .map(Path::toString)
                  .collect(Collectors.joining(" and "))
              + ".");
    }
    if (options.csv != null) {
      ResumeMark.beside(options.csv).toFile().delete();
    }
    if (isSweep() && json) {
      console.result(table.json());
    }
    List<ValueTable.Entry> faults =
        table.entries().stream().filter(entry -> entry.status() != ValueTable.Status.OK).toList();
    if (isSweep() && !faults.isEmpty()) {
      console.line(
          "Warning: "
              + Numbers.count(faults.size())
              + " values are missing or imprecise; the first: "
              + faults.get(0).message());
    }
    return faults.isEmpty()
        ? 0
        : faults.stream().anyMatch(entry -> entry.status() == ValueTable.Status.ERROR)
            ? Main.BAD_INPUT
            : Main.NOT_CERTIFIED;
  }
}
