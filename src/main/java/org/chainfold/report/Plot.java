package org.chainfold.report;

import static org.chainfold.report.Styles.INK;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.Numbers;
import org.chainfold.report.Styles.Style;

/** Lines, or dots by category. Marks and dashes tell them apart without colour. */
final class Plot {
  /** A point; an infinite y has diverged. Its whisker spans low to high, unless they are NaN. */
  record Dot(double x, double y, double low, double high) {}

  private static final int WIDTH = 400;
  private static final int TOP = 46;
  private static final int BOTTOM = 256;
  private static final int RIGHT = 374;
  private static final int LINE = 17;
  private static final int MOST_SAMPLES = 6;
  // No two distributions are further apart, so a larger error says nothing more.
  private static final double MOST_ERROR = 2;
  // Smaller values, 0 among them, are drawn here: it is below the rounding of one step.
  private static final double FLOOR = 1e-17;
  private static final List<String> BAR_COLOURS = List.of("#56b4e9", "#e69f00");
  private static final String CROSS = "m-4-4l8 8m0-8l-8 8";

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final boolean logX;
  private final Map<String, List<Dot>> series = new LinkedHashMap<>();
  private final Map<String, Double> rules = new LinkedHashMap<>();
  private final Map<String, List<Dot[]>> bars = new TreeMap<>(Comparator.reverseOrder());
  private final List<Drawing.Stroke> strokes = new ArrayList<>();
  private final List<Drawing.Words> words = new ArrayList<>();
  private List<String> categories = List.of();
  // The pixels of the series and then of the rules, to find those that hide each other.
  private final List<List<Coincidence.Spot>> lines = new ArrayList<>();
  private Styles styles = new Styles(Stream.of());
  private double ceiling = Double.POSITIVE_INFINITY;
  private boolean logY = true;

