package org.chainfold.language.sbml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.DeepStack;
import org.chainfold.language.Command;
import org.chainfold.language.Expr;
import org.chainfold.language.Operator;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.Scope;
import org.chainfold.language.Stage;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.language.prism.PrismLanguage;
import org.chainfold.language.sbml.Events.Assignment;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a reaction network as a CTMC: a variable for each species that can change, and a command
 * for each reaction, whose kinetic law is its rate. Each time with an event begins a new stage.
 */
@Internal
public final class SbmlLanguage {
  private static final Term ALWAYS = Term.value(Term.Type.BOOL, 1);

  private final Notes notes = new Notes();
  private final Element model;
  private final Symbols symbols;
  private final Counts counts;
  private final Scope start = new Scope();
  private final List<String> counted;
  private final Map<String, Double> values = new LinkedHashMap<>();
  private final List<Reaction> reactions;
  private final NavigableMap<BigDecimal, Phase> phases = new TreeMap<>();

  /** A stage that still lacks the ranges of its variables, which all stages share. */
  private record Phase(Scope scope, List<Command> commands, Command.@Nullable Branch jump) {}

  private SbmlLanguage(Element sbml, Map<String, String> constants, boolean inMolecules) {
    model = Document.modelIn(sbml);
    boolean isLevel2 = sbml.get("level").equals("2");
    Units units = new Units(model, isLevel2, inMolecules, notes);
    symbols = new Symbols(model, isLevel2, units, notes);
    counts = new Counts(inMolecules, notes);
    counted = symbols.counted();
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              if (!symbols.hasRule(id)) {
                start.addConstant(id, Term.Type.DOUBLE, symbols.atStart(id), element.line());
              }
            });
    symbols.addFormulas(start);
    constants.forEach((name, text) -> start.override(name, text, PrismLanguage::expression));
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              if (!symbols.hasRule(id)
                  && (symbols.atStart(id) != null
                      || constants.containsKey(id)
                      || element.name().equals("species"))) {
                values.put(
                    id,
                    start.evaluate(
                        Symbols.name(id, element.line()), Map.of(), Term.Type.DOUBLE, id));
              }
            });
    reactions =
        model.listOf("Reactions").stream()
            .map(each -> new Reaction(each, symbols, units, start, notes))
            .toList();
    model
        .listOf("Constraints")
        .forEach(each -> notes.add(Notes.Kind.CONSTRAINT, "line " + each.line()));
  }

  /**
   * The stages of a model, with its units converted if {@code inMolecules}; {@code source} names
   * its file in messages.
   */
  public static List<Stage> compile(
      Element root,
      Map<String, String> constants,
      boolean inMolecules,
      String source,
      Compute compute) {
    return DeepStack.run(
        () -> new SbmlLanguage(root, constants, inMolecules).stages(source, compute));
  }

  private int[] initialCounts() {
    return counted.stream()
        .mapToInt(
            id ->
                counts.of(
                    Objects.requireNonNull(values.get(id)),
                    Objects.requireNonNull(symbols.declared().get(id)),
                    "the initial amount of " + id))
        .toArray();
  }

  private List<Stage> stages(String source, Compute compute) {
    NavigableMap<BigDecimal, List<Assignment>> events =
        new Events(symbols, start, notes).byTime(model.listOf("Events"));
    set(Objects.requireNonNullElse(events.remove(BigDecimal.ZERO), List.of()), BigDecimal.ZERO);
    int[] first = initialCounts();
    begin(BigDecimal.ZERO, null);
    events.forEach(this::execute);
    List<int[]> changes = reactions.stream().flatMap(each -> each.changes().stream()).toList();
    List<Variable> variables = variables(first, changes);
    Observables observables = new Observables(symbols, variables, first, changes, notes);
    Term initial =
        Term.joined(
            Operator.AND,
            IntStream.range(0, first.length)
                .mapToObj(i -> variables.get(i).is(i, first[i]))
                .toList());
    Map<BigDecimal, Program> programs = new TreeMap<>();
    phases.forEach((time, phase) -> programs.put(time, program(phase, observables, initial)));
    List<String> sentences = notes.sentences();
    List<Stage> stages = new ArrayList<>();
    programs.forEach(
        (time, program) ->
            stages.add(
                new Stage(
                    time,
                    new ProgramSpace(program, source, compute).noting(sentences),
                    Objects.requireNonNull(phases.get(time)).jump())));
    return stages;
  }

  private void begin(BigDecimal time, Command.@Nullable Branch jump) {
    Scope scope = scope();
    phases.put(
        time,
        new Phase(
            scope,
            reactions.stream().flatMap(each -> each.commands(scope).stream()).toList(),
            jump));
  }

  private void execute(BigDecimal time, List<Assignment> assignments) {
    Map<Boolean, List<Assignment>> byKind =
        assignments.stream()
            .collect(Collectors.partitioningBy(each -> counted.contains(each.variable())));
    List<Assignment> ofSpecies = Objects.requireNonNull(byKind.get(true));
    Command.Branch jump =
        new Command.Branch(
            ALWAYS,
            ofSpecies.stream().mapToInt(each -> counted.indexOf(each.variable())).toArray(),
            ofSpecies.stream().map(each -> newCount(each, time)).toArray(Term[]::new));
    set(Objects.requireNonNull(byKind.get(false)), time);
    begin(time, ofSpecies.isEmpty() ? null : jump);
  }

  private Scope before(BigDecimal time) {
    Map.Entry<BigDecimal, Phase> last = phases.lowerEntry(time);
    return last == null ? start : last.getValue().scope();
  }

  /** What an assignment makes its variable hold, in terms of the state just before. */
  private Expr assigned(Assignment assignment, BigDecimal time) {
    Expr value = assignment.value();
    if (assignment.computedAt().compareTo(time) < 0) {
      Scope then = before(assignment.computedAt());
      if (then.compile(value, Map.of()).lastVariable() >= 0) {
        throw value.error(
            assignment.event().describe()
                + " reads a count before its delay, and a Markov chain does not remember its past;"
                + " set useValuesFromTriggerTime to false");
      }
      value = MathMl.number(evaluate(value, assignment, then), value.line());
    }
    return symbols.held(assignment.variable(), value);
  }

  private static double evaluate(Expr value, Assignment assignment, Scope scope) {
    return scope.evaluate(
        value,
        Map.of(),
        Term.Type.DOUBLE,
        "the value that an event gives " + assignment.variable());
  }

  private void set(List<Assignment> assignments, BigDecimal time) {
    assignments.forEach(
        each -> values.put(each.variable(), evaluate(assigned(each, time), each, before(time))));
  }

  private Term newCount(Assignment assignment, BigDecimal time) {
    return counts.of(
        before(time).compile(assigned(assignment, time), Map.of()),
        assignment.setting(),
        "the amount of " + assignment.variable() + " at time " + time.toPlainString());
  }

  private List<Variable> variables(int[] first, List<int[]> changes) {
    boolean jumps = counted.stream().anyMatch(symbols::isSetByEvents);
    return IntStream.range(0, first.length)
        .mapToObj(
            i ->
                new Variable(
                    counted.get(i),
                    Term.Type.INT,
                    0,
                    jumps ? Integer.MAX_VALUE : Conservation.limit(i, changes, first),
                    -1))
        .toList();
  }

  /** With the values that the constants have at present. */
  private Scope scope() {
    Scope scope = new Scope();
    symbols
        .declared()
        .forEach(
            (id, element) -> {
              Double value = values.get(id);
              if (counted.contains(id)) {
                scope.addVariable(id, Term.Type.INT, counted.indexOf(id), element.line());
              } else if (!symbols.hasRule(id)) {
                scope.addConstant(
                    id,
                    Term.Type.DOUBLE,
                    value == null ? null : MathMl.number(value, element.line()),
                    element.line());
              }
            });
    symbols.addFormulas(scope);
    return scope;
  }

  private Program program(Phase phase, Observables observables, Term initial) {
    Command[] commands = phase.commands().toArray(Command[]::new);
    return new Program(
        ChainType.CTMC,
        phase.scope(),
        observables.variables(),
        commands.length == 0 ? List.of() : Program.Action.of("", new Command[][] {commands}),
        List.of(),
        observables.rewards(phase.scope()),
        new Program.Label("init", initial, model.line()),
        PropertyFile.NONE);
  }
}
