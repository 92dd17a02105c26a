package org.chainfold.io.table;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Reading;
import org.jspecify.annotations.Nullable;

/** The column that says from when each row holds, by a time or by a band of times. */
final class TimeColumn {
  /** A span, with the times that its neighbours show it to mean; {@code until} lies outside it. */
  private record Time(Span span, BigDecimal from, @Nullable BigDecimal until) {}

  private final Cells cells;
  private final Reading reading;
  private final Int2ObjectMap<Time> byLine = new Int2ObjectOpenHashMap<>();
  private final BigDecimal earliest;

  TimeColumn(KeyColumn column, Stream<Cells.Row> given, Reading reading) {

    this.reading = reading;
    cells = column.frame().cells();
    CellNumbers numbers = new CellNumbers(cells);
    List<Cells.Row> rows = given.toList();
    Map<String, Span> spans = new LinkedHashMap<>();
    rows.forEach(row -> spans.computeIfAbsent(column.key(row), cell -> span(cell, row, numbers)));
    int wholeUnits = wholeUnits(spans.values());
    Map<Span, Time> times = new LinkedHashMap<>();
    for (Cells.Row row : rows) {
      Span span = Objects.requireNonNull(spans.get(column.key(row)));
      byLine.put(row.line(), times.computeIfAbsent(span, unseen -> time(span, wholeUnits, row)));
    }
    earliest =
        times.values().stream().map(Time::from).min(BigDecimal::compareTo).orElse(BigDecimal.ZERO);
    noteFirst(times.values(), Span.Start.ZERO);
    noteFirst(times.values(), Span.Start.BRACKET);
  }

  private static Span span(String cell, Cells.Row row, CellNumbers numbers) {
    Span span =
        Span.of(cell, text -> BigDecimal.valueOf(numbers.value(text, row)).stripTrailingZeros());
    if (span != null) {
      return span;
    }
    String advice =
        cell.matches("[\\[(][\\d.]+|[\\w.]+[\\])]")
            ? "put a band that has a comma in quotation marks"
            : "write a number, or a band like 60-69, [60,70), <1 or 80+";
    throw row.error("%s is no time; %s", Fields.shown(cell), advice);
  }

  /** Above 0 if bands follow as in 60-69, 70-79; below 0 as in 60-70, 70-80; else 0. */
  private static int wholeUnits(Collection<Span> spans) {
    Set<BigDecimal> starts =
        spans.stream()
            .filter(span -> !span.beginsAfter())
            .map(Span::from)
            .collect(Collectors.toCollection(TreeSet::new));
    int apart = 0;
    int touching = 0;
    for (Span span : spans) {
      BigDecimal to = span.to();
      if (to != null && span.end() == Span.End.WITH) {
        boolean touches = to.compareTo(span.from()) > 0 && starts.contains(to);
        touching += touches ? 1 : 0;
        apart += !touches && starts.contains(after(to)) ? 1 : 0;
      }
    }
    boolean hasBrackets = spans.stream().anyMatch(span -> span.start() == Span.Start.BRACKET);
    return apart > 0 && apart >= touching ? 1 : touching > 0 || hasBrackets ? -1 : 0;
  }

  /** The next number with as many decimals. */
  private static BigDecimal after(BigDecimal time) {
    return time.add(BigDecimal.ONE.movePointLeft(Math.max(0, time.scale()))).stripTrailingZeros();
  }

  private static Time time(Span span, int wholeUnits, Cells.Row row) {
    if (span.start() == Span.Start.ABOVE && wholeUnits == 0) {
      throw row.error(
          "%s may begin at %s or at %s; write the first time that it holds, with a + after it",
          Fields.shown(span.text()),
          span.from().toPlainString(),
          after(span.from()).toPlainString());
    }
    BigDecimal from = span.beginsAfter() && wholeUnits > 0 ? after(span.from()) : span.from();
    BigDecimal to = span.to();
    BigDecimal until =
        to != null && span.end() == Span.End.WITH && wholeUnits >= 0 ? after(to) : to;
    if (until != null && until.compareTo(from) <= 0) {
      throw row.error(
          "the band %s holds no time; write its start first, and then its end",
          Fields.shown(span.text()));
    }
    return new Time(span, from, until);
  }

  private void noteFirst(Collection<Time> times, Span.Start start) {
    for (Time time : times) {
      if (time.span.start() == start) {
        String band = Fields.shown(time.span.text()) + " at " + time.from.toPlainString();
        reading.noteEach("Bands without a first time were taken to begin so: ", band, ".");
        return;
      }
    }
  }

  /** From when the row in a line holds. */
  BigDecimal at(long line) {
    return in((int) line).from;
  }

  private Time in(int line) {
    Time time = byLine.get(line);
    if (time == null) {
      throw cells.file().error(line, "this row has no time; mend or remove it");
    }
    return time;
  }

  /** Refuses gaps and overlaps among the bands of one state, whose rows stand in these lines. */
  void requireSeamless(String state, IntStream lines) {
    List<Integer> order =
        lines.boxed().sorted(Comparator.comparing(line -> in(line).from)).toList();
    for (int i = 1; i < order.size(); i++) {
      Time before = in(order.get(i - 1));
      Time time = in(order.get(i));
      boolean isSame =
          time.from.compareTo(before.from) == 0
              && Objects.equals(time.until, before.until)
              && (time.span.end() == Span.End.NEVER) == (before.span.end() == Span.End.NEVER);

      String fault = isSame ? "" : misfit(before, time);
      if (!fault.isEmpty()) {
        String now = Fields.shown(state) + " has " + Fields.shown(time.span.text());
        String earlier = Fields.shown(before.span.text()) + " in " + cells.file().unit();
        String message =
            "the state %s after %s %s, so %s".formatted(now, earlier, order.get(i - 1), fault);
        throw cells.file().error(order.get(i), message);
      }
    }
    Time last = in(order.get(order.size() - 1));
    BigDecimal period = reading.flags().additions().repeatsAfter();
    if (last.until != null && (period == null || earliest.add(period).compareTo(last.until) > 0)) {
      reading.noteEach(
          "Rows go on holding after their band, where no other follows: ",
          Fields.shown(last.span.text()),
          ".");
    }
  }

  /** The gap or overlap between two different bands, with advice; "" if they touch. */
  private static String misfit(Time before, Time time) {
    BigDecimal until = before.until;
    if (until != null && until.compareTo(time.from) < 0) {
      return "nothing holds from %s until %s; add the rows, or mend the bands"
          .formatted(until.toPlainString(), time.from.toPlainString());
    }
    boolean overlap =
        until != null
            ? until.compareTo(time.from) > 0
            : before.span.end() == Span.End.NEVER || time.from.compareTo(before.from) == 0;
    return overlap
        ? "they overlap; give all rows of a state the same bands, one after another"
        : "";
  }

  /** Notes which time of the table is the chain's time 0, unless they are the same. */
  static void noteOrigin(BigDecimal origin, Reading reading) {
    if (origin.signum() != 0) {
      reading.note(
          "The first phase begins at "
              + origin.toPlainString()
              + ", which is taken as step or time 0.");
    }
  }
}
