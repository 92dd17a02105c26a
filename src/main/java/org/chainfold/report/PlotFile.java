package org.chainfold.report;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.text.FileNames;
import org.chainfold.linalg.Internal;

/** Some plots as a file. */
@Internal
public record PlotFile(String title, List<ComparisonPage.Figure> figures, String command) {
  /** As a page, or as one picture if the name ends in .svg. */
  public String render(Path path) {
    return FileNames.extension(path).equals("svg")
        ? Drawing.stacked(title, figures).svg()
        : Templates.render("values.jte", this);
  }
}
