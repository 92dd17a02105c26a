package org.chainfold.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Internal;

/** The comparison as one page that needs nothing else, with its data beside it. */
@Internal
public record ComparisonPage(ComparisonView view) {
  /** A plot with a line on how to read it. */
  public record Figure(Drawing drawing, String reading) {}

  /** The page, then the CSV and JSON files that are written beside it. */
  public static List<Path> files(Path page) {
    String stem = stem(page);
    return List.of(page, page.resolveSibling(stem + ".csv"), page.resolveSibling(stem + ".json"));
  }

  /** Writes those, and each figure as an SVG file beside them; returns all their paths. */
  public List<Path> write(Path page) {
    List<Path> paths = new ArrayList<>(files(page));
    OutputFiles files =
        new OutputFiles()
            .add(page, Templates.render("comparison.jte", this))
            .add(paths.get(1), view::csv)
            .add(paths.get(2), view.json().toString());
    for (boolean isLeading : List.of(true, false)) {
      figures(isLeading)
          .forEach(
              (name, figure) -> {
                paths.add(page.resolveSibling(stem(page) + "-" + name + ".svg"));
                files.add(paths.get(paths.size() - 1), figure.drawing().svg());
              });
    }
    files.write();
    return paths;
  }

  private static String stem(Path page) {
    return String.valueOf(page.getFileName()).replaceFirst("(?i)\\.html?$", "");
  }

  /**
   * The plots of Arnoldi, Exlump and a user's methods, or those of the others, by the names of
   * their files.
   */
  public Map<String, Figure> figures(boolean isLeading) {
    ComparisonPlots plots = new ComparisonPlots(view);
    // Both parts are drawn, so that a method has the same style in each.
    Map<String, Figure> leading = plots.leading();
    return isLeading ? leading : plots.others();
  }
}
