package org.chainfold.report;

import java.io.File;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.compare.study.Corpus;
import org.chainfold.compare.study.Definition;
import org.chainfold.compare.study.Expectation;
import org.chainfold.compare.study.Point;
import org.chainfold.compare.study.PointFile;
import org.chainfold.compare.study.Scale;
import org.chainfold.compare.study.Sizes;
import org.chainfold.compare.study.Study;
import org.chainfold.io.OutputFiles;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Internal;

/** A folder of results: each study's data and plots, and a Markdown index of them all. */
@Internal
public final class StudyFolder {
  private static final String MARK = "<!-- Written by chainfold study; edits are lost. -->";
  private static final String INTRODUCTION =
      "Each study is defined by a `.properties` file, which you can copy for a model of your own."
          + " `chainfold study` makes this page again. Claims are those of P. Sonnentag's thesis,"
          + " *Finding the Smallest Possible Exact Aggregation of a Markov Chain* (2025), unless"
          + " they are called targets.\n\n";
  private static final int MAX_MISSES = 12;

  private final Path folder;

  /** Refuses a folder whose index is someone else's. */
  public StudyFolder(Path folder) {
    this.folder = folder;
    OutputFiles.requireFolder(folder);
    if (Files.exists(index()) && !TextFile.read(index()).contains(MARK)) {
      throw new InputException(
              "this is not an index of studies and would be replaced; choose another folder with"
                  + " --output")
          .at(index().toString());
    }
  }

  /** The index. */
  public Path index() {
    return folder.resolve("README.md");
  }

  /** Where unfinished runs keep their parts. */
  public Path checkpoints() {
    return folder.resolve(".resume");
  }

  private Path own(Study study) {
    return folder.resolve("results").resolve(study.definition().name());
  }

  private static String plotFile(int panel) {
    return "plot" + (panel + 1) + ".svg";
  }

  private static List<String> panels(Study study, List<Point> points) {
    return switch (study.kind()) {
      case CORPUS -> List.of(Corpus.PROFILE);
      case SIZES -> List.of(Sizes.SUMMARY);
      default -> points.stream().map(Point::panel).distinct().toList();
    };
  }

  /** Writes one study's data and plots; {@code origin} says how and where they were made. */
  public void write(Study study, List<Point> points, String origin) {
    OutputFiles.requireFolder(own(study));
    OutputFiles files =
        new OutputFiles().add(own(study).resolve("data.csv"), out -> PointFile.write(out, points));
    List<String> panels = panels(study, points);
    List<String> series = points.stream().map(Point::series).distinct().toList();
    Styles styles = new Styles(series.stream());
    for (String panel : panels) {
      String quantity = panel.replaceFirst(".*: ", "");
      Plot plot =
          new Plot(panel, study.kind().axis(), quantity, study.kind().isLogarithmic()).on(styles);
      if (panel.equals(Corpus.PROFILE)) {
        plot.linear();
      } else if (panel.endsWith(": error")) {
        plot.ofErrors();
      }
      points.stream()
          .filter(point -> point.panel().equals(panel))
          .sorted(
              Comparator.<Point>comparingInt(point -> series.indexOf(point.series()))
                  .thenComparingDouble(Point::x))
          .forEach(point -> plot.add(point.series(), point.x(), point.y()));
      files.add(own(study).resolve(plotFile(panels.indexOf(panel))), plot.draw().svg());
    }
    files.add(own(study).resolve("origin.txt"), origin + "\n").write();
    for (int stale = panels.size(); Files.exists(own(study).resolve(plotFile(stale))); stale++) {
      own(study).resolve(plotFile(stale)).toFile().delete();
    }
  }

  /** Writes the index of those studies that have results here, and forgets the checkpoints. */
  public Table finish(List<Study> studies) {
    Table overview = Table.of(1, "Study", "Claims", "Agree", "Disagree", "Not measured");
    StringBuilder sections = new StringBuilder();
    Set<String> origins = new LinkedHashSet<>();
    for (Study study : studies) {
      if (Files.exists(own(study).resolve("data.csv"))) {
        List<Point> points = PointFile.read(own(study).resolve("data.csv"));
        Table verdicts = verdicts(study, points);
        Function<String, String> count =
            word ->
                Long.toString(
                    verdicts.rows().stream().filter(row -> row.get(4).startsWith(word)).count());
        overview.add(
            study.definition().text("title"),
            Integer.toString(verdicts.rows().size()),
            count.apply("agrees"),
            count.apply("DISAGREES"),
            count.apply("not"));
        origins.add(Table.escapeMarkdown(TextFile.read(own(study).resolve("origin.txt")).strip()));
        sections.append(section(study, points, verdicts));
      }
    }
    String head = "# Studies\n\n" + MARK + "\n\n" + INTRODUCTION + String.join("\n\n", origins);
    new OutputFiles().add(index(), head + "\n\n" + overview.markdown() + sections).write();
    File[] saved = checkpoints().toFile().listFiles((parent, name) -> name.endsWith(".csv"));
    Arrays.stream(saved == null ? new File[0] : saved).forEach(File::delete);
    checkpoints().toFile().delete();
    return overview;
  }

  private static String value(double y) {
    return Double.isFinite(y) ? Numbers.significant(y, 3) : "diverged";
  }

