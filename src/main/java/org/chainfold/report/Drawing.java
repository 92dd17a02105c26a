package org.chainfold.report;

import java.util.List;
import org.chainfold.linalg.Internal;

/** A plot as shapes and words at their places, ready for the SVG template. */
@Internal
public record Drawing(
    String title, int width, int height, List<Stroke> strokes, List<Words> words) {
  /** An SVG path. */
  public record Stroke(String path, String colour, String width, String dashes, String fill) {}

  /** A line of text; {@code transform} places and turns it. */
  public record Words(String text, String transform, String anchor, String weight) {}

  /** The drawing as a file of its own. */
  public String svg() {
    return Templates.render("drawing.jte", this);
  }
}
