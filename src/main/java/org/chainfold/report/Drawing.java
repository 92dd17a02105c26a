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

  /** The same with a line of text below. */
  Drawing captioned(String text) {
    List<Words> more = new ArrayList<>(words);
    more.add(new Words(text, "translate(8 " + (height + 10) + ")", "start", "normal"));
    return new Drawing(title, width, height + 26, strokes, more);
  }

  /** Some drawings, one below the other. */
  static Drawing stacked(String title, List<Drawing> parts) {
    List<Stroke> strokes = new ArrayList<>();
    List<Words> words = new ArrayList<>();
    int height = 0;
    for (Drawing part : parts) {
      String down = "translate(0 " + height + ")";
      part.strokes.forEach(
          each ->
              strokes.add(
                  new Stroke(each.path, each.colour, each.width, each.dashes, each.fill, down)));
      part.words.forEach(
          each ->
              words.add(
                  new Words(each.text, down + " " + each.transform, each.anchor, each.weight)));
      height += part.height;
    }
    return new Drawing(title, parts.get(0).width, height, strokes, words);
  }

  /** The drawing as a file of its own. */
  public String svg() {
    return Templates.render("drawing.jte", this);
  }
}