  Plot(String title, String xLabel, String yLabel, boolean logX) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.logX = logX;
  }

  void add(String name, double x, double y) {
    add(name, new Dot(x, y, Double.NaN, Double.NaN));
  }

  void add(String name, Dot dot) {
    if (!Double.isNaN(dot.y()) && !(logX && dot.x() <= 0)) {
      double y = dot.y() > ceiling ? Double.POSITIVE_INFINITY : dot.y();
      series
          .computeIfAbsent(name, unseen -> new ArrayList<>())
          .add(new Dot(dot.x(), y, dot.low(), dot.high()));
    }
  }

  /** Adds a line through numbered points, thinned evenly to what it can show; both ends stay. */
  void line(String name, int count, IntToDoubleFunction x, IntToDoubleFunction y) {
    int shown = Math.min(count, WIDTH / 2);
    for (int i = 0; i < shown; i++) {
      int point = (int) (i * (count - 1L) / Math.max(1, shown - 1));
      add(name, x.applyAsDouble(point), y.applyAsDouble(point));
    }
  }

  /** Makes the y axis linear; this comes before any point. */
  Plot linear() {
    logY = false;
    return this;
  }

  /** Adds an upright line. */
  void rule(String name, double x) {
    rules.put(name, logX ? Math.max(x, 1e-9) : x);
  }

  /** Adds a filled rectangle between two corners. */
  void bar(String name, double x, double y, double otherX, double otherY) {
    bars.computeIfAbsent(name, unseen -> new ArrayList<>())
        .add(new Dot[] {new Dot(x, y, y, y), new Dot(otherX, otherY, y, y)});
  }

  /** Makes y the number of a category. */
  Plot withCategories(List<String> names) {
    categories = names;
    return this;
  }

  /** Ends the y axis where errors stop meaning anything; this comes before any point. */
  Plot ofErrors() {
    ceiling = MOST_ERROR;
    return this;
  }

  /** Shares colours and marks with the other plots of a page. */
  Plot on(Styles page) {
    styles = page;
    return this;
  }

  private double shown(double y) {
    return logY && categories.isEmpty() ? Math.max(FLOOR, Math.min(ceiling, y)) : y;
  }

  private Stream<Dot> dots() {
    return Stream.concat(
        series.values().stream().flatMap(List::stream),
        bars.values().stream().flatMap(List::stream).flatMap(Stream::of));
  }

  private Axis xAxis() {
    int left = !categories.isEmpty() ? 128 : logY ? 62 : 78;
    DoubleStream ofRules = rules.values().stream().mapToDouble(value -> value);
    return Axis.over(
        DoubleStream.concat(dots().mapToDouble(Dot::x), ofRules), logX, left, RIGHT, 6);
  }

  private Axis yAxis() {
    if (!categories.isEmpty()) {
      return new Axis(-0.5, categories.size() - 0.5, 1, false, TOP, BOTTOM);
    }
    DoubleStream values =
        dots().flatMapToDouble(dot -> DoubleStream.of(dot.y(), dot.low(), dot.high()));
    return Axis.over(values.map(this::shown), logY, BOTTOM, TOP, 7).upTo(ceiling);
  }

  /** The drawing, captioned with the largest of some bounds and then a remark. */
  ComparisonPage.Figure withBound(DoubleStream bounds, String remark) {
    return new ComparisonPage.Figure(
        draw(), "Bound: at most " + Numbers.bound(bounds.max().orElse(0)) + "." + remark);
  }

  Drawing draw() {
    Axis x = xAxis();
    Axis y = yAxis();
    words.add(new Drawing.Words(shortened(title, 52), "translate(8 18)", "start", "bold"));
    drawAxes(x, y);
    bars.forEach((name, corners) -> corners.forEach(each -> drawBar(name, each[0], each[1], x, y)));
    Legend legend = Legend.of(series.keySet(), styles);
    List<Style> looks = new ArrayList<>(legend.lines().values());
    Map<String, Style> entries = new LinkedHashMap<>(legend.entries());
    series.values().forEach(dots -> drawSeries(dots, looks.get(lines.size()), x, y));
    rules.forEach(
        (name, value) -> {
          Style style =
              new Style(INK, "", Styles.PLAIN.variant(looks.size() - series.size()).dashes(), INK);
          double place = x.place(value);
          looks.add(style);
          entries.put(name, style);
          lines.add(List.of(new Coincidence.Spot(place, TOP), new Coincidence.Spot(place, BOTTOM)));
          stroke("M" + pair(place, TOP) + "V" + BOTTOM, INK, "1.3", style.dashes(), "none");
        });
    return new Drawing(title, WIDTH, drawLegend(entries, looks), strokes, words);
  }

  private void drawBar(String name, Dot from, Dot to, Axis x, Axis y) {
    String colour = BAR_COLOURS.get(List.copyOf(bars.keySet()).indexOf(name) % BAR_COLOURS.size());
    String path =
        "M"
            + pair(x.place(from.x()), y.place(from.y()))
            + "L"
            + pair(x.place(to.x()), y.place(from.y()))
            + "L"
            + pair(x.place(to.x()), y.place(to.y()))
            + "L"
            + pair(x.place(from.x()), y.place(to.y()))
            + "Z";
    stroke(path, "#555555", "0.5", "none", colour);
  }

  private void drawAxes(Axis x, Axis y) {
    for (double tick : x.ticks()) {
      stroke("M" + pair(x.place(tick), TOP) + "V" + BOTTOM, "#dddddd", "1", "none", "none");
      write(x.label(tick), x.place(tick), BOTTOM + 20, "middle");
    }
    double[] ticks =
        categories.isEmpty()
            ? y.ticks()
            : IntStream.range(0, categories.size()).asDoubleStream().toArray();
    for (double tick : ticks) {
      stroke("M" + pair(x.from(), y.place(tick)) + "H" + RIGHT, "#dddddd", "1", "none", "none");
      String label =
          categories.isEmpty() ? y.label(tick) : shortened(categories.get((int) tick), 18);
      write(label, x.from() - 7, y.place(tick) + 4, "end");
    }
    stroke("M" + pair(x.from(), TOP) + "V" + BOTTOM + "H" + RIGHT, "#666666", "1", "none", "none");
    write(shortened(xLabel, 44), (x.from() + RIGHT) / 2, BOTTOM + 37, "middle");
    String upright = "translate(" + pair(14, (TOP + BOTTOM) / 2.0) + ") rotate(-90)";
    words.add(new Drawing.Words(shortened(yLabel, 34), upright, "middle", "normal"));
  }

  private void drawSeries(List<Dot> dots, Style style, Axis x, Axis y) {
    int index = lines.size();
    StringBuilder line = new StringBuilder();
    StringBuilder marks = new StringBuilder();
    StringBuilder extras = new StringBuilder();
    boolean penDown = false;
    int every = 1 + dots.size() / 24;
    // Marks in one category are set off a little, so that equal times do not hide each other.
    double shift = categories.isEmpty() ? 0 : 3 * (index - (series.size() - 1) / 2.0);
    lines.add(
        dots.stream()
            .filter(dot -> categories.isEmpty() && Double.isFinite(dot.y()))
            .map(dot -> new Coincidence.Spot(x.place(dot.x()), y.place(shown(dot.y()))))
            .toList());
    for (int i = 0; i < dots.size(); i++) {
      Dot dot = dots.get(i);
      boolean diverged = Double.isInfinite(dot.y());
      double across = x.place(dot.x());
      String place = pair(across, diverged ? TOP - 10 : y.place(shown(dot.y())) + shift);
      line.append(diverged ? "" : (penDown ? "L" : "M") + place);
      marks.append(!diverged && (i + index) % every == 0 ? "M" + place + style.mark() : "");
      extras.append(diverged ? "M" + place + CROSS : "");
      if (!diverged && dot.low() < dot.high()) {
        extras.append('M').append(pair(across, y.place(shown(dot.low()))));
        extras.append('L').append(pair(across, y.place(shown(dot.high()))));
      }
      penDown = !diverged;
    }
    drawStyled(style, line.toString(), extras.toString(), marks.toString());
  }

  private int drawLegend(Map<String, Style> entries, List<Style> looks) {
    boolean twoColumns = entries.keySet().stream().allMatch(name -> name.length() <= 22);
    int slot = 0;
    for (Map.Entry<String, Style> entry : entries.entrySet()) {
      drawSample(entry.getValue(), legendEntry(entry.getKey(), slot++, twoColumns));
    }
    if (dots().anyMatch(dot -> Double.isInfinite(dot.y()))) {
      String meaning = Double.isFinite(ceiling) ? "above " + Numbers.plain(ceiling) : "diverged";
      stroke("M" + legendEntry(meaning, slot++, twoColumns) + CROSS, INK, "1.3", "none", "none");
    }
    int row = twoColumns ? (slot + 1) / 2 : slot;
    for (List<Integer> group : Coincidence.among(lines)) {
      int shown = Math.min(group.size(), MOST_SAMPLES);
      double y = BOTTOM + 57 + LINE * row++;
      IntStream.range(0, shown)
          .forEach(i -> drawSample(looks.get(group.get(i)), pair(24 + 34 * i, y)));
      String more = shown < group.size() ? "and " + (group.size() - shown) + " more " : "";
      write(more + "mostly coincide", 10 + 34 * shown, y + 4, "start");
    }
    if (dots().anyMatch(dot -> shown(dot.y()) > dot.y())) {
      String remark =
          "Values below " + Numbers.plain(FLOOR) + ", such as 0, are drawn at that height.";
      write(remark, 10, BOTTOM + 61 + LINE * row++, "start");
    }
    return BOTTOM + 53 + LINE * row;
  }

  private void drawSample(Style style, String at) {
    drawStyled(
        style, "M" + at + "m-14 0h28", "", style.mark().isEmpty() ? "" : "M" + at + style.mark());
  }

  /** Draws the paths of a series: its line, its whiskers and crosses, and its marks. */
  private void drawStyled(Style style, String line, String extras, String marks) {
    stroke(categories.isEmpty() ? line : "", style.colour(), "1.5", style.dashes(), "none");
    stroke(extras, style.colour(), "1.3", "none", "none");
    stroke(marks, style.colour(), "1.2", "none", style.fill());
  }

  private String legendEntry(String name, int slot, boolean twoColumns) {
    double x = 24 + (twoColumns ? slot % 2 * 196 : 0);
    int row = twoColumns ? slot / 2 : slot;
    double y = BOTTOM + 57 + LINE * row;
    write(shortened(name, 52), x + 20, y + 4, "start");
    return pair(x, y);
  }

  private void stroke(String path, String colour, String width, String dashes, String fill) {
    if (!path.isEmpty()) {
      strokes.add(new Drawing.Stroke(path, colour, width, dashes, fill, null));
    }
  }

  private void write(String text, double x, double y, String anchor) {
    words.add(new Drawing.Words(text, "translate(" + pair(x, y) + ")", anchor, "normal"));
  }

  private static String shortened(String text, int most) {
    return text.length() <= most ? text : text.substring(0, most - 1) + "\u2026";
  }

  private static String pair(double x, double y) {
    return Math.round(10 * x) / 10.0 + " " + Math.round(10 * y) / 10.0;
  }
}
