package org.chainfold.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.FileNames;
import org.chainfold.report.AnswersView;
import org.chainfold.report.PlotFile;
import org.chainfold.report.Shell;
import org.chainfold.report.SpreadView;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write values as a table or a plot. */
final class SweepOptions {
  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description =
          "Write the values with their bounds, or the samples of --vary. An interrupted sweep"
              + " resumes from this file.")
  @Nullable Path csv;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg|.html",
      description =
          "Draw the values against the time or a constant; in check, also the ranking of"
              + " --sensitivity or the histogram of --vary.")
  @Nullable Path plot;

  /** The files that are asked for. */
  List<Path> files() {
    return Stream.of(csv, plot).filter(Objects::nonNull).toList();
  }

  void requireKnownPlot() {
    if (plot != null && !FileNames.extension(plot).matches("svg|html?")) {
      throw new InputException("--plot takes a name that ends in .svg or .html, not " + plot);
    }
  }

  /**
   * Those that are left to a table of values. The others are checked, and kept for {@link
   * #writeOwn}.
   */
  SweepOptions without(boolean ownsCsv, boolean ownsPlot, CommandFiles inputs) {
    SweepOptions rest = new SweepOptions();
    requireKnownPlot();
    rest.csv = ownsCsv ? null : csv;
    rest.plot = ownsPlot ? null : plot;
    csv = ownsCsv ? csv : null;
    plot = ownsPlot ? plot : null;
    files().forEach(output -> inputs.requireOutput(output, 1));
    return rest;
  }

  /** Writes the samples, and the plots of derivatives or samples. */
  void writeOwn(AnswersView view, Path model, Console console) {
    OutputFiles written = new OutputFiles();
    if (plot != null && view.figures().isEmpty()) {
      console.note("There is nothing to draw, so " + plot + " was not written.");
      plot = null;
    } else if (plot != null) {
      written.add(
          plot,
          new PlotFile(
                  String.valueOf(model.getFileName()),
                  view.figures(),
                  Shell.command(console.arguments()))
              .render(plot));
    }
    if (csv != null) {
      written.add(
          csv,
          out ->
              SpreadView.csv(
                  out, view.addenda().stream().map(each -> ((SpreadView) each).spread()).toList()));
    }
    if (!files().isEmpty()) {
      written.write();
      console.wrote(files());
    }
  }
}
