package org.chainfold.report;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Numbers;
import org.chainfold.check.Answer;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.Json;
import org.chainfold.linalg.Internal;
import org.chainfold.report.ValueTable.Status;
import org.jspecify.annotations.Nullable;

/**
 * What {@code check} shows.
 *
 * @param addenda one for each answer, or none
 * @param seconds the time spent checking
 */
@Internal
public record AnswersView(
    ChainType type,
    List<String> notes,
    List<Answer> answers,
    List<? extends Addendum> addenda,
    double seconds) {
  private static final int MOST_LISTED = 5;
  private static final int MOST_STEPS = 40;

  /** For a terminal: a line for each property. */
  public String text() {
    StringBuilder text = new StringBuilder(table(answers, ""));
    for (Answer answer : answers) {
      answer.path().ifPresent(path -> text.append(path(answer, path)));
      if (!answer.printed().isEmpty()) {
        text.append("\nPrinted by " + title(answer) + ":\n" + table(answer.printed(), "  "));
      }
    }
    addenda.forEach(each -> text.append(each.text(title(each.answer()))));
    return text.toString();
  }

  /** Its plots. */
  public List<ComparisonPage.Figure> figures() {
    return addenda.stream().flatMap(each -> each.figure(title(each.answer())).stream()).toList();
  }

  /** The name of a property, or else its text. */
  public static String title(Answer answer) {
    return answer.name().isEmpty() ? answer.property() : answer.name();
  }

  private static String table(List<Answer> answers, String indent) {
    Table table = Table.of(3);
    answers.forEach(answer -> table.add(indent + title(answer), value(answer), bound(answer)));
    return table.text();
  }

  private static String path(Answer answer, Answer.Path path) {
    List<String> states = path.states();

    Table steps = Table.of(2);
    for (int step = 0; step < states.size(); step++) {
      if (step < MOST_STEPS / 2 || step >= states.size() - MOST_STEPS / 2) {
        steps.add("  " + step, states.get(step));
      } else if (step == MOST_STEPS / 2) {
        steps.add("  ...", "--json has them all");
      }
    }
    String kind = answer.value() != 0 ? "\nA witness of " : "\nA counterexample to ";
    String loop =
        path.loop().isEmpty() ? "" : "  and on from " + path.loop().getAsInt() + ", for ever\n";
    return kind + title(answer) + ":\n" + steps.text() + loop;
  }

  private static Digits digits(Answer answer) {
    double largest = Double.isFinite(answer.largest()) ? Math.abs(answer.largest()) : 0;
    return Digits.of(answer.bound(), Math.max(Math.abs(answer.value()), largest));
  }

  private static String listed(Answer.States states) {
    List<String> names = states.names().stream().limit(MOST_LISTED).toList();
    String share =
        Numbers.count(states.count()) + " of " + Numbers.count(states.among()) + " states";
    String more = states.count().doubleValue() > names.size() ? ", ..." : "";
    return "true in " + share + (names.isEmpty() ? "" : ": ") + String.join(", ", names) + more;
  }

  /** Whether the bound exceeds the value, so that the middle of the interval would mislead. */
  private static boolean isSwamped(Answer answer) {
    return Double.isFinite(answer.bound())
        && answer.bound() > 0
        && answer.bound() >= Math.max(Math.abs(answer.value()), Math.abs(answer.largest()));
  }

  private static String value(Answer answer) {
    if (answer.states().isPresent()) {
      return listed(answer.states().get());
    } else if (isSwamped(answer)) {
      return "within " + Digits.interval(answer.lower(), answer.upper());
    }
    return switch (answer.kind()) {
      case NUMBER -> number(answer, answer.value());
      case RANGE ->
          "[" + number(answer, answer.value()) + ", " + number(answer, answer.largest()) + "]";
      case TRUTH -> Boolean.toString(answer.value() != 0);
      case UNDECIDED -> "undecided";
      case ERROR -> "error";
    };
  }

  private static String number(Answer answer, double value) {
    if (Double.isInfinite(value) || Double.isInfinite(answer.bound())) {
      return Double.isInfinite(value) ? Numbers.plain(value) : Numbers.significant(value, 7);
    }
    return answer.bound() == 0 ? Numbers.significant(value, 17) : digits(answer).value(value);
  }

  private static String bound(Answer answer) {
    if (answer.states().isPresent()
        || isSwamped(answer)
        || (answer.kind() != Answer.Kind.NUMBER && answer.kind() != Answer.Kind.RANGE)) {
      return "";
    }
    return Double.isInfinite(answer.bound())
        ? "no bound"
        : answer.bound() == 0 ? "exact" : "+- " + digits(answer).error(answer.bound());
  }

  /** As rows at a place in a sweep. */
  public List<ValueTable.Entry> entries(List<String> place) {
    List<ValueTable.Entry> all = new ArrayList<>();
    for (int i = 0; i < answers.size(); i++) {
      Answer answer = answers.get(i);
      all.add(
          entry(
              place,
              answer,
              answer.problem().or(addenda.isEmpty() ? Optional::empty : addenda.get(i)::problem)));
      all.addAll(addenda.isEmpty() ? List.of() : addenda.get(i).entries(place, title(answer)));
    }
    return all;
  }

  private static ValueTable.Entry entry(
      List<String> place, Answer answer, Optional<String> problem) {
    double largest = answer.kind() == Answer.Kind.RANGE ? answer.largest() : Double.NaN;
    Status unlessError = problem.isPresent() ? Status.IMPRECISE : Status.OK;
    Status status = answer.kind() == Answer.Kind.ERROR ? Status.ERROR : unlessError;
    String message = problem.orElse("");
    return new ValueTable.Entry(
        place, title(answer), answer.value(), largest, answer.bound(), status, message);
  }

  /** For programs. */
  public Json json() {
    BigInteger states =
        answers.stream()
            .map(answer -> answer.effort().all())
            .reduce(BigInteger.ZERO, BigInteger::max);
    long explored = answers.stream().mapToLong(answer -> answer.effort().explored()).sum();
    return new Json()
        .put("type", Flags.word(type))
        .put("states", states.signum() > 0 ? states : null)
        .put("explored", states.signum() > 0 ? null : explored)
        .put("seconds", seconds)
        .put("notes", notes)
        .put(
            "results",
            IntStream.range(0, answers.size())
                .mapToObj(i -> json(answers.get(i), addenda.isEmpty() ? null : addenda.get(i)))
                .toList());
  }

  private static @Nullable Object jsonValue(Answer answer) {
    return switch (answer.kind()) {
      case NUMBER -> finiteOrWord(answer.value());
      case RANGE ->
          answer.states().isPresent()
              ? List.of(false, true)
              : List.of(finiteOrWord(answer.value()), finiteOrWord(answer.largest()));
      case TRUTH -> answer.value() != 0;
      case UNDECIDED, ERROR -> null;
    };
  }

  private static Json json(Answer answer, @Nullable Addendum addendum) {
    Object value = jsonValue(answer);
    Json json =
        new Json()
            .put("name", answer.name().isEmpty() ? null : answer.name())
            .put("property", answer.property())
            .put("value", value);
    json.put("bound", answer.bound());
    if (isSwamped(answer)) {
      json.put("interval", List.of(answer.lower(), answer.upper()));
    }
    json.put("method", value == null ? null : answer.method());
    if (answer.effort().blocks() > 0) {
      json.put("blocks", answer.effort().blocks());
    }
    if (answer.states().isPresent()) {
      Answer.States states = answer.states().get();
      json.put("count", states.count()).put("among", states.among()).put("holdsIn", states.names());
    }
    if (answer.path().isPresent()) {
      Answer.Path path = answer.path().get();
      json.put("path", path.states());
      json.put("loop", path.loop().isPresent() ? path.loop().getAsInt() : null);
    }
    if (!answer.printed().isEmpty()) {
      json.put("printed", answer.printed().stream().map(AnswersView::jsonOfState).toList());
    }
    if (addendum != null) {
      addendum.addTo(json);
    }
    answer
        .problem()
        .or(addendum == null ? Optional::empty : addendum::problem)
        .ifPresent(problem -> json.put(value == null ? "error" : "warning", problem));
    return json;
  }

  private static Json jsonOfState(Answer answer) {
    return new Json()
        .put("state", answer.name())
        .put("value", jsonValue(answer))
        .put("bound", answer.bound());
  }

  private static Object finiteOrWord(double value) {
    return Double.isFinite(value) ? value : Double.toString(value);
  }
}
