package org.chainfold.report;

import java.util.ArrayList;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** A plot as shapes and words at their places, ready for the SVG template. */
@Internal
public record Drawing(
    String title, int width, int height, List<Stroke> strokes, List<Words> words) {
  /** An SVG path. */
  public record Stroke(
      String path,
      String colour,
      String width,
      String dashes,
      String fill,
      @Nullable String transform) {}

  /** A line of text; {@code transform} places and turns it. */
  public record Words(String text, String transform, String anchor, String weight) {}

  /** Some figures, one below the other, each above its caption. */
  static Drawing stacked(String title, List<ComparisonPage.Figure> figures) {
    List<Stroke> strokes = new ArrayList<>();
    List<Words> words = new ArrayList<>();
    int height = 0;
    for (ComparisonPage.Figure figure : figures) {
      Drawing part = figure.drawing();
      String down = "translate(0 " + height + ")";
      for (Stroke each : part.strokes) {
        strokes.add(new Stroke(each.path, each.colour, each.width, each.dashes, each.fill, down));
      }
      for (Words each : part.words) {
        words.add(new Words(each.text, down + " " + each.transform, each.anchor, each.weight));
      }
      String below = down + " translate(8 " + (part.height + 10) + ")";
      words.add(new Words(figure.reading(), below, "start", "normal"));
      height += part.height + 26;
    }
    return new Drawing(title, figures.get(0).drawing().width, height, strokes, words);
  }

  /** The drawing as a file of its own. */
  public String svg() {
    return Templates.render("drawing.jte", this);
  }
}
