package org.chainfold.report;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.compare.Comparison;
import org.chainfold.compare.Findings;
import org.chainfold.compare.Question;
import org.chainfold.io.packed.OptionalJar;

/**
 * The report of a comparison, as {@code chainfold compare} gives it. Methods of your own stand
 * beside Arnoldi and Exlump.
 */
public final class ComparisonReport {
  private static final OptionalJar TEMPLATES =
      new OptionalJar("gg.jte:jte-runtime", "gg.jte.TemplateEngine");

  private final ComparisonView view;

  private ComparisonReport(ComparisonView view) {
    this.view = view;
  }

  /** Runs a comparison; {@code name} is what the report calls its model. */
  public static ComparisonReport of(String name, Comparison comparison) {
    return new ComparisonReport(
        new ComparisonView(
            name,
            comparison.model(),
            new Question.Distribution(comparison.horizon()),
            comparison.scope(),
            comparison.run(),
            false,
            Machine.describe(comparison.compute()),
            ""));
  }

  /** What was measured. */
  public Findings findings() {
    return view.findings();
  }

  /** The report for a terminal. */
  public String text() {
    return view.text();
  }

  /**
   * Writes it as a page, with its CSV, its JSON and each figure as an SVG file beside it.
   *
   * @return the paths of all those
   * @throws org.chainfold.chain.InputException if a file cannot be written, or a library is missing
   */
  public List<Path> write(Path page) {
    TEMPLATES.requireFor("writing a report");
    OptionalJar.JSON.requireFor("writing a report");
    return new ComparisonPage(view).write(page);
  }
}