  private static String located(Point point) {
    return point.series() + " at " + Numbers.plain(point.x()) + " (" + value(point.y()) + ")";
  }

  private static Table verdicts(Study study, List<Point> points) {
    Table table = Table.of(5, "Where", "Claim", "Agreeing range", "Ours", "Verdict");
    for (Expectation claim : study.expectations()) {
      List<Point> found = claim.matches(points);
      int misses = claim.misses(points).size();
      List<Double> sorted = found.stream().map(Point::y).sorted().toList();
      String ours = found.isEmpty() ? "-" : value(sorted.get(0));
      String largest = found.isEmpty() ? "-" : value(sorted.get(sorted.size() - 1));
      String where =
          claim.panel()
              + (claim.series().equals("*") ? "" : "; " + claim.series())
              + (claim.x().equals("*")
                  ? ""
                  : "; " + study.kind().axis() + " " + claim.x().replace("..", " to "));
      String verdict = found.isEmpty() ? "not measured" : "agrees";
      if (misses > 0) {
        verdict = "DISAGREES" + (found.size() > 1 ? " at " + misses + " of " + found.size() : "");
      }
      table.add(
          where,
          claim.claim(),
          Numbers.plain(claim.low()) + " to " + Numbers.plain(claim.high()),
          ours + (ours.equals(largest) ? "" : " to " + largest),
          verdict);
    }
    return table;
  }

  private static String section(Study study, List<Point> points, Table verdicts) {
    Definition definition = study.definition();
    String base =
        "results/"
            + URLEncoder.encode(definition.name(), StandardCharsets.UTF_8).replace("+", "%20")
            + "/";
    String title = Table.escapeMarkdown(definition.text("title"));
    String about = Table.escapeMarkdown(definition.text("about", ""));
    String name = Table.escapeMarkdown(definition.name());
    StringBuilder text = new StringBuilder("\n## " + title + "\n\n");
    text.append(about + " Study " + name + ": [data](" + base + "data.csv).\n\n");
    text.append(verdicts.rows().isEmpty() ? "" : verdicts.markdown() + "\n");
    study.expectations().stream()
        .filter(claim -> !claim.why().isEmpty() && !claim.misses(points).isEmpty())
        .collect(
            Collectors.groupingBy(
                Expectation::why,
                LinkedHashMap::new,
                Collectors.mapping(Expectation::claim, Collectors.joining("; "))))
        .forEach(
            (why, claims) ->
                text.append(
                    "- " + Table.escapeMarkdown("Against " + claims + ": " + why) + "\n\n"));
    for (Expectation claim : study.expectations()) {
      List<String> misses = claim.misses(points).stream().map(StudyFolder::located).toList();
      if (claim.series().equals("*") && !misses.isEmpty() && misses.size() <= MAX_MISSES) {
        String outside = "Outside the range in " + claim.panel() + ": " + String.join("; ", misses);
        text.append(Table.escapeMarkdown(outside)).append(".\n\n");
      }
    }
    List<String> panels = panels(study, points);
    for (int i = 0; i < panels.size(); i++) {
      text.append("![" + Table.escapeMarkdown(panels.get(i)) + "](" + base + plotFile(i) + ")\n");
    }
    return text
        + switch (study.kind()) {
          case CORPUS -> new CorpusView(points).markdown();
          case SIZES -> "\n" + sizes(points).markdown();
          case SCALE ->
              "\nThe largest model that each method finished:\n\n" + furthest(points).markdown();
          default -> "";
        };
  }

  private static Table sizes(List<Point> points) {
    Table table =
        Table.of(
            1,
            Stream.concat(Stream.of("Cell", "states"), Sizes.COLUMNS.stream())
                .toArray(String[]::new));
    points.stream()
        .filter(Sizes::isOfACell)
        .collect(Collectors.groupingBy(Point::panel, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (cell, own) ->
                table.add(
                    Stream.concat(
                            Stream.of(cell, Numbers.count((long) own.get(0).x())),
                            Sizes.COLUMNS.stream()
                                .map(
                                    column ->
                                        own.stream()
                                            .filter(point -> point.series().equals(column))
                                            .map(point -> Numbers.count((long) point.y()))
                                            .findFirst()
                                            .orElse("-")))
                        .toArray(String[]::new)));
    return table;
  }

  private static Table furthest(List<Point> points) {
    // A method's points rise with the states, so the last of each kind stays.
    Map<List<String>, Point> last = new LinkedHashMap<>();
    points.forEach(point -> last.put(List.of(point.panel(), point.series()), point));
    Table table = Table.of(2, "Family", "Method", "States", "Size", "Time", "Error");
    for (Point size : last.values()) {
      if (size.panel().endsWith(Scale.SIZE)) {
        String family = size.panel().substring(0, size.panel().length() - Scale.SIZE.length());
        ToDoubleFunction<String> value =
            panel -> last.getOrDefault(List.of(family + panel, size.series()), size).y();
        table.add(
            family,
            size.series(),
            size.x() < 1e7 ? Numbers.count((long) size.x()) : Numbers.significant(size.x(), 2),
            Numbers.count((long) size.y()),
            Numbers.duration(value.applyAsDouble(Scale.SECONDS)),
            Numbers.significant(value.applyAsDouble(Scale.ERROR), 2));
      }
    }
    return table;
  }
}
