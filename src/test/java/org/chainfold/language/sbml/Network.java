package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.chainfold.check.Answer;
import org.chainfold.check.Checker;
import org.chainfold.io.ModelReader;
import org.chainfold.language.Expr;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.testing.Fixtures;

/** Writes an SBML file, with formulas given in PRISM's syntax and reactions as 2 A + B -> C. */
final class Network {
  private static final Map<String, String> OPERATORS =
      Map.ofEntries(
          Map.entry("+", "plus"),
          Map.entry("-", "minus"),
          Map.entry("*", "times"),
          Map.entry("/", "divide"),
          Map.entry("pow", "power"),
          Map.entry("=", "eq"),
          Map.entry("<", "lt"),
          Map.entry(">", "gt"),
          Map.entry(">=", "geq"),
          Map.entry("&", "and"),
          Map.entry("!", "not"));

  private final Path folder;
  private final int level;
  private final Map<String, String> lists = new LinkedHashMap<>();
  private String ofFile = "";
  private String ofModel = "";
  private int reactions;

  Network(Path folder, int level) {
    this.folder = folder;
    this.level = level;
  }

  static String list(String kind, String members) {
    return "<listOf" + kind + ">" + members + "</listOf" + kind + ">";
  }

  /** A call of a name that begins with a capital goes to a function definition. */
  static String formula(String text) {
    return "<math xmlns='http://www.w3.org/1998/Math/MathML'>"
        + mathMl(PrismLanguage.expression(text))
        + "</math>";
  }

  private static String mathMl(Expr node) {
    String text = node.text();
    List<String> parts = node.operands().stream().map(Network::mathMl).toList();
    if (parts.isEmpty()) {
      return switch (node.kind()) {
        case BOOLEAN -> "<" + text + "/>";
        case NAME ->
            text.equals("time")
                ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'/>"
                : "<ci>" + text + "</ci>";
        default -> "<cn>" + text + "</cn>";
      };
    }
    return switch (text) {
      case "?" ->
          "<piecewise><piece>%2$s%1$s</piece><otherwise>%3$s</otherwise></piecewise>"
              .formatted(parts.toArray());
      case "root" -> "<apply><root/><degree>%s</degree>%s</apply>".formatted(parts.toArray());
      case "log" -> "<apply><log/><logbase>%s</logbase>%s</apply>".formatted(parts.toArray());
      case "lambda" ->
          parts.subList(0, parts.size() - 1).stream()
                  .map(name -> "<bvar>" + name + "</bvar>")
                  .collect(Collectors.joining("", "<lambda>", parts.get(parts.size() - 1)))
              + "</lambda>";
      default ->
          "<apply>"
              + (Character.isUpperCase(text.charAt(0))
                  ? "<ci>" + text + "</ci>"
                  : "<" + OPERATORS.getOrDefault(text, text) + "/>")
              + String.join("", parts)
              + "</apply>";
    };
  }

  Network with(String kind, String members) {
    lists.merge(kind, "\n" + members, String::concat);
    return this;
  }

  Network attributes(String file, String model) {
    ofFile = file;
    ofModel = model;
    return this;
  }

  /** Amounts such as A=10 B=0. */
  Network species(String amounts) {
    return withEach(
        "Species", "<species id='%s' initialAmount='%s' hasOnlySubstanceUnits='true'/>", amounts);
  }

  Network parameters(String values) {
    return withEach("Parameters", "<parameter id='%s' value='%s'/>", values);
  }

  private Network withEach(String kind, String pattern, String pairs) {
    for (String pair : pairs.split(" ")) {
      with(kind, pattern.formatted((Object[]) pair.split("=")));
    }
    return this;
  }

  Network reaction(String equation, String law) {
    return reaction(equation, law, "reversible='false'");
  }

  /** They are called r1, r2 and so on. */
  Network reaction(String equation, String law, String attributes) {
    String[] sides = equation.split("->", -1);
    return with(
        "Reactions",
        "<reaction id='r%d' %s>%s%s<kineticLaw>%s</kineticLaw></reaction>"
            .formatted(
                ++reactions,
                attributes,
                list("Reactants", references(sides[0])),
                list("Products", references(sides[1])),
                formula(law)));
  }

  private static String references(String side) {
    return Arrays.stream(side.split("\\+"))
        .filter(part -> !part.isBlank())
        .map(part -> (part.strip().contains(" ") ? part.strip() : "1 " + part.strip()).split(" "))
        .map(
            pair ->
                "<speciesReference stoichiometry='%s' species='%s'/>".formatted((Object[]) pair))
        .collect(Collectors.joining());
  }

  Network rule(String variable, String value) {
    return with(
        "Rules",
        "<assignmentRule variable='" + variable + "'>" + formula(value) + "</assignmentRule>");
  }

  Network initially(String symbol, String value) {
    return with(
        "InitialAssignments",
        "<initialAssignment symbol='" + symbol + "'>" + formula(value) + "</initialAssignment>");
  }

  /** With an assignment such as k := 2, and no delay if that is empty. */
  Network event(String trigger, String delay, String assignment, boolean usesValuesFromTrigger) {
    String[] sides = assignment.split(" := ", -1);
    return with(
        "Events",
        "<event useValuesFromTriggerTime='%b'><trigger initialValue='false' persistent='true'>%s</trigger>%s%s</event>"
            .formatted(
                usesValuesFromTrigger,
                formula(trigger),
                delay.isEmpty() ? "" : "<delay>" + formula(delay) + "</delay>",
                list(
                    "EventAssignments",
                    "<eventAssignment variable='%s'>%s</eventAssignment>"
                        .formatted(sides[0], formula(sides[1])))));
  }

  /** Replaces some text in the members of a list. */
  Network edit(String kind, String before, String after) {
    assertThat(lists.get(kind)).contains(before);
    lists.put(kind, lists.get(kind).replace(before, after));
    return this;
  }

  Path file() {
    StringBuilder text =
        new StringBuilder("<sbml level='%d' %s><model %s>".formatted(level, ofFile, ofModel));
    lists.forEach((kind, members) -> text.append(list(kind, members)));
    return Fixtures.write(folder, "m.xml", text + "</model></sbml>");
  }

  List<String> notes() {
    return new ModelReader().read(file()).notes();
  }

  void assertGives(String property, double truth) {
    assertGives(new ModelReader(), property, truth);
  }

  void assertGives(ModelReader reader, String property, double truth) {
    Answer answer = Checker.of(reader.readLazily(file())).check(property);
    assertThat(answer.problem()).isEmpty();
    assertThat(answer.value()).isCloseTo(truth, within(answer.bound() + 1e-12 * (1 + truth)));
  }
}
