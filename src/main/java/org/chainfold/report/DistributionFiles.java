package org.chainfold.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.check.StateValues;
import org.chainfold.io.DistributionWriter;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.FileNames;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.Result;
import org.chainfold.solve.Solution;

/** The file that {@code --output} names. */
@Internal
public final class DistributionFiles {
  private DistributionFiles() {}

  /** Writes the distributions, and returns what a reader of the file should know. */
  public static List<String> write(Path path, Model model, Solution solution) {
    List<Result> results = solution.results();
    if (!results.stream().allMatch(Result::hasDistribution)) {
      return List.of(
          "The aggregation diverged and overflowed, so "
              + path
              + " was not written. Use a larger --size, or leave it out.");
    }
    List<double[]> columns = results.stream().map(Result::distribution).toList();
    List<String> titles =
        results.stream().map(result -> result.horizon().toString().replace(",", "")).toList();
    write(path, model, titles, columns);
    double least = columns.stream().flatMapToDouble(Arrays::stream).min().orElse(0);
    return least >= 0
        ? List.of()
        : List.of(
            path
                + " has negative entries, down to "
                + Numbers.significant(least, 2)
                + ". An Arnoldi aggregation is not a Markov chain, so an entry near 0 can err to"
                + " either side. The bound covers this, and setting them to 0 only lowers the"
                + " error.");
  }

  /**
   * Writes the values of some properties; a CSV file has their bounds after them. Returns a note.
   */
  public static String write(Path path, List<String> titles, List<StateValues> values) {
    List<double[]> columns = new ArrayList<>(values.stream().map(StateValues::values).toList());
    List<double[]> bounds = values.stream().map(StateValues::bounds).toList();
    columns.addAll(DistributionWriter.isCsv(path) ? bounds : List.of());
    Model model = values.get(0).model();
    write(
        path,
        model,
        Stream.concat(titles.stream(), titles.stream().map(title -> "bound of " + title)).toList(),
        columns);
    return "Wrote "
        + path
        + ", for "
        + Numbers.count(model.chain().states())
        + " states; the largest bound is "
        + Numbers.bound(bounds.stream().mapToDouble(Vectors::maxAbs).max().orElse(0))
        + ".";
  }

  private static void write(Path path, Model model, List<String> titles, List<double[]> columns) {
    OutputFiles file = new OutputFiles();
    switch (FileNames.extension(path)) {
      case "csv" -> file.add(path, out -> DistributionWriter.csv(out, model, titles, columns));
      case "npy" -> file.addBytes(path, out -> DistributionWriter.numPy(out, columns));
      case "mtx" -> file.add(path, out -> DistributionWriter.matrixMarket(out, columns));
      default -> file.add(path, out -> DistributionWriter.text(out, columns));
    }
    file.write();
  }
}
