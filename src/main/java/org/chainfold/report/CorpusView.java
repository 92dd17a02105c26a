package org.chainfold.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.study.Corpus;
import org.chainfold.compare.study.Point;
import org.jspecify.annotations.Nullable;

/** The winners of a corpus study, beside the traits of each cell. */
record CorpusView(List<Point> points) {
  private static final List<String> TRAITS =
      List.of("states", "steps", "stiffness", "drift", "symmetry", "support", "fill");
  // Past this fill, shift-and-invert seldom pays.
  private static final double HEAVY_FILL = 30;

  /** The trait that explains a method's win, or "none" if the cell lacks it. */
  private static String decidedBy(String winner, Map<String, Double> traits) {
    return switch (winner) {
      case "window" -> "support";
      case "ordinary" -> "symmetry";
      case "exlump", "hybrid" -> traits.getOrDefault("symmetry", 1.0) > 1.05 ? "symmetry" : "none";
      case "shift-invert" -> traits.getOrDefault("stiffness", 1.0) >= 10 ? "stiffness" : "fill";
      case "arnoldi" -> traits.getOrDefault("drift", 0.0) >= 0.1 ? "drift" : "none";
      case "chebyshev" -> traits.getOrDefault("fill", 0.0) >= HEAVY_FILL ? "fill" : "none";
      default -> traits.getOrDefault("drift", 0.0) >= 0.5 ? "drift" : "none";
    };
  }

  private static String ratio(@Nullable Double seconds, double best) {
    return seconds == null ? "-" : Numbers.significant(seconds / best, 2);
  }

  String markdown() {
    Table winners =
        Table.of(
            3, "Cell", "Fastest", "Decided by", "Its time", "Auto", "Arnoldi", "Exlump", "Direct");
    Table traits =
        Table.of(1, "Cell", "States", "Steps", "Stiffness", "Drift", "Symmetry", "Support", "Fill");
    for (Point cell :
        points.stream().filter(point -> point.panel().equals(Corpus.CELLS)).toList()) {
      Map<String, Double> seconds = Corpus.values(points, Corpus.SECONDS, cell.x());
      Map<String, Double> own = Corpus.values(points, Corpus.TRAITS, cell.x());
      Map.Entry<String, Double> best = Corpus.winner(seconds).orElse(null);
      if (best == null) {
        winners.add(cell.series(), "none in time", "", "-", "-", "-", "-", "-");
      } else {
        List<String> row = new ArrayList<>(List.of(cell.series(), best.getKey()));
        Collections.addAll(row, decidedBy(best.getKey(), own), Numbers.duration(best.getValue()));
        Stream.of("auto", "arnoldi", "exlump", "direct")
            .forEach(method -> row.add(ratio(seconds.get(method), best.getValue())));
        winners.rows().add(row);
      }
      List<String> values = new ArrayList<>(List.of(cell.series()));
      TRAITS.forEach(trait -> values.add(shown(trait, own.get(trait))));
      traits.rows().add(values);
    }
    return "\n"
        + "### Winners\n\n"
        + "The last four columns are times over the fastest; that of auto is its regret."
        + " Exlump is exact lumping and then direct steps. A dash is a run that was stopped"
        + " or missed the tolerance. \"Decided by\" names the trait that the winner lives"
        + " on, if the cell has it.\n\n"
        + winners.markdown()
        + "\n"
        + "### Traits\n\n"
        + "Steps are uniformised steps to the horizon. Stiffness is the steps for each real jump."
        + " Drift is the share of the flow that no flow the other way cancels. Symmetry is the"
        + " states for each block of the exact lumping. Support is the share of the states in which"
        + " the chain spends all but 1e-6 of its time. Fill is the entries of the factors for each"
        + " entry of P, without those between components. A property's are those of its first"
        + " pass.\n\n"
        + traits.markdown();
  }

  private static String shown(String trait, @Nullable Double value) {
    if (value == null || Double.isInfinite(value)) {
      return value == null ? "-" : "huge";
    }
    return trait.equals("states")
        ? Numbers.count(Math.round(value))
        : Numbers.significant(value, 2);
  }
}
