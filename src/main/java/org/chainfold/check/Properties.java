package org.chainfold.check;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.StateSpace;
import org.chainfold.chain.Suggestions;
import org.chainfold.language.Expr;
import org.chainfold.language.ProgramValuations;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.prism.PropertySyntax;
import org.chainfold.linalg.Internal;

/** Properties in PRISM's syntax, with the constants, formulas and labels defined beside them. */
public final class Properties {
  private final PropertyFile file;
  private final Map<PropertyFile.Entry, String> sources;
  private final List<PropertyFile.Entry> asked;

  private Properties(
      PropertyFile file, Map<PropertyFile.Entry, String> sources, List<PropertyFile.Entry> asked) {
    this.file = file;
    this.sources = sources;
    this.asked = asked;
  }

  /**
   * Parses a text. A property that cannot be parsed is kept, and its answer is the fault.
   *
   * @param source what to call the text in messages, such as its file's name
   * @throws InputException if a definition cannot be parsed
   */
  public static Properties parse(String text, String source) {
    try {
      return of(PropertySyntax.parse(text), source);
    } catch (InputException e) {
      throw e.at(source);
    }
  }

  /** Those that stand in a model's own file, as in JANI; {@code source} is for messages. */
  public static Properties of(LazyModel model, String source) {
    return of(
        ProgramValuations.propertiesOf(
            model.space() instanceof StateSpace.Built built
                ? built.model().valuations()
                : model.space().valuations(new long[0])),
        source);
  }

  private static Properties of(PropertyFile file, String source) {
    Map<PropertyFile.Entry, String> sources = new IdentityHashMap<>();
    file.entries().forEach(entry -> sources.put(entry, source));
    return new Properties(file, sources, file.entries());
  }

  /** These and others, which may use each other's definitions and names. */
  public Properties and(Properties others) {
    Map<String, Expr> formulas = new LinkedHashMap<>(file.formulas());
    formulas.putAll(others.file.formulas());
    Map<String, Expr> labels = new LinkedHashMap<>(file.labels());
    labels.putAll(others.file.labels());
    Map<PropertyFile.Entry, String> both = new IdentityHashMap<>(sources);
    both.putAll(others.sources);
    return new Properties(
        new PropertyFile(
            joined(file.constants(), others.file.constants()),
            formulas,
            labels,
            joined(file.entries(), others.file.entries())),
        both,
        joined(asked, others.asked));
  }

  private static <T> List<T> joined(List<T> some, List<T> others) {
    return Stream.concat(some.stream(), others.stream()).toList();
  }

  /** Asks only for the named ones, in this order; an unnamed one goes by its number from 1. */
  public Properties only(List<String> names) {
    return new Properties(file, sources, names.stream().map(this::named).toList());
  }

  private PropertyFile.Entry named(String name) {
    List<String> names = file.entries().stream().map(PropertyFile.Entry::name).toList();
    List<String> numbers =
        IntStream.rangeClosed(1, names.size()).mapToObj(Integer::toString).toList();
    int place = (names.contains(name) ? names : numbers).indexOf(name);
    if (place < 0) {
      String advice = Suggestions.of(name, names.stream().filter(each -> !each.isEmpty()), "");
      throw new InputException("there is no property named " + name + "; " + advice);
    }
    return file.entries().get(place);
  }

  /** The names of the constants that they declare. */
  public List<String> constants() {
    return file.constants().stream().map(PropertyFile.Constant::name).toList();
  }

  /** The texts of those that are asked for. */
  @Internal
  public List<String> texts() {
    return asked.stream().map(PropertyFile.Entry::text).toList();
  }

  /** How many are asked for. */
  public int size() {
    return asked.size();
  }

  Properties asking(List<PropertyFile.Entry> entries) {
    return new Properties(file, sources, entries);
  }

  PropertyFile file() {
    return file;
  }

  List<PropertyFile.Entry> asked() {
    return asked;
  }

  /** The answer to a property that has a fault or stays undecided. */
  Answer unanswered(PropertyFile.Entry entry, Answer.Kind kind, String why) {
    return Answer.none(entry, kind, about(entry, why));
  }

  /** A message about a property, with its place in front. */
  String about(PropertyFile.Entry entry, String message) {
    Expr formula = entry.formula();
    return sources.getOrDefault(entry, "")
        + ": "
        + (formula == null || message.startsWith("line ") ? "" : formula.place() + ": ")
        + message;
  }
}
